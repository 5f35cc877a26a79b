"""The inner loops of matrix scanning: 16-bit scores of every window, two columns a step, a block at a time."""

from typing import NamedTuple

import numpy as np

from .arrays import Codes, Integers
from .bits import count_bits
from .kernels import kernel
from .vectors import CHUNK, GROUP, at_least, best_of, sum_lookups

BLOCK = 4096  # windows at a time: their bases and scores stay in the first-level cache
NO_WINDOW = -32768  # the score of a window that holds an unknown base or runs past its sequence


class _Scan(NamedTuple):
    """A matrix as look-up tables, and room for one block."""

    width: int
    tables: Codes  # the score of each of the 16 pairs of bases, for each two columns: see `sum_lookups`
    shifts: Integers  # the first of those two columns
    pairs: Codes
    scores: Integers


@kernel
def windows_above(codes: Codes, clear_run: Codes, matrix: Integers, least: int) -> Integers:
    """(hits, 2): the flat position and score of every window that scores `least` or more.

    `matrix` is (width, 4) int16.
    """
    scan, hits, count = _prepare(matrix), np.empty(2 * BLOCK, dtype=np.int64), 0
    least = max(least, NO_WINDOW + 1)
    for start in range(0, len(codes) if least < -NO_WINDOW else 0, BLOCK):
        if count + 2 * BLOCK > len(hits):
            larger = np.empty(2 * len(hits), dtype=np.int64)
            for index in range(count):
                larger[index] = hits[index]
            hits = larger
        count = _collect(scan.scores, _score_block(codes, clear_run, start, scan), least, start, hits, count)
    return hits[:count].reshape(-1, 2)


@kernel
def best_windows(codes: Codes, clear_run: Codes, offsets: Integers, matrix: Integers) -> Integers:
    """(sequences, 2): the flat position and score of each sequence's best window, the first on a tie."""
    best = np.empty((len(offsets) - 1, 2), dtype=np.int64)
    for sequence in range(len(best)):
        best[sequence, 0], best[sequence, 1] = offsets[sequence], NO_WINDOW
    scan, sequence = _prepare(matrix), 0
    scores = scan.scores
    for start in range(0, len(codes), BLOCK):
        end = start + _score_block(codes, clear_run, start, scan)
        while sequence < len(best) and offsets[sequence] < end:
            key = best_of(scores, max(offsets[sequence] - start, 0), min(offsets[sequence + 1], end) - start)
            if key >> 16 > best[sequence, 1]:
                best[sequence, 0], best[sequence, 1] = start + (~key & 0xFFFF), key >> 16
            if offsets[sequence + 1] > end:
                break
            sequence += 1
    return best


@kernel
def _prepare(matrix: Integers) -> _Scan:
    width, count, column = len(matrix), 0, 0
    tables, shifts = np.empty((width, 2, 16), dtype=np.uint8), np.empty(width, dtype=np.int64)
    while column < width:
        if matrix[column, 0] or matrix[column, 1] or matrix[column, 2] or matrix[column, 3]:
            for pair in range(16):
                score = matrix[column, pair >> 2] + (
                    matrix[column + 1, pair & 3] if column + 1 < width else 0
                )
                tables[count, 0, pair], tables[count, 1, pair] = score & 0xFF, score >> 8 & 0xFF
            shifts[count] = column
            count, column = count + 1, column + 1
        column += 1
    pairs, scores = np.zeros(BLOCK + width, dtype=np.uint8), np.zeros(BLOCK + GROUP, dtype=np.int16)
    return _Scan(width, tables[:count], shifts[:count], pairs, scores)


@kernel
def _score_block(codes: Codes, clear_run: Codes, start: int, scan: _Scan) -> int:
    """Fill `scan.scores` for the windows from `start` on, and return how many there are."""
    width, tables, shifts, pairs, scores = scan
    bases, runs = codes[start : start + len(pairs)], clear_run[start : start + BLOCK]
    for index in range(len(bases) - 1):
        pairs[index] = (bases[index] & 3) << 2 | bases[index + 1] & 3
    pairs[len(bases) - 1] = (bases[-1] & 3) << 2
    for first in range(0, len(runs), CHUNK):
        sum_lookups(pairs, tables, shifts, first, scores)
    needed = np.uint8(width)
    for index in range(len(runs)):
        scores[index] = scores[index] if runs[index] >= needed else np.int16(NO_WINDOW)
    return len(runs)


@kernel
def _collect(scores: Integers, length: int, least: int, start: int, hits: Integers, count: int) -> int:
    for first in range(0, length, GROUP):
        found = at_least(scores, first, least)
        while found:
            index = first + count_bits(~found & found - 1)
            if index < length:
                hits[count], hits[count + 1] = start + index, scores[index]
                count += 2
            found &= found - 1
    return count
