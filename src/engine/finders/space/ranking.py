"""The final ranking: a real motif turns up again and again, within one setting and across settings."""

from collections.abc import Sequence

import numpy as np

from ...core.alphabet import encode, reverse_complement
from ...runtime.arrays import Codes, Integers
from ...runtime.kernels import kernel
from .scoring import ScoredPattern

REDUNDANT_SHARE = 0.6
LEAST_REDUNDANT = 2


def rank_by_redundancy(
    runs: Sequence[Sequence[ScoredPattern]], both_strands: bool, by_count: bool
) -> tuple[list[ScoredPattern], int]:
    """All patterns in order, and how many passed the filter.

    Those that passed come first: by their count of redundant patterns, or else by score like the rest.
    """
    patterns = [scored for run in runs for scored in run]
    run_of = np.repeat(np.arange(len(runs)), [len(run) for run in runs])
    matches = aligned_matches([scored.pattern for scored in patterns], both_strands)
    redundant = matches >= REDUNDANT_SHARE * matches.diagonal()[:, None] - 1e-9
    np.fill_diagonal(redundant, False)
    same_run = run_of[:, None] == run_of
    passed = (redundant & same_run).sum(axis=1) >= LEAST_REDUNDANT
    if len(runs) > 1:
        passed &= (redundant & ~same_run).sum(axis=1) >= LEAST_REDUNDANT
    order = np.lexsort(
        ([-scored.score for scored in patterns], -(redundant.sum(axis=1) if by_count else 1) * passed)
    )
    return [patterns[index] for index in order], int(passed.sum())


def aligned_matches(patterns: Sequence[str], both_strands: bool) -> Integers:
    """(n, n): the most equal letters in an ungapped alignment of each pair. Two aligned n are equal."""
    lengths = np.array([len(pattern) for pattern in patterns])
    letters = np.zeros((2, len(patterns), lengths.max()), dtype=np.uint8)
    for row, pattern in enumerate(patterns):
        letters[:, row, : len(pattern)] = encode(pattern), reverse_complement(encode(pattern))
    return _aligned_matches(letters[: 1 + both_strands], lengths)


@kernel
def _aligned_matches(letters: Codes, lengths: Integers) -> Integers:
    best = np.zeros((len(lengths), len(lengths)), dtype=np.int64)
    for first in range(len(lengths)):
        for second in range(first + 1):
            for strand in range(len(letters)):
                for shift in range(1 - lengths[second], lengths[first]):
                    equal = 0
                    for column in range(max(0, shift), min(lengths[first], shift + lengths[second])):
                        equal += letters[0, first, column] == letters[strand, second, column - shift]
                    best[first, second] = best[second, first] = max(best[first, second], equal)
    return best
