import io
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from Bio import SeqIO, motifs

from motifloom.engine.analysis import scan_motifs
from motifloom.engine.core.motif import Motif
from motifloom.engine.core.result import Settings
from motifloom.engine.formats import matrices
from motifloom.engine.formats.genbank import format_genbank
from motifloom.engine.formats.meme import format_meme
from motifloom.engine.formats.reading import read_text, recognise_text
from motifloom.engine.formats.results import site_exports

NAMES = ["AP-1(bZIP)/x:y", "<b>x</b>", "=1+1", "$a_b$"]
FASTA = ">=A1 chr2:100-118(-)\nCCTGTAATCCCGATTACA\n>MARCH1 chr2:500-511\nAAGATTACAAA\n"


@pytest.fixture(scope="module")
def result():
    given = [
        replace(Motif.from_consensus(p), name=n)
        for p, n in zip(["GATTACA", "CCYGT", "TTTTG", "GGGGC"], NAMES, strict=True)
    ]
    return scan_motifs(read_text(FASTA).sequences, given, Settings(background="uniform", library="none"))


@pytest.mark.parametrize(
    ("write", "dialect"),
    [
        (format_meme, "minimal"),
        (matrices.format_jaspar, "jaspar"),
        (matrices.format_transfac, "transfac"),
        (matrices.format_homer, "pfm-four-columns"),
    ],
)
def test_biopython_and_our_reader_read_back_every_matrix(result, write, dialect):
    theirs, ours = (
        motifs.parse(io.StringIO(write(result)), dialect),
        recognise_text(write(result), "x").motifs,
    )
    for found, their, our, name in zip(result.motifs, theirs, ours, NAMES, strict=True):
        expected = pytest.approx(found.motif.to_probabilities(), abs=0.005)
        assert expected == np.array([their.pwm[base] for base in "ACGT"]).T
        assert (our.to_probabilities() == expected, our.name.split()[0]) == (True, name)


def test_the_matrix_table_has_a_row_for_each_column(result):
    rows = [line.split("\t") for line in matrices.format_matrix_table(result).splitlines()]
    assert (len(rows), rows[1], rows[13][0]) == (
        23,
        [NAMES[0], "counts", "1", "0.0", "0.0", "20.0", "0.0"],
        "'=1+1",
    )


def test_sites_land_on_the_genome(result):
    bed = [line.split("\t") for line in site_exports.format_genomic_bed(result).splitlines()]
    assert [row[:3] + row[5:] for row in bed[:3]] == [
        ["chr2", "109", "116", "+"],
        ["chr2", "100", "107", "-"],
        ["chr2", "502", "509", "+"],
    ]
    gff = site_exports.format_gff(result).splitlines()[1].split("\t")
    assert (gff[0], gff[3], gff[4], gff[6], "Name=AP-1%28bZIP%29/x%3Ay;" in gff[8]) == (
        "chr2",
        "110",
        "116",
        "+",
        True,
    )
    records = list(SeqIO.parse(io.StringIO(site_exports.format_site_fasta(result)), "fasta"))
    assert [(record.id, str(record.seq)) for record in records[:1]] == [("chr2:110-116(+)", "GATTACA")]


def test_genbank_features_spell_their_motifs(result):
    first, second = SeqIO.parse(io.StringIO(format_genbank(result)), "genbank")
    assert [(f.qualifiers["label"][0], str(f.extract(first.seq))) for f in first.features] == [
        (NAMES[0], "GATTACA")
    ] * 2 + [(NAMES[1], "CCTGT")]
    assert str(second.seq) == "AAGATTACAAA"


def test_a_workbook_keeps_names_as_text_and_numbers_as_numbers(result):
    book = openpyxl.load_workbook(io.BytesIO(site_exports.format_workbook(result)))
    assert [cell.value for cell in book["Sites"][2][:5]] == [NAMES[0], "=A1", 3, 9, "-"]
    assert [(cell.value, cell.data_type) for cell in book["Motifs"]["A"][1:]] == [
        (name, "s") for name in NAMES
    ]


def test_jaspar_counts_are_whole_and_every_column_has_one_sum(result):
    shares = np.random.default_rng(0).dirichlet(np.ones(4), 9)
    fractional = replace(result.motifs[0], motif=Motif(shares * 7))
    text = matrices.format_jaspar(replace(result, motifs=(fractional,)))
    counts = np.array([[int(count) for count in row.split()[2:-1]] for row in text.splitlines()[1:]]).T
    assert set(counts.sum(axis=1)) == {100}
    assert counts / 100 == pytest.approx(shares, abs=0.01)
