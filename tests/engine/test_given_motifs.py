import io

import numpy as np
import pytest

from motifloom.cli import main
from motifloom.engine.analysis import find_motifs, scan_motifs
from motifloom.engine.core.result import Settings, Verdict
from motifloom.engine.formats.meme import format_meme
from motifloom.engine.formats.reading import recognise_text
from motifloom.engine.methods import METHODS
from support import planted, shows


@pytest.fixture(scope="module")
def sequences():
    return planted("TTGRCAGCWAGC", 30, 400)[0]


@pytest.fixture(scope="module")
def meme_text(sequences):
    return format_meme(find_motifs(sequences, Settings("em", motif_count=1)))


def test_sites_and_p_values_agree_with_fimo(sequences, meme_text):
    common, fimo = pytest.importorskip("pymemesuite.common"), pytest.importorskip("pymemesuite.fimo")
    with common.MotifFile(io.BytesIO(meme_text.encode())) as motif_file:
        motif = motif_file.read()
    records = [
        common.Sequence(sequences.text(index), name=str(index).encode()) for index in range(len(sequences))
    ]
    pattern = fimo.FIMO(both_strands=True, threshold=1e-4).score_motif(
        motif, records, common.Background.from_uniform(motif.alphabet)
    )
    theirs = {
        (int(hit.source.accession), min(hit.start, hit.stop) - 1): hit.pvalue
        for hit in pattern.matched_elements
    }
    found = scan_motifs(
        sequences, recognise_text(meme_text, "x").motifs, Settings(background="uniform")
    ).motifs[0]
    ours = dict(
        zip(zip(found.sites.sequence, found.sites.start, strict=True), found.sites.p_value, strict=True)
    )
    # Both round their scores, so a site at the very threshold may fall on either side.
    assert all((theirs | ours)[site] > 0.85e-4 for site in theirs.keys() ^ ours.keys())
    assert np.array([ours[site] / theirs[site] for site in theirs.keys() & ours.keys()]) == pytest.approx(
        1, abs=0.35
    )
    assert (len(ours) >= 30, found.assessment.verdict) == (True, Verdict.SIGNIFICANT)


@pytest.mark.parametrize("method", ["motifvoter", "enspart"])
def test_another_tools_motifs_vote(sequences, meme_text, tmp_path, method):
    (tmp_path / "other.meme").write_text(meme_text)
    parameters = METHODS[method].parameters(
        members=("words", "greedy"), imported=(str(tmp_path / "other.meme"),)
    )
    first = find_motifs(sequences, Settings(method, parameters)).motifs[0]
    assert shows(first.motif, "TTG[AG]CAGC")
    assert "other.meme" in first.motif.found_by


@pytest.mark.parametrize(
    ("pattern", "text", "bed", "shown"),
    [
        ("GATTACA", "CCTGTAATCCC", ["2", "9", "-"], ["3", "9", "GATTACA"]),
        ("CACGTG", "TTCACGTGTT", ["2", "8", "+"], ["3", "8", "CACGTG"]),
    ],
)
def test_the_scan_command_reports_a_site_once(tmp_path, pattern, text, bed, shown):
    (tmp_path / "a.fa").write_text(f">a\n{text}\n")
    assert main(["scan", pattern, str(tmp_path / "a.fa"), "--out", str(tmp_path)]) == 0
    (row,) = (line.split("\t") for line in (tmp_path / "sites.bed").read_text().splitlines())
    _, person = (line.split("\t") for line in (tmp_path / "sites.tsv").read_text().splitlines())
    assert ([row[1], row[2], row[5]], [person[2], person[3], person[7]]) == (bed, shown)
