"""The candidate sites of one round: the windows that a profile might match, grouped by overlap."""

import numpy as np

from ..runtime.arrays import Floats, Integers
from ..runtime.kernels import kernel
from ..runtime.window_scores import windows_above
from .em_steps import NullScoredStrands
from .occupancy import Hits

_LEVELS = 256
_STEPS_PER_LEVEL = 16


@kernel
def find_hits(
    strands: NullScoredStrands, end: int, weights: Integers, split: int, gaps: Integers, least: int, most: int
) -> Integers:
    """(hits, 2), best first: the position and the gap's index of the `most` best windows before `end`.

    `weights` is int16. Scores from `least` up count, and are ranked to within a sixth of a nat.
    """
    found = []
    starts = np.zeros(_LEVELS + 1, dtype=np.int64)
    for gap in gaps:
        matrix = np.zeros((len(weights) + gap, 4), dtype=np.int16)
        for column in range(len(weights)):
            for base in range(4):
                matrix[column + (gap if column >= split else 0), base] = weights[column, base]
        rows = windows_above(strands.codes[:end], strands.clear_run[:end], matrix, least)
        for row in range(len(rows)):
            rows[row, 1] = max(0, _LEVELS - 1 - (rows[row, 1] - least) // _STEPS_PER_LEVEL)
            starts[rows[row, 1] + 1] += 1
        found.append(rows)
    for level in range(_LEVELS):
        starts[level + 1] += starts[level]
    hits = np.empty((min(starts[-1], most), 2), dtype=np.int64)
    for index in range(len(gaps)):
        rows = found[index]
        for row in range(len(rows)):
            place = starts[rows[row, 1]]
            starts[rows[row, 1]] += 1
            if place < most:
                hits[place, 0], hits[place, 1] = rows[row, 0], index
    return hits


@kernel
def group_hits(found: Integers, spans: Integers, strands: NullScoredStrands, taken: Integers) -> Hits:
    """Each hit joins the best one that it overlaps, on either strand. `found` is as `find_hits` gives it.

    `taken` is scratch space of -1s, as long as the forward strands, and is left that way.
    """
    groups, firsts = np.empty(len(found), dtype=np.int64), np.empty(len(found), dtype=np.int64)
    owners, count, owner_at = np.empty(len(found), dtype=np.int64), 0, strands.owners
    for hit in range(len(found)):
        start, span = found[hit, 0], spans[found[hit, 1]]
        owners[hit] = owner_at[start]
        if start >= strands.forward_length:
            start = 2 * strands.forward_length - start - span
        groups[hit] = count
        for position in (start + 1, start + span // 2, start + span - 2):
            if taken[position] >= 0:
                groups[hit] = min(groups[hit], taken[position])
        if groups[hit] == count:
            firsts[count] = start
            for position in range(start, start + span):
                taken[np.uint64(position)] = count
            count += 1
    for group in range(count):
        for position in range(firsts[group], min(firsts[group] + spans[-1], len(taken))):
            taken[np.uint64(position)] = -1
    return Hits(found[:, 0].copy(), found[:, 1].copy(), owners, groups)


@kernel
def likely_hits(groups: Integers, posterior: Floats) -> tuple[Integers, Floats]:
    """Of each group that may hold a site, its likeliest hit and the whole group's posterior."""
    best, totals = np.full(len(groups), -1, dtype=np.int64), np.zeros(len(groups))
    for hit in range(len(groups)):
        totals[groups[hit]] += posterior[hit]
        if best[groups[hit]] < 0 or posterior[hit] > posterior[best[groups[hit]]]:
            best[groups[hit]] = hit
    count = 0
    for group in range(len(groups)):
        if totals[group] > 0.05:
            best[count], totals[count] = best[group], totals[group]
            count += 1
    return best[:count], totals[:count]
