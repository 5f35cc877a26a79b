import itertools
import math
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from motifloom.engine.core.alphabet import decode, word_numbers
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.finders.gibbs import GIBBS, GibbsParameters, sampler, starts
from motifloom.engine.finders.shared import site_alignment as alignment
from motifloom.engine.finders.shared.padded_sequences import pad_sequences
from support import dna_sets, overlap, planted, reverse_complement, search_of, shows

quick = settings(max_examples=25, deadline=None, derandomize=True)
seeds = strategies.integers(0, 1000)


def terrain_of(sequences):
    return pad_sequences(sequences, search_of(sequences).background, True)


def test_long_sequences_are_cut_into_pieces_that_map_back():
    sequences = SequenceSet.from_strings(["", "ACGTT" * 700, "NN", "GGA"])
    padded = terrain_of(sequences)
    positions = np.flatnonzero(padded.clear_run)
    sites = padded.to_sites(sequences, positions, 1, np.ones_like(positions))
    assert len(padded.starts) == 5
    assert sites.covered(sequences).tolist() == np.flatnonzero(sequences.clear_run).tolist()


@quick
@given(seeds)
def test_column_gains_follow_the_chain_rule(seed):
    random = np.random.default_rng(seed)
    padded = terrain_of(planted("A", 5, 40, seed=seed)[0])
    sites = np.array(
        [np.arange(5), padded.starts + 20, random.choice([1, -1], 5), random.integers(0, 3, 5)]
    ).T.copy()
    expected = []
    for column in range(6):
        seen, gain = np.full(4, alignment.PSEUDOCOUNT), 0.0
        for _, five_prime, strand, extra_gap in sites:
            position = five_prime + strand * (column + extra_gap * (column >= 3))
            base = padded.codes[position] if strand > 0 else 3 - padded.codes[position]
            gain += math.log(seen[base] / seen.sum()) + padded.surprisal[position]
            seen[base] += 1
        expected.append(gain)
    gains = alignment.column_gains(*alignment.count_columns(padded, sites, 0, 6, 3), False)
    assert gains == pytest.approx(expected, abs=1e-4)


@quick
@given(seeds)
def test_the_best_span_beats_every_other(seed):
    gains = np.random.default_rng(seed).normal(0, 3, 14)

    def span(start, end):
        value, active = 0.0, []
        for column in range(start, end):
            in_gap = bool(active) and not active[-1]
            active.append(
                column in (start, end - 1) or gains[column] > (0 if in_gap else -alignment.GAP_OPENING / 2)
            )
            gap_cost = alignment.GAP_EXTENSION if in_gap else alignment.GAP_OPENING
            value += gains[column] - alignment.COLUMN_COST if active[-1] else -gap_cost
        return value, start, active

    expected = max(span(a, b) for a in range(14) for b in range(a + alignment.NARROWEST, min(14, a + 9) + 1))
    value, start, active = alignment.best_columns(gains, 9, 0, False)
    assert (value, start, active.tolist()) == (pytest.approx(expected[0]), *expected[1:])


def test_the_placement_prior_sums_to_the_chance_of_the_site_counts():
    site_places, prior = np.array([100.0, 50.0]), alignment.COPY_PRIOR
    sites = np.array([[0, 40, 1, 0], [0, 60, 1, 0]])
    expected = prior[2] / prior.sum() * prior[0] / (prior.sum() + 1)
    assert math.exp(alignment.placement_score(sites, site_places, 0)) * 100**2 / 2 == pytest.approx(expected)


def test_sets_of_windows_are_drawn_in_proportion_to_their_weight():
    windows = np.array([[0, 5, 1], [3, 8, 1], [5, 10, -1], [12, 17, 1]])
    odds, weights = np.array([1.0, 2.0, 0.5, 0.7]), np.array([1.0, 0.8, 0.3])
    exact = {
        chosen: weights[size] * math.factorial(size) * odds[list(chosen)].prod()
        for size in range(3)
        for chosen in itertools.combinations(range(4), size)
        if all(windows[a, 1] <= windows[b, 0] for a, b in itertools.pairwise(chosen))
    }
    draws = np.random.default_rng(0).random((20_000, 3))
    drawn = Counter(tuple(sampler.draw_sites(windows, odds, weights, each)) for each in draws)
    assert set(drawn) == set(exact)
    for chosen, weight in exact.items():
        assert drawn[chosen] / len(draws) == pytest.approx(weight / sum(exact.values()), abs=0.01)


def test_a_sweep_draws_a_site_from_its_conditional_distribution():
    texts = ["TTGACGTCCAGATCGTACTGGACTTCAT", "CGACGTCAG", "TGACGTCAA", "AGACTTCAC"]
    padded, text = terrain_of(SequenceSet.from_strings(texts)), texts[0]
    sites = np.array([[segment, padded.starts[segment] + 1, 1, 0] for segment in (1, 2, 3)])
    active = np.array([True, True, True, False, True, True])
    exact = {None: alignment.COPY_PRIOR[0]}
    for left, strand, extra_gap in itertools.product(range(len(text) - 5), (1, -1), (0, 1)):
        window = text[left : left + 6 + extra_gap]
        if len(window) < 6 + extra_gap:
            continue
        five_prime = padded.starts[0] + (left if strand > 0 else left + 5 + extra_gap)
        window, odds = window if strand > 0 else reverse_complement(window), 1.0
        for column in np.flatnonzero(active):
            at = column + extra_gap * (column >= 3)
            count = sum(other[1 + column] == window[at] for other in texts[1:]) + alignment.PSEUDOCOUNT
            odds *= count / (3 + 4 * alignment.PSEUDOCOUNT) * padded.inverse_chances[five_prime + strand * at]
        if odds >= sampler.LEAST_ODDS:
            exact[five_prime, strand, extra_gap] = (
                (alignment.COPY_PRIOR[1] + 3) * odds * (0.8, 0.2)[extra_gap] / padded.site_places[0]
            )
    state, random = alignment.SiteAlignment(sites, active, 3, 1), np.random.default_rng(0)
    firsts = (sampler.sweep(padded, state, 1, random).sites for _ in range(5000))
    drawn = Counter(tuple(rows[0, 1:]) if len(rows) and rows[0, 0] == 0 else None for rows in firsts)
    assert len(exact) > 3
    for site, weight in exact.items():
        assert drawn[site] / 5000 == pytest.approx(weight / sum(exact.values()), abs=0.02)


@quick
@given(dna_sets())
def test_spaced_words_are_counted_as_a_plain_loop_would(texts):
    padded = terrain_of(SequenceSet.from_strings(texts))
    text, expected = decode(padded.codes), np.zeros((3, 4096))
    for gap, left in itertools.product(range(3), range(len(text))):
        if "N" not in (window := text[left : left + 6 + gap]):
            expected[gap, int((window[:3] + window[-3:]).translate(str.maketrans("ACGT", "0123")), 4)] += 1
    halves = word_numbers(padded.codes, padded.clear_run, 3)
    seen, surprisal = starts.count_spaced_words(halves, np.ones(len(text)), padded.clear_run, 3)
    assert np.array_equal(seen, expected)
    assert np.array_equal(surprisal, 2 * expected)


@pytest.mark.parametrize("both_strands", [True, False])
def test_a_degenerate_motif_is_found_at_its_own_width(both_strands):
    sequences, places = planted("TGRCAYNNSTCAGG", 20, 300, both_strands=both_strands)
    best = GIBBS.find(search_of(sequences, both_strands), GibbsParameters()).candidates[0]
    assert shows(best.motif, "TG.CA....TCAGG")
    assert overlap(best.sites, places) > 0.8


def test_two_blocks_with_a_varying_gap_give_a_spacer():
    sequences, places = planted(lambda rng: "TTGACAG" + "N" * rng.randint(4, 6) + "GCTATC", 24, 200)
    best = GIBBS.find(search_of(sequences), GibbsParameters()).candidates[0]
    (spacer,) = best.motif.spacers
    assert spacer.longest - spacer.shortest == 2
    assert overlap(best.sites, places) > 0.8


def test_copies_in_a_single_sequence_are_found():
    parts, _ = planted("TGACCGTAGG", 8, 100)
    sequences = SequenceSet.from_strings(["".join(parts.text(index) for index in range(8))])
    assert shows(GIBBS.find(search_of(sequences), GibbsParameters()).candidates[0].motif, "TGACCGTAGG")
