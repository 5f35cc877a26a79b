import itertools
import math

import numpy as np
import pytest
from hypothesis import given, strategies
from scipy.stats import combine_pvalues

from motifloom.engine.assess.enrichment import log10_p_of_ranks
from motifloom.engine.core.library import Library
from motifloom.engine.core.motif import Motif
from motifloom.engine.core.result import GIVEN_PSEUDOCOUNT
from motifloom.engine.core.scanning import Scanner
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.core.similarity import best_alignment
from motifloom.engine.core.sites import best_of_each_place
from motifloom.engine.factors.families import SAME_FAMILY, family_leaders
from motifloom.engine.factors.library_scanner import STRINGENCIES, LibraryScanner
from motifloom.engine.factors.likelihoods import SITE_SHARES, NullScored, log_bayes_factor
from support import dna_sets, planted, reverse_complement

seeds = strategies.integers(0, 10_000)
FREQUENCIES = np.array([0.3, 0.2, 0.2, 0.3])


def random_library(seed, widths, sharpness=0.3):
    rng = np.random.default_rng(seed)
    motifs = (Motif(20 * rng.dirichlet(np.full(4, sharpness), width), name=f"m{width}") for width in widths)
    return Library.of_motifs("made up", tuple(motifs))


@given(seeds)
def test_thresholds_equal_those_from_every_word(seed):
    scanner = LibraryScanner(random_library(seed, [7]), FREQUENCIES, True)
    words = np.array(list(itertools.product(range(4), repeat=7)))
    scores = scanner.matrix(0).astype(int)[np.arange(7), words].sum(axis=1)
    chances = FREQUENCIES[words].prod(axis=1)
    for p_value, least in zip(STRINGENCIES, scanner.least_scores[0], strict=True):
        assert least == scores.max() or chances[scores >= least].sum() <= p_value
        assert chances[scores >= least - 1].sum() > p_value


@given(seeds, strategies.booleans())
def test_a_library_scan_equals_a_scan_for_each_motif(seed, both_strands):
    library, (sequences, _) = random_library(seed, [6, 9, 14]), planted("A", 4, 5000, seed=seed)
    sites = LibraryScanner(library, FREQUENCIES, both_strands).sites(sequences)
    for row in range(len(library)):
        weights = library.motif(row).to_log_odds(FREQUENCIES, GIVEN_PSEUDOCOUNT)
        alone = Scanner(weights, FREQUENCIES, both_strands)
        expected, own = alone.sites(sequences, alone.threshold_for(1e-4), overlapping=True), sites.row == row
        assert set(zip(sites.sequence[own], sites.start[own], sites.strand[own], strict=True)) == set(
            zip(expected.sequence, expected.start, expected.strand, strict=True)
        )


@given(seeds, dna_sets(), strategies.booleans())
def test_likelihood_ratios_equal_the_plain_version(seed, texts, both_strands):
    rng, sequences = np.random.default_rng(seed), SequenceSet.from_strings(texts)
    matrix, logs = rng.integers(-5, 6, (3, 4)).astype(np.int16), np.log(rng.dirichlet(np.ones(4), 3))
    null = np.log(rng.uniform(0.1, 0.4, len(sequences.codes)))
    expected, with_site = np.zeros(len(texts)), set()
    for index, text in enumerate(texts):
        for start in range(len(text) - 2):
            word, at = text[start : start + 3], sequences.offsets[index] + start
            for read in () if "N" in word else (word, reverse_complement(word))[: 1 + both_strands]:
                cells = range(3), ["ACGT".index(base) for base in read]
                expected[index] += (matrix[cells].sum() >= 0) * math.exp(
                    logs[cells].sum() - null[at : at + 3].sum()
                )
                with_site |= {index} if matrix[cells].sum() >= 5 else set()
    ratios, count = NullScored(sequences, null, np.ones(len(texts))).ratios(matrix, logs, 0, 5, both_strands)
    assert (ratios, count) == (pytest.approx(expected), len(with_site))


@given(seeds, strategies.integers(1, 2000))
def test_the_bayes_factor_equals_the_plain_version(seed, count):
    ratios = np.exp(np.random.default_rng(seed).normal(0, 6, count))
    totals = [np.log(1 - share + share * ratios).sum() for share in SITE_SHARES]
    assert log_bayes_factor(ratios) == pytest.approx(np.logaddexp.reduce(totals) - math.log(len(totals)))


@given(seeds, strategies.integers(1, 20))
def test_combined_ranks_equal_scipys(seed, count):
    rng = np.random.default_rng(seed)
    positives, negatives = rng.normal(1, 1, count), rng.normal(0, 1, 300)
    p_values = [(1 + (negatives >= score).sum()) / 301 for score in positives]
    assert 10 ** log10_p_of_ranks(positives, negatives) == pytest.approx(combine_pvalues(p_values).pvalue)


@given(seeds, strategies.booleans())
def test_families_equal_the_plain_version(seed, both_strands):
    library = random_library(seed, [2] * 12 + [3] * 4, sharpness=0.1)
    order, expected = np.random.default_rng(seed).permutation(16), {}
    signals = np.split(library.probabilities - 0.25, library.offsets[1:-1])
    for row in order:
        leaders = [each for each in expected if expected[each] == each]
        alike = (
            o for o in leaders if best_alignment(signals[row], signals[o], both_strands)[0] >= SAME_FAMILY
        )
        expected[row] = next(alike, row)
    assert family_leaders(library, order, both_strands).tolist() == [expected[row] for row in range(16)]


@given(seeds)
def test_one_site_a_place_equals_the_plain_version(seed):
    rng = np.random.default_rng(seed)
    owners, starts = np.divmod(np.sort(rng.integers(0, 120, 25)), 40)
    ends, kinds, by_merit = starts + rng.integers(3, 9, 25), rng.integers(0, 2, 25), rng.permutation(25)
    bases, kept = [set(range(start, end)) for start, end in zip(starts, ends, strict=True)], []
    for row in by_merit:
        rivals = [
            other
            for other in kept
            if bases[other] == bases[row]
            or (
                kinds[other] != kinds[row]
                and 2 * len(bases[row] & bases[other]) > min(map(len, (bases[row], bases[other])))
            )
        ]
        kept += [row] * (owners[row] not in owners[rivals])
    assert np.flatnonzero(best_of_each_place(by_merit, owners, starts, ends, kinds)).tolist() == sorted(kept)
