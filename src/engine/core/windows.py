"""The inner loops of matrix scanning: 16-bit scores of every window, a block at a time."""

import numpy as np

from .arrays import Codes, Integers, kernel

BLOCK = 4096  # windows at a time: their bases and scores stay in the first-level cache
NO_WINDOW = -32768  # the score of a window that holds an unknown base or runs past its sequence
_GROUP = 64


@kernel
def score_block(codes: Codes, clear_run: Codes, start: int, matrix: Integers, scores: Integers) -> None:
    """For kernels: fill `scores` (int16) for the windows from `start` on. `matrix` is (width, 4) int16.

    A base picks its score by comparisons, not by an index, so that the compiler can do 16 or 32 at once.
    """
    width = len(matrix)
    count = max(0, min(len(scores), len(codes) - width + 1 - start))
    for index in range(len(scores)):
        scores[index] = 0
    for column in range(width):
        a, c, g, t = matrix[column, 0], matrix[column, 1], matrix[column, 2], matrix[column, 3]
        if a or c or g or t:
            bases = codes[start + column : start + column + count]
            for index in range(len(bases)):
                base = bases[index]
                scores[index] += (c if base == 1 else a) if base < 2 else (t if base == 3 else g)
    runs = clear_run[start : start + len(scores)]
    needed = np.uint8(width)
    for index in range(len(runs)):
        scores[index] = scores[index] if runs[index] >= needed else np.int16(NO_WINDOW)


@kernel
def highest(scores: Integers) -> np.int16:
    """For kernels: the largest of some int16 scores."""
    best = np.int16(NO_WINDOW)
    for index in range(len(scores)):
        best = max(best, scores[index])
    return best


@kernel
def windows_above(codes: Codes, clear_run: Codes, matrix: Integers, least: int) -> Integers:
    """(hits, 2): the flat position and score of every window that scores `least` or more."""
    hits = np.empty((BLOCK, 2), dtype=np.int64)
    count = 0
    buffer = np.empty(BLOCK, dtype=np.int16)
    for start in range(0, len(codes), BLOCK):
        scores = buffer[: min(BLOCK, len(codes) - start)]
        score_block(codes, clear_run, start, matrix, scores)
        if count + BLOCK > len(hits):
            larger = np.empty((2 * len(hits), 2), dtype=np.int64)
            for row in range(count):
                larger[row, 0], larger[row, 1] = hits[row, 0], hits[row, 1]
            hits = larger
        count = _collect(scores, start, least, hits, count)
    return hits[:count]


@kernel
def _collect(scores: Integers, start: int, least: int, hits: Integers, count: int) -> int:
    for first in range(0, len(scores), _GROUP):
        group = scores[first : first + _GROUP]
        if highest(group) >= least:
            for index in range(len(group)):
                if group[index] >= least:
                    hits[count, 0], hits[count, 1] = start + first + index, group[index]
                    count += 1
    return count


@kernel
def best_windows(codes: Codes, clear_run: Codes, offsets: Integers, matrix: Integers) -> Integers:
    """(sequences, 2): the flat position and score of each sequence's best window, the first on a tie."""
    best = np.empty((len(offsets) - 1, 2), dtype=np.int64)
    for sequence in range(len(best)):
        best[sequence, 0], best[sequence, 1] = offsets[sequence], NO_WINDOW
    buffer = np.empty(BLOCK, dtype=np.int16)
    sequence = 0
    for start in range(0, len(codes), BLOCK):
        end = min(start + BLOCK, len(codes))
        score_block(codes, clear_run, start, matrix, buffer[: end - start])
        while sequence < len(best) and offsets[sequence] < end:
            first = max(start, offsets[sequence])
            scores = buffer[first - start : min(end, offsets[sequence + 1]) - start]
            top = highest(scores)
            if top > best[sequence, 1]:
                index = 0
                while scores[index] != top:
                    index += 1
                best[sequence, 0], best[sequence, 1] = first + index, top
            if offsets[sequence + 1] > end:
                break
            sequence += 1
    return best
