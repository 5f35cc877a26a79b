import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, strategies
from scipy.stats import binom, norm

from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.core.sites import SiteTable
from motifloom.engine.positions import fit_sites, fit_words, models
from motifloom.engine.positions.classifiers import MODELS, model_features, model_scores, planted_scores
from motifloom.engine.positions.preference import expected_counts
from motifloom.engine.positions.scan_statistic import densest_window
from motifloom.engine.positions.simulation import draw_positions, simulate_fit, simulate_planted
from motifloom.engine.positions.site_positions import SitePositions, UniformModel
from support import dna_sets, reverse_complement, search_of

seeds = strategies.integers(0, 10_000)
UNEQUAL = SequenceSet.from_strings(["A" * 100] * 50 + ["A" * 2000] * 50)


def drawn(seed, count=60, mean=-40, sd=5, share=0.5):
    random = np.random.default_rng(seed)
    lowest = random.choice([-199, -120, -60], count)
    placed = SitePositions(
        draw_positions(random, lowest, mean, sd, share), lowest, np.zeros_like(lowest)
    ).in_order()
    return placed, UniformModel.of_ranges(placed.lowest, placed.highest)


def plain_ratios(placed, mean, sd):
    mass = norm.cdf(placed.highest + 0.5, mean, sd) - norm.cdf(placed.lowest - 0.5, mean, sd)
    places = placed.highest - placed.lowest + 1
    return (norm.pdf(placed.positions, mean, sd) * places + 1e-12) / (mass + 1e-12)


@given(seeds, strategies.floats(-80, 0), strategies.floats(5, 200))
def test_the_normal_is_cut_to_each_sequence_as_scipy_cuts_it(seed, mean, sd):
    placed, ratios = drawn(seed)[0], np.empty(60)
    models.normal_ratios(placed, mean, sd, ratios)
    assert ratios == pytest.approx(plain_ratios(placed, mean, sd), rel=1e-6, abs=1e-15)


@pytest.mark.parametrize("seed", range(12))
def test_mixture_fits_reach_the_likelihood_of_a_fine_grid(seed):
    random = np.random.default_rng(seed)
    placed, null = drawn(seed, 60, random.uniform(-110, 0), random.uniform(1, 30), random.uniform(0, 0.85))
    fit, shares = np.zeros(models.COLUMNS), np.linspace(0, 1, 41)[:, None, None]
    models.fit_models(placed, null, 8, 0.01, fit)
    means = np.arange(null.first, 0.1, 0.5)[:, None]
    grid = [
        np.log(shares + (1 - shares) * plain_ratios(placed, means, sd)).sum(axis=2)
        for sd in np.geomspace(1, models.WIDEST_SD * null.span, 40)
    ]
    assert fit[models.MIXTURE_RATIO] >= np.max(grid) - 0.02
    assert fit[models.NORMAL_RATIO] >= np.max(np.array(grid)[:, 0]) - 0.02
    share, ratios = (
        fit[models.UNIFORM_SHARE],
        plain_ratios(placed, fit[models.MIXTURE_MEAN], fit[models.MIXTURE_SD]),
    )
    assert fit[models.MIXTURE_RATIO] == pytest.approx(np.log(share + (1 - share) * ratios).sum(), abs=1e-3)


@given(seeds, strategies.sampled_from([1, 4, 32]))
def test_the_densest_window_equals_the_plain_version(seed, size):
    (positions, lowest, highest), null = drawn(seed, 25)
    excesses = [0.0]
    for row, start in enumerate(positions):
        chance = np.mean(
            np.maximum(np.minimum(start + size - 1, highest) - np.maximum(start, lowest) + 1, 0)
            / (highest - lowest + 1)
        )
        inside = np.count_nonzero(positions[row + 1 :] < start + size)
        if inside > 24 * chance:
            excesses.append(binom.logpmf(inside, 24, inside / 24) - binom.logpmf(inside, 24, chance))
    assert densest_window(positions, null, size)[0] == pytest.approx(max(excesses))


def test_uniform_sites_in_unequal_sequences_rarely_look_positional():
    random, calls = np.random.default_rng(0), []
    for _ in range(300):
        starts = random.integers(UNEQUAL.lengths - 7)
        calls.append(
            fit_sites(SiteTable.create(np.arange(100), starts, starts + 8), UNEQUAL).model != "uniform"
        )
    assert 0.01 < np.mean(calls) < 0.08


def test_a_cluster_is_described_from_the_anchor_and_its_curve_accounts_for_every_site():
    random, sequences = np.random.default_rng(0), replace(UNEQUAL, anchor=80)
    starts = np.where(
        np.arange(100) % 5 < 3, np.rint(random.normal(47, 3, 100)), random.integers(UNEQUAL.lengths - 6)
    )
    sites = SiteTable.create(np.arange(100), starts, starts + 7)
    fit = fit_sites(sites, sequences)
    assert (fit.model, fit.log10_p < -20) == ("mixture", True)
    assert fit.mixture[1:] == pytest.approx((-30, 3, 0.4), rel=0.15)
    assert fit.sentence.endswith("% of sites cluster at −30 ± 3.")
    for curve in (fit.uniform, fit.normal, fit.mixture):
        assert expected_counts(curve, sites, sequences, np.linspace(-80, 1920, 50)).sum() == pytest.approx(
            100
        )


@given(dna_sets(60, "AACT"), strategies.booleans())
def test_every_word_gets_its_own_occurrences(texts, both_strands):
    sequences = SequenceSet.from_strings([*texts, "ACGT"])
    table = fit_words(search_of(sequences, both_strands), 4)
    flat = [sequences.text(i)[s : s + 4] for i in range(len(sequences)) for s in range(sequences.lengths[i])]
    flat = [min(word, reverse_complement(word)) if both_strands else word for word in flat]
    kept = [word for at, word in enumerate(flat) if len(word) == 4 and word not in flat[max(0, at - 3) : at]]
    assert {table.text(row): table.counts[row] for row in range(len(table))} == {
        w: kept.count(w) for w in kept if kept.count(w) > 1
    }
    for row in range(len(table)):
        sites = table.sites(row)
        assert {
            sequences.text(*site)
            for site in zip(sites.sequence, sites.start, sites.end, sites.strand, strict=True)
        } == {table.text(row)}
        assert (table.sequence_counts[row], math.isfinite(table.fits[row].sum())) == (
            sites.sequence_count,
            True,
        )


def test_the_shipped_classifiers_work_on_fresh_simulations():
    random = np.random.default_rng(7)
    tallies = [simulate_fit(random, 500) for _ in range(150)]
    named = [
        MODELS[model_scores(model_features(t.fit[None], np.array([t.site_count]), t.null)).argmax()]
        for t in tallies
    ]
    assert np.mean([name == tally.model for name, tally in zip(named, tallies, strict=True)]) > 0.85
    sets = [simulate_planted(random, 500, 20) for _ in range(8)]
    assert (
        sum(planted_scores(table.features(np.arange(len(table)))).argmax() == row for table, row in sets) >= 5
    )
