import random

import pytest

from motifloom.engine.analysis import find_motifs
from motifloom.engine.core.result import Settings, Verdict
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.ensembles.auto import AutoParameters
from motifloom.engine.formats.fasta import format_fasta
from motifloom.engine.formats.results.folder import OUTPUTS
from support import overlap, planted, shows


def significant(result):
    return [found for found in result.motifs if found.assessment.verdict is Verdict.SIGNIFICANT]


def test_a_dimer_comes_before_a_commoner_repeat_which_is_labelled():
    repeats = planted("GA" * 15, 100, 100, copies=70)[0]
    sites = planted("AGAACANNNTGTTCT", 100, 100, copies=40, seed=1)[0]
    partners = random.Random(0).sample(range(100), 100)
    motifs = find_motifs(
        SequenceSet.from_strings(repeats.text(i) + sites.text(partners[i]) for i in range(100))
    ).motifs
    assert shows(motifs[0].motif, "AGAACA...TGTTCT")
    assert [found.assessment.verdict for found in motifs if shows(found.motif, "GAGAGAGAGA")] == [
        Verdict.REPEAT
    ]


def test_a_word_in_nine_of_ten_is_significant_and_without_it_nothing_is():
    (found,) = significant(find_motifs(planted("TTGACAGCTAGC", 10, 100, copies=9)[0]))
    assert shows(found.motif, "TTGACAGCTAGC")
    assert found.sites.summary(10) == "9 sites in 9 of 10"
    assert significant(find_motifs(planted("TTGACAGCTAGC", 10, 100, copies=0)[0])) == []


@pytest.mark.parametrize("seed", range(3))
def test_one_long_word_in_each_of_five_long_sequences_comes_first(seed):
    sequences, places = planted("TTACCATATTTGGTA", 5, 5000, seed=seed)
    first = find_motifs(sequences).motifs[0]
    found = list(zip(first.sites.sequence, first.sites.start, first.sites.end, strict=True))
    for sequence, start, end in places:
        assert any(other == sequence and left <= start and end <= right for other, left, right in found)
    assert len(found) <= 6  # seed 1 has a chance copy with two mismatches
    assert first.motif.width <= 19


@pytest.mark.parametrize("seed", range(3))
def test_a_bacterial_promoter_is_one_motif_with_a_spacer_histogram(seed):
    sequences, places = planted(
        lambda rng: "TTGACA" + "N" * rng.randint(16, 18) + "TATAAT", 30, 300, seed=seed
    )
    (found,) = significant(find_motifs(sequences))
    (spacer,) = found.motif.spacers
    assert (len(spacer.counts), min(spacer.counts) >= 4) == (3, True)
    assert shows(found.motif, "TTGACA.{16,18}TATAAT")
    assert overlap(found.sites, places) > 0.85


def test_a_control_of_other_gc_warns_and_nothing_is_significant(tmp_path):
    (tmp_path / "control.fa").write_text(format_fasta(planted("N", 300, 100, gc=0.4, seed=1)[0]))
    result = find_motifs(planted("N", 300, 100, gc=0.65)[0], Settings(control=str(tmp_path / "control.fa")))
    assert significant(result) == []
    assert "65% GC" in result.warnings[0]
    assert "40% GC" in result.warnings[0]


def test_many_sequences_give_tuned_matrices_and_the_same_bytes_on_any_thread_count():
    sequences, _ = planted("TGCAYAATNNGGC", 1200, 80, copies=800)
    results = [find_motifs(sequences, threads=threads) for threads in (1, 4)]
    first = results[0].motifs[0]
    assert shows(first.motif, "TGCA[CT]AAT..GGC")
    assert (first.motif.fitted is not None, "discriminative" in first.motif.found_by) == (True, True)
    assert first.sites.sequence_count == pytest.approx(800, abs=30)
    for format_file in OUTPUTS.values():
        assert format_file(results[0]) == format_file(results[1])


def test_only_ticked_members_run_and_the_ballot_explains_the_winner():
    sequences, places = planted("TTGACAGCTAGC", 10, 100)
    result = find_motifs(sequences, Settings(parameters=AutoParameters(("words", "greedy"))))
    assert [member.finder for member in result.ensemble.members] == ["words", "greedy"]
    assert result.motifs[0].motif.found_by == ("words", "greedy")
    assert overlap(result.ensemble.proposals[result.motifs[0].cluster[0]].sites, places) > 0.8
