import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from motifloom.engine.analysis import find_motifs
from motifloom.engine.core.motif import Motif
from motifloom.engine.core.result import Settings
from motifloom.engine.ensembles.enspart import ENSPART, EnspartParameters
from motifloom.engine.ensembles.enspart.grouping import break_chains, group_motifs, label_nearest
from motifloom.engine.ensembles.enspart.merging import MergedMotif, merge, shift_errors
from motifloom.engine.ensembles.enspart.partitions import plan_jobs, split
from motifloom.engine.ensembles.enspart.ranking import rank_by_auc
from motifloom.engine.ensembles.enspart.vectors import frequency_vector, vector_distances
from motifloom.engine.ensembles.members import FINDER_NAMED
from support import overlap, planted, search_of, shows

quick = settings(max_examples=25, deadline=None, derandomize=True)
seeds = strategies.integers(0, 10_000)
widths = strategies.integers(1, 7)


def merged_motif(pattern, index=0):
    return MergedMotif.of(index, Motif.from_consensus(pattern))


def distance(one, other, k=2, both_strands=True):
    return vector_distances(
        [merged_motif(one).probabilities, merged_motif(other).probabilities], k, both_strands
    )[0, 1]


@pytest.mark.parametrize(("total", "size"), [(100, 25), (2000, 300), (10_000, 1000), (100_000, 2000)])
def test_partitions_are_disjoint_ordered_and_bounded(total, size):
    parts = split(total, 3, 0.1, 300, 2000, np.random.default_rng(0))
    assert [len(each) for each in parts.partitions] == [size] * 3
    assert all((np.diff(each) > 0).all() for each in parts.partitions)
    assert sorted(np.concatenate([*parts.partitions, parts.outside])) == list(range(total))


def test_every_finder_but_prism_has_three_settings():
    jobs = plan_jobs(
        search_of(planted("ACGT", 4, 20)[0]), tuple(FINDER_NAMED), (np.arange(2), np.arange(2, 4))
    )
    for name in FINDER_NAMED:
        own = [job for job in jobs if job.finder.name == name]
        assert len({job.run for job in own}) == 2 * len({job.parameters for job in own})
        assert len(own) == (2 if name == "prism" else 6)


def test_the_vector_of_the_matrix_in_section_3_3_3():
    counts = [[7, 5, 8, 0, 1, 0], [1, 2, 0, 7, 0, 0], [0, 1, 0, 0, 6, 0], [0, 0, 0, 1, 1, 8]]
    vector = frequency_vector(np.transpose(counts) / 8, 2)
    assert vector[0] == pytest.approx((7 * 5 + 5 * 8) / 64)
    assert vector.sum() == pytest.approx(5)


@quick
@given(seeds, widths, strategies.integers(2, 4))
def test_vectors_follow_equation_3_20(seed, width, k):
    matrix = np.random.default_rng(seed).dirichlet(np.ones(4), width)
    expected = [
        sum(math.prod(matrix[i + j, base] for j, base in enumerate(word)) for i in range(width - k + 1))
        for word in itertools.product(range(4), repeat=k)
    ]
    assert np.allclose(frequency_vector(matrix, k), expected)


def test_the_pairs_of_table_3_5():
    """The table's distances come from matrices that it does not print, so only their sense is checked."""
    assert distance("GGTGGACCTC", "GGTGGACCTC") == 0
    assert distance("CCCAGGAGGAGGCAATGCC", "GGAGGCAGAG") < 0.27
    assert distance("GGTGTGGGCCCT", "GGGCTACAGGGGATCTCAGCAG") > 0.27
    assert distance("GGAGACAAGG", "GCCAGGGGACAGAGGAGCCCTG", k=4) > 0.27


def test_the_reverse_complement_is_the_same_motif_only_on_both_strands():
    assert distance("AAGACA", "TGTCTT") == 0
    assert distance("AAGACA", "TGTCTT", both_strands=False) > 1


def test_the_groups_of_table_3_3():
    kinds = [0, 0, 1, 1, 1, 2]
    distances = np.array([[0, 0.1176, 0.7140], [0.1176, 0, 0.7493], [0.7140, 0.7493, 0]])[
        np.ix_(kinds, kinds)
    ]
    assert sorted(group_motifs(distances, 0.27)) == [[0, 1], [2, 3], [4], [5]]


@pytest.mark.parametrize(("third_to_first", "kept"), [(0.1, [[2, 0], [3, 1]]), (0.25, [[3, 1], [3, 2]])])
def test_the_labels_of_section_3_3_4(third_to_first, kept):
    distances = np.ones((4, 4))
    distances[2, 0], distances[3, 1], distances[3, 2] = third_to_first, 0.2, 0.2
    labels = label_nearest(distances, 0.27)
    assert labels.astype(int).tolist() == [[0, 0, 0, 0], [0, 0, 0, 0], [1, 0, 0, 0], [0, 1, 1, 0]]
    assert np.argwhere(break_chains(labels, distances)).tolist() == kept


@quick
@given(seeds, strategies.integers(1, 15))
def test_every_motif_is_in_one_group(seed, count):
    distances = np.triu(np.random.default_rng(seed).integers(0, 6, (count, count)) / 10, 1)
    distances += distances.T
    groups = group_motifs(distances, 0.27)
    assert sorted(itertools.chain(*groups)) == list(range(count))
    assert all((distances[group[-1], group] <= 0.27).all() for group in groups)


@quick
@given(seeds, widths, widths)
def test_shift_errors_follow_equations_3_25_and_3_26(seed, one, other):
    first, second = np.split(np.random.default_rng(seed).random((one + other, 4)), [one])
    padded = np.pad(first, ((other - 1, other - 1), (0, 0)))
    expected = [
        np.square(padded - np.pad(second, ((shift, len(padded) - other - shift), (0, 0)))).sum()
        for shift in range(one + other - 1)
    ]
    assert np.allclose(shift_errors(first, second), expected)


def test_columns_are_averaged_over_the_proposals_that_cover_them():
    pair = merge([merged_motif("TTGACAGC", 0), merged_motif("TAGCTGTC", 1)], True)
    merged = merge([pair, merged_motif("GACTGC", 2)], True)
    assert merged.cluster == (0, 1, 2)
    assert merged.probability_sums.sum(axis=1).tolist() == [1, 1, 3, 3, 3, 3, 3, 3, 1, 1]
    assert np.allclose(merged.probabilities[5], [2 / 3, 0, 0, 1 / 3])
    assert shows(merged.to_motif(), "TTGACAGCTA")


def test_a_fitted_matrix_is_not_diluted_by_counted_ones():
    motif = Motif.from_consensus("TTGACAGC")
    fitted = Motif(motif.counts, fitted=motif.to_probabilities(20))
    merged = merge(
        [merged_motif("TTGACAGC"), MergedMotif.of(1, fitted.reverse_complement()), MergedMotif.of(2, fitted)],
        True,
    )
    assert np.allclose(merged.to_motif().fitted, fitted.fitted)


def test_ranking_uses_only_the_tested_sequences_and_prunes_the_useless():
    search = search_of(planted("TTGACAGCTAGC", 60, 60, copies=30)[0])
    merged_motifs = [merged_motif("NNNNNN"), merged_motif("TTGA"), merged_motif("TTGACAGCTAGC")]
    assert rank_by_auc(search, merged_motifs, np.arange(30)) == [merged_motifs[2], merged_motifs[1]]


def test_a_planted_motif_is_recovered_with_its_ballot():
    sequences, places = planted("TTGACAGCTAGC", 200, 80, copies=160)
    result = find_motifs(sequences, Settings("enspart", EnspartParameters(("words", "greedy"))))
    best, ensemble = result.motifs[0], result.ensemble
    assert overlap(best.sites, places) > 0.8
    assert len(best.cluster) > 1
    assert set(best.motif.found_by) <= {ensemble.proposals[index].finder for index in best.cluster}
    assert len({each.run for each in ensemble.proposals}) == 9
    assert ensemble.similarity.shape == (len(ensemble.proposals),) * 2


def test_three_sequences_are_searched_whole_with_a_note():
    search = search_of(planted("TTGACAGCTAGCATG", 3, 100)[0])
    findings = ENSPART.find(search, EnspartParameters(("words", "greedy")))
    assert shows(findings.candidates[0].motif, "GACAGCTA")
    assert "too few sequences" in findings.notes[-1]
