"""The scan statistic: the stretch of positions that holds the most surprising number of sites."""

import math

import numpy as np

from ..runtime.arrays import Floats, Integers
from ..runtime.kernels import kernel
from .site_positions import UniformModel

SCALE_STEP = 2  # each window is this many times the last, from one base up to half the span


@kernel
def densest_window(positions: Integers, null: UniformModel, size: int) -> tuple[float, int, int]:
    """Of windows that start at one of these sorted positions: the best's excess, first row and number of rows.

    The excess is a binomial log likelihood ratio, and leaves out the site that opens the window.
    """
    cumulative, others = null.cumulative, len(positions) - 1
    best, best_row, best_count, end = 0.0, 0, 1, 0
    for row in range(len(positions)):
        while end < len(positions) and positions[end] < positions[row] + size:
            end += 1
        start = positions[row] - null.first
        chance = max(cumulative[min(start + size, len(cumulative) - 1)] - cumulative[start], 1e-12)
        inside, expected = end - row - 1, others * chance
        # Pearson's statistic is never less than the excess, and needs no logarithm.
        if inside > expected and chance < 1 and (inside - expected) ** 2 > best * expected * (1 - chance):
            excess = inside * math.log(inside / expected)
            if inside < others:
                excess += (others - inside) * math.log((others - inside) / (others - expected))
            if excess > best:
                best, best_row, best_count = excess, row, end - row
    return best, best_row, best_count


@kernel
def scan(positions: Integers, null: UniformModel) -> tuple[float, float]:
    """The largest excess at any scale, and ln of an upper bound on its p-value."""
    best, scales, size = 0.0, 0, 1
    while 2 * size < len(null.cumulative):
        best = max(best, densest_window(positions, null, size)[0])
        scales, size = scales + 1, size * SCALE_STEP
    return best, math.log(max(1, scales * len(positions))) - best  # Chernoff's bound, for every window


@kernel
def scan_rows(rows: Integers, null: UniformModel) -> Floats:
    """The largest excess of each row of sorted positions."""
    excesses = np.empty(len(rows))
    for row in range(len(rows)):
        excesses[row] = scan(rows[row], null)[0]
    return excesses
