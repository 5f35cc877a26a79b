import pytest

from motifloom.engine.formats.bed import read_known_sites
from motifloom.engine.formats.reading import read_text
from motifloom.engine.runtime.errors import InputError

NAMES = ("gene one", "gene two", "chr2:100-140", "chr2:120-160(-)")
SEQUENCES = read_text("".join(f">{name}\n{'ACGT' * 10}\n" for name in NAMES)).sequences


@pytest.fixture
def read(tmp_path):
    def read_rows(content):
        path = tmp_path / "known.bed"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        known = read_known_sites(path, SEQUENCES)
        sites = known.sites
        return list(zip(sites.sequence, sites.start, sites.end, sites.strand, strict=True)), known.notes

    return read_rows


def test_untidy_files_are_read_by_id_or_name(read):
    text = (
        "\ufefftrack name=x\r\nbrowser hide all\r\n# note\r\n\r\nchrom\tchromStart\tchromEnd\r\n"
        "gene two\t3\t9\tmy site\t0\t-\r\n  gene  0   4\r\ngene_2 30 40 a 0 .\r\n"
    )
    assert read(text) == ([(0, 0, 4, 1), (1, 3, 9, -1), (1, 30, 40, 1)], ())


@pytest.mark.parametrize("chromosome", ["chr2", "2"])
def test_a_genomic_row_lands_on_every_sequence_that_holds_it(read, chromosome):
    assert read(f"{chromosome}\t125\t131\n") == ([(2, 25, 31, 1), (3, 29, 35, -1)], ())


def test_rows_that_are_left_out_or_cut_are_counted(read):
    sites, notes = read("chr2 95 105\nchr2 160 170\nother 1 5\ngene 1 5\ngene 1 5\n")
    assert sites == [(0, 1, 5, 1), (2, 0, 5, 1)]
    assert notes == (
        "2 rows matched no sequence (first on line 2).",
        "1 repeated row counted once.",
        "1 row cut at the edge of a sequence.",
    )


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("# nothing\n", "lists no sites"),
        (">gene\nACGT\n", "line 1 is not a BED row"),
        ("gene 1 5\ngene -3 5\n", "line 2.*whole numbers"),
        ("gene 9 5\n", "line 1.*smaller number first"),
        ("gene 30 41\n", "line 1.*only 40 bases"),
        ("chrX 1 5\n", "line 1 is on “chrX”.*such as “gene”"),
        (b"%PDF-1.4", "Save the sites as BED"),
    ],
)
def test_errors_name_the_file_the_line_and_the_remedy(read, content, complaint):
    with pytest.raises(InputError, match=f"known.bed.*{complaint}"):
        read(content)
