import pytest
from Bio import SeqIO
from hypothesis import given, strategies

from motifloom.engine.formats.twobit import TwoBitFile, write_twobit
from motifloom.engine.runtime.progress import Progress
from motifloom.engine.sources import genomes
from support import dna, outside_data


@given(
    strategies.lists(dna(0, 30, "ACGTacgtNNnn"), min_size=1, max_size=4).filter("".join),
    strategies.slices(60),
)
def test_what_is_written_reads_the_same_here_and_in_biopython(tmp_path_factory, pieces, stretch):
    path, text = tmp_path_factory.getbasetemp() / "a.2bit", "".join(pieces)
    write_twobit(path, [("first", [b"ACG"]), ("chr2", map(str.encode, pieces))])
    with path.open("rb") as stream, TwoBitFile(path) as ours:
        assert str(SeqIO.parse(stream, "twobit")["chr2"].seq) == text
        assert ours["chr2"][stretch.start : stretch.stop] == text[stretch.start : stretch.stop]


@pytest.mark.parametrize("order", ["little", "big"])
def test_real_files_read_as_in_biopython(order):
    path = outside_data("formats", "genome", f"sequence.{order}endian.2bit")
    with path.open("rb") as stream, TwoBitFile(path) as ours:
        assert {name: ours[name][:] for name in ours.names} == {
            r.id: str(r.seq) for r in SeqIO.parse(stream, "twobit")
        }


@pytest.mark.parametrize("size", range(1, 30, 3))
def test_a_fasta_genome_reads_the_same_in_pieces_of_any_size(tmp_path, monkeypatch, size):
    monkeypatch.setattr(genomes, "_PIECE", size)
    (tmp_path / "a").write_text(">one long title\nACGT\nAC\n>two\r\nGGNN \r\ntt")
    read = {name: b"".join(pieces) for name, pieces in genomes.chromosome_pieces(tmp_path / "a", Progress())}
    assert read == {"one": b"ACGTAC", "two": b"GGNNtt"}
