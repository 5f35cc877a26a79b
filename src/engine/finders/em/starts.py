"""Starting words for EM: over-represented words and word pairs, and windows that resemble others."""

import math

import numpy as np

from ...core.alphabet import reverse_complement_numbers
from ...core.arrays import Floats, Integers
from ...core.bits import bits_below, count_bits, differences, pack_windows
from ...core.kernels import kernel
from ...core.method import Search
from ...core.statistics import poisson_excess
from ...core.word_pairs import count_pairs, is_low_in_complexity, on_both_strands, spell_pair
from ...evidence import Fitter, Profile
from ...evidence.frames import Strands

_PAIR_SHAPES = ((3, 20), (4, 12))  # the length of a half, and the longest gap
_WINDOW_WIDTHS = (9, 14, 20)
_WINDOW_FIDELITY = 0.75
_COMPARISONS = 150_000_000  # of two windows, for each width: about a twentieth of a second


def starting_profiles(search: Search, fitter: Fitter, count: int, widest: int) -> list[Profile]:
    widths = sorted({min(width, widest) for width in _WINDOW_WIDTHS})
    shapes = [(half, min(gap, widest - 2 * half)) for half, gap in _PAIR_SHAPES if 2 * half <= widest]
    packed = pack_windows(fitter.strands.codes, 0)
    groups = [
        *search.map(lambda shape: _pair_starts(search, *shape, count // 4), shapes),
        *search.map(lambda width: _window_starts(search, fitter.strands, packed, width, count // 6), widths),
    ]
    return [profile for group in groups for profile in group]


def _pair_starts(search: Search, half: int, longest_gap: int, count: int) -> list[Profile]:
    observed = count_pairs(search.sequences, half, longest_gap)
    halves = search.background.word_probabilities(half)
    chances = np.tile(np.outer(halves, halves).ravel(), (longest_gap + 1, 1))
    chances[0] = search.background.word_probabilities(2 * half)
    expected = chances * observed.sum(axis=1, keepdims=True)
    mirrors = reverse_complement_numbers(2 * half)
    if search.both_strands:
        observed, expected = (
            on_both_strands(observed, half),
            expected * (1 + (np.arange(16**half) != mirrors)),
        )
    gaps, words = np.nonzero(observed >= 2)
    excess = poisson_excess(observed[gaps, words].astype(np.float64), expected[gaps, words])
    # Chance has many more tries at words with a gap than at those without, or at palindromes.
    excess += (gaps == 0) * math.log(1 + longest_gap) + (
        search.both_strands & (words == mirrors[words])
    ) * 3.0
    excess[is_low_in_complexity(words, half)] = 0
    profiles = []
    for index in np.argsort(-excess, kind="stable")[:count]:
        profile = Profile.from_word(spell_pair(int(words[index]), half, int(gaps[index])))
        is_palindrome = search.both_strands and words[index] == mirrors[words[index]]
        profiles.append((is_palindrome and profile.as_palindrome()) or profile)
    return profiles


def _window_starts(
    search: Search, strands: Strands, packed: Integers, width: int, count: int
) -> list[Profile]:
    starts = np.flatnonzero(strands.clear_run[: strands.forward_length] >= width)
    affordable = max(count, _COMPARISONS // len(strands.codes))
    if len(starts) > affordable:
        starts = np.sort(search.random("windows", width).choice(starts, affordable, replace=False))
    cumulative = np.concatenate([[0], np.cumsum(strands.null_logs, dtype=np.float64)])
    surprise = (
        cumulative[:-1] - cumulative[np.minimum(np.arange(len(strands.codes)) + width, len(strands.codes))]
    )
    perfect = np.where(strands.clear_run >= width, surprise + width * math.log(_WINDOW_FIDELITY), -1e3)
    offsets = np.flatnonzero(np.diff(strands.owners, prepend=-1, append=-1))
    scores = _resemblance(
        packed, perfect.astype(np.float32), strands.owners, offsets, starts, width, strands.forward_length
    )
    chosen: list[int] = []
    for start in starts[np.argsort(-scores, kind="stable")[: 20 * count]].tolist():
        if len(chosen) < count and all(abs(start - other) > width // 2 for other in chosen):
            chosen.append(start)
    return [Profile.from_word(strands.codes[start : start + width], _WINDOW_FIDELITY) for start in chosen]


@kernel
def _resemblance(
    packed: Integers,
    perfect: Floats,
    owners: Integers,
    offsets: Integers,
    starts: Integers,
    width: int,
    forward_length: int,
) -> Floats:
    """For each start, the log likelihood ratio of each sequence's best other match, were half to have a site.

    `perfect` is each window's log likelihood ratio if it matched exactly. `offsets` bound runs of one owner.
    """
    mask = bits_below(width)
    steps = np.empty(len(perfect), dtype=np.int32)
    for position in range(len(perfect)):
        steps[position] = round(100 * perfect[position])
    penalty = round(100 * math.log(3 * _WINDOW_FIDELITY / (1 - _WINDOW_FIDELITY)))
    windows = np.zeros(owners[forward_length - 1] + 1)
    for owner in owners:
        windows[owner] += 1
    best = np.empty(len(windows), dtype=np.int64)
    scores = np.zeros(len(starts))
    for index in range(len(starts)):
        start = starts[index]
        twin = (
            min(2 * forward_length - start - width, len(steps) - 1) if len(steps) > forward_length else start
        )
        saved, saved_twin = steps[start], steps[twin]
        steps[start] = steps[twin] = -100_000
        for owner in range(len(best)):
            best[owner] = -100_000
        for run in range(len(offsets) - 1):
            others, values = packed[offsets[run] : offsets[run + 1]], steps[offsets[run] : offsets[run + 1]]
            top = best[owners[offsets[run]]]
            for position in range(len(others)):
                top = max(
                    top,
                    values[position]
                    - penalty * count_bits(differences(others[position], packed[start]) & mask),
                )
            best[owners[offsets[run]]] = top
        steps[twin], steps[start] = saved_twin, saved
        for owner in range(len(best)):
            scores[index] += math.log(0.5 + 0.5 * math.exp(best[owner] / 100) / max(windows[owner], 1))
    return scores
