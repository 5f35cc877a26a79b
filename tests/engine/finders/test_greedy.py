import math

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.finders.greedy import GREEDY, GreedyParameters, growth, seeds
from motifloom.engine.finders.shared import site_alignment as alignment
from motifloom.engine.finders.shared.padded_sequences import pad_sequences
from support import overlap, planted, search_of, shows

quick = settings(max_examples=15, deadline=None, derandomize=True)


@quick
@given(strategies.integers(0, 1000))
def test_seed_scores_agree_with_comparing_every_pair(seed):
    random, width = np.random.default_rng(seed), 5
    codes = random.integers(0, 4, 150).astype(np.uint8)
    surprisal = np.where(np.arange(150) <= 150 - width, random.uniform(5, 8, 150), -1.0)
    windows = np.lib.stride_tricks.sliding_window_view(codes, width)
    scores, _ = seeds.score_seeds(codes, surprisal, 150, 20, width, 1)
    for start in range(20):
        kept, best = [], -math.inf
        for distance in range(2):
            for position in np.flatnonzero((windows != windows[start]).sum(axis=1) == distance):
                if all(abs(position - other) >= width for other in kept):
                    kept.append(position)
            counts = (windows[kept][:, :, None] == np.arange(4)).sum(axis=0).astype(float)
            score = alignment.column_gains(counts, np.zeros(width), False).sum() + surprisal[kept].sum()
            if len(kept) > 1:
                best = max(best, score + math.log(math.factorial(len(kept)) / 150 ** len(kept)))
        assert scores[start] == pytest.approx(best)


@quick
@given(strategies.integers(0, 1000))
def test_sites_are_kept_exactly_when_they_raise_the_map_score(seed):
    sequences, places = planted("GAYTCRAG", 8, 60, copies=6, seed=seed, both_strands=False)
    padded = pad_sequences(sequences, search_of(sequences).background, True)
    rows = [[segment, padded.starts[segment] + start, 1, 0] for segment, start, _ in places]
    windows = np.array(rows + [[segment, padded.starts[segment] + 5, 1, 0] for segment in (6, 7)])[
        ::-1
    ].copy()

    def score(chosen):
        gains = alignment.column_gains(*alignment.count_columns(padded, windows[chosen], 0, 8, 0), False)
        return gains.sum() + alignment.placement_score(windows[chosen], padded.site_places, 0)

    expected, each = np.arange(8) < 6, np.eye(8, dtype=bool)
    for row in [*range(8)] * 2:
        expected[row] = score(expected | each[row]) > score(expected & ~each[row])
    assert (
        growth.choose_sites(padded, windows, np.ones(8, dtype=bool), False, 6, 1.0).tolist()
        == expected.tolist()
    )


@pytest.mark.parametrize("both_strands", [True, False])
def test_a_motif_of_the_first_sequences_is_grown_over_the_rest(both_strands):
    sequences, places = planted("TGRCAYGTCAGG", 100, 200, copies=50, both_strands=both_strands)
    best = GREEDY.find(search_of(sequences, both_strands), GreedyParameters(top_bases=1000)).candidates[0]
    assert shows(best.motif, "TG.CA.GTCAGG")
    assert overlap(best.sites, places) > 0.85


def test_repeats_do_not_capture_the_seeds():
    sequences, _ = planted("TGACCGTAGG", 15, 200)
    tails = ["A" * 25, "CA" * 15, "T" * 18]
    sequences = SequenceSet.from_strings(sequences.text(i) + tails[i % 3] for i in range(15))
    assert shows(GREEDY.find(search_of(sequences), GreedyParameters()).candidates[0].motif, "TGACCGTAGG")
