import random
from dataclasses import replace

import pytest

from motifloom.engine.analysis import find_motifs
from motifloom.engine.core.result import Settings, Verdict
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.finders.positional import POSITIONAL, PositionalParameters
from motifloom.engine.formats.fasta import format_fasta
from motifloom.engine.formats.reading import read_sequences
from motifloom.engine.positions import fit_sites
from support import outside_data, random_dna, search_of, shows, spell


def promoters(count, sites, seed=0, length=200, sd=2):
    """Anchored at their end, with each pattern starting near its place in its share of the sequences."""
    rng, texts = random.Random(seed), []
    for _ in range(count):
        text = random_dna(rng, length)
        for pattern, (place, share) in sites.items():
            if rng.random() < share:
                start = length + round(rng.gauss(place, sd))
                text = text[:start] + spell(pattern, rng) + text[start + len(pattern) :]
        texts.append(text)
    return replace(SequenceSet.from_strings(texts), anchor="end")


@pytest.mark.parametrize(
    ("count", "seed"), [(150, 0), (800, 1), (800, 4)]
)  # the last has a piece of the motif
def test_overlapping_words_merge_into_one_significant_motif(count, seed):
    sequences = promoters(count, {"GTCASTTGC": (-34, 0.3)}, seed)
    first, *others = find_motifs(sequences, Settings("positional")).motifs
    assert shows(first.motif, "GTCA[CG]TTGC")
    assert fit_sites(first.sites, sequences).chosen.mean == pytest.approx(-30, abs=1)
    assert first.assessment.verdict is Verdict.SIGNIFICANT
    assert all(found.assessment.verdict is not Verdict.SIGNIFICANT for found in others)


def test_the_filter_drops_rare_words_and_those_of_comparison_sets(tmp_path):
    shared, own = {"GATTACA": (-100, 0.9)}, {"CCGTAGC": (-60, 0.8), "TTGCGCA": (-30, 0.3)}
    (tmp_path / "other.fa").write_text(format_fasta(promoters(60, shared, seed=1)))

    def best_words(**options):
        findings = POSITIONAL.find(
            search_of(promoters(60, shared | own), False), PositionalParameters(**options)
        )
        return [candidate.motif.details[0].text[:7] for candidate in findings.candidates]

    assert best_words()[:3] == ["GATTACA", "CCGTAGC", "TTGCGCA"]
    assert best_words(interesting_only=True) == ["GATTACA", "CCGTAGC"]
    assert best_words(interesting_only=True, comparison_sets=(str(tmp_path / "other.fa"),)) == ["CCGTAGC"]


def test_auto_counts_a_preferred_position_only_where_an_anchor_is_set():
    sequences = promoters(14, {"GTCAATTG": (-50, 0.8)}, length=300)
    anchored, loose = (find_motifs(each).motifs[0] for each in (sequences, replace(sequences, anchor=None)))
    assert shows(anchored.motif, "GTCAATTG")
    assert anchored.assessment.log10_e_value < loose.assessment.log10_e_value - 3


@pytest.mark.parametrize(("species", "pattern", "place"), [("human", "TATAAA", -27), ("fly", "TCAGT", 0)])
def test_core_promoter_elements_are_among_the_first_five(species, pattern, place):
    sequences = replace(
        read_sequences([outside_data("data", "promoters", f"{species}.fasta.gz")]).sequences, anchor=249
    )
    motifs = find_motifs(sequences, Settings("positional", both_strands=False)).motifs
    found = next(found for found in motifs if shows(found.motif, pattern))
    assert fit_sites(found.sites, sequences).chosen.mean == pytest.approx(place, abs=3)
