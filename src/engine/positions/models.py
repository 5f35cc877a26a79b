"""Maximum likelihood fits of the normal model, and of its mixture with the uniform one.

The normal is cut to each site's own sequence and renormalised there. Log likelihoods are relative to the uniform
model's, in which a site is equally likely anywhere in its own sequence.
"""

import math

import numpy as np

from ..runtime.arrays import Floats, Integers
from ..runtime.kernels import kernel
from .scan_statistic import SCALE_STEP, densest_window
from .site_positions import SitePositions, UniformModel

SMALLEST_SD = 1.0
WIDEST_SD = 0.25  # of the span: a wider normal is just the uniform model again
OUT_OF_REACH = 1e-12  # a sequence with less of the normal's mass than this is uniform
# The columns of a fit.
NORMAL_RATIO, NORMAL_MEAN, NORMAL_SD, MIXTURE_RATIO, MIXTURE_MEAN, MIXTURE_SD, UNIFORM_SHARE = range(7)
COLUMNS = 7


@kernel
def normal_ratios(placed: SitePositions, mean: float, sd: float, ratios: Floats) -> None:
    """Fill `ratios` with each site's chance under the normal model, over its chance under the uniform one."""
    positions, lowest, highest = placed
    inverse = 1 / (sd * math.sqrt(2))
    scale = floor = 0.0
    for row in range(len(positions)):
        if row == 0 or lowest[row] != lowest[row - 1] or highest[row] != highest[row - 1]:
            mass = (
                math.erf((highest[row] + 0.5 - mean) * inverse)
                - math.erf((lowest[row] - 0.5 - mean) * inverse)
            ) / 2
            floor = OUT_OF_REACH / (mass + OUT_OF_REACH)
            scale = (highest[row] - lowest[row] + 1) * inverse / math.sqrt(math.pi) / (mass + OUT_OF_REACH)
        square = ((positions[row] - mean) * inverse) ** 2
        ratios[row] = floor + (scale * math.exp(-square) if square < 60 else 0.0)


@kernel
def best_mixture(ratios: Floats, is_mixed: bool, share: float) -> tuple[float, float]:
    """The log likelihood ratio at the best uniform share, and that share, by Newton's method from a guess."""
    share = min(max(share, 0.01), 0.99) if is_mixed else 0.0
    low, high = 0.0, 1.0
    for _ in range(30 if is_mixed else 0):
        slope = curvature = 0.0
        for ratio in ratios:
            term = (1 - ratio) / (share + (1 - share) * ratio)
            slope, curvature = slope + term, curvature + term * term
        low, high = (share, high) if slope > 0 else (low, share)
        stepped = share + slope / (curvature + 1e-12)
        stepped = (
            stepped if low < stepped < high else (low + 7 * high) / 8 if slope > 0 else (7 * low + high) / 8
        )
        share, gain = stepped, abs(slope * (stepped - share))
        if gain < 1e-3:
            break
    total, product = 0.0, 1.0
    for ratio in ratios:
        product *= share + (1 - share) * ratio
        if not 1e-200 < product < 1e200:
            total, product = total + math.log(product), 1.0
    return total + math.log(product), share


@kernel
def _climb(
    placed: SitePositions, null: UniformModel, is_mixed: bool, point: Floats, finest: float, ratios: Floats
) -> None:
    """A compass search. `point` is the log likelihood ratio, mean, sd and uniform share, going in and coming out."""
    span = len(null.cumulative) - 1
    step, direction, failures = 0.4, 0, 0
    while step >= finest:
        sign = 1 if direction < 2 else -1
        mean, sd = point[1], point[2]
        if direction % 2:
            sd = min(max(sd * math.exp(sign * step), SMALLEST_SD), max(WIDEST_SD * span, SMALLEST_SD))
        else:
            mean = min(max(mean + sign * step * sd, null.first), null.first + span - 1)
        ratio, share = -np.inf, 0.0
        if mean != point[1] or sd != point[2]:
            normal_ratios(placed, mean, sd, ratios)
            ratio, share = best_mixture(ratios, is_mixed, point[3])
        if ratio > point[0] + 1e-4:
            point[0], point[1], point[2], point[3], failures = ratio, mean, sd, share, 0
        else:
            direction, failures = (direction + 1) % 4, failures + 1
            if failures == 4:
                step, failures = step / 3, 0


@kernel
def fit_models(placed: SitePositions, null: UniformModel, climbs: int, finest: float, fit: Floats) -> None:
    """Fill the columns of `fit` for sorted placed. The mixture climbs from the best few of the densest windows."""
    positions, span = placed.positions, len(null.cumulative) - 1
    ratios = np.empty(len(positions))
    starts = np.zeros((34, 4))
    count, size = 1, 1
    _moments(positions, span, starts[0])
    while size < 2 * span and count < len(starts):
        _, row, rows = densest_window(positions, null, size)
        _moments(positions[row : row + rows], span, starts[count])
        if starts[count, 1] != starts[count - 1, 1] or starts[count, 2] != starts[count - 1, 2]:
            count += 1
        size *= SCALE_STEP

    normal_ratios(placed, starts[0, 1], starts[0, 2], ratios)
    starts[0, 0], starts[0, 3] = best_mixture(ratios, False, 0.0)
    _climb(placed, null, False, starts[0], finest, ratios)
    fit[NORMAL_RATIO], fit[NORMAL_MEAN], fit[NORMAL_SD] = starts[0, 0], starts[0, 1], starts[0, 2]
    # Both other models are mixtures too, so it is at least as likely as either.
    fit[MIXTURE_RATIO], fit[UNIFORM_SHARE] = max(starts[0, 0], 0.0), 0.0 if starts[0, 0] > 0 else 1.0
    fit[MIXTURE_MEAN], fit[MIXTURE_SD] = starts[0, 1], starts[0, 2]

    for start in range(count):
        normal_ratios(placed, starts[start, 1], starts[start, 2], ratios)
        starts[start, 0], starts[start, 3] = best_mixture(ratios, True, 0.8)
    for _ in range(min(climbs, count)):
        best = 0
        for start in range(count):
            best = start if starts[start, 0] > starts[best, 0] else best
        point = starts[best]
        _climb(placed, null, True, point, finest, ratios)
        if point[0] > fit[MIXTURE_RATIO]:
            fit[MIXTURE_RATIO], fit[MIXTURE_MEAN], fit[MIXTURE_SD], fit[UNIFORM_SHARE] = (
                point[0],
                point[1],
                point[2],
                point[3],
            )
        point[0] = -np.inf


@kernel
def _moments(positions: Integers, span: int, point: Floats) -> None:
    total = squares = 0.0
    for position in positions:
        total, squares = total + position, squares + float(position) ** 2
    point[1] = total / len(positions)
    sd = math.sqrt(max(squares / len(positions) - point[1] ** 2, 0.0))
    point[2] = max(min(sd, WIDEST_SD * span), SMALLEST_SD)
