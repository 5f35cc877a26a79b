"""One sweep of a collapsed Gibbs sampler: each piece's sites are redrawn, given the sites of all the others."""

import numpy as np

from ...core.alphabet import UNKNOWN
from ...core.arrays import Flags, Floats, Integers
from ...core.kernels import kernel
from ..alignment import COPY_PRIOR, HEAD, PIECE, SLIP, STRAND, Alignment, block_odds, predictive
from ..terrain import Terrain

LEAST_ODDS = 8.0  # a weaker window would hardly ever be drawn
_LEFT, _END, _STRAND = range(3)


def sweep(terrain: Terrain, alignment: Alignment, most_copies: int, random: np.random.Generator) -> Alignment:
    sites, active, joint, slack, mirrored, _ = alignment
    draws = random.random((len(terrain.starts), most_copies + 1))
    sites = _sweep(terrain, sites, active, joint if slack else len(active), slack, mirrored, draws)
    return alignment._replace(sites=sites)


@kernel
def _sweep(
    terrain: Terrain, old: Integers, active: Flags, joint: int, slack: int, mirrored: bool, draws: Floats
) -> Integers:
    pieces, most_copies, width = len(draws), draws.shape[1] - 1, len(active)
    counts, slips, weights = np.zeros((width, 4)), np.ones(slack + 1), COPY_PRIOR.copy()
    copies, longest = np.zeros(pieces, dtype=np.int64), 0
    for row in range(len(old)):
        _count(terrain, old[row], joint, 1.0, counts, slips)
        copies[old[row, PIECE]] += 1
    for piece in range(pieces):
        weights[min(copies[piece], most_copies)] += 1
        longest = max(longest, terrain.ends[piece] - terrain.starts[piece])
    windows = np.empty((2 * longest * (slack + 1), 3), dtype=np.int64)
    odds, blocks = np.empty(len(windows)), np.ones((4, longest), dtype=np.float32)
    new = np.empty((pieces * most_copies, 4), dtype=np.int64)
    read = written = 0
    for piece in range(pieces):
        for row in range(read, read + copies[piece]):
            _count(terrain, old[row], joint, -1.0, counts, slips)
        read += copies[piece]
        weights[min(copies[piece], most_copies)] -= 1
        chances = predictive(counts, mirrored)
        found = _list_windows(terrain, piece, chances, active, joint, slips, blocks, windows, odds)
        chosen = draw_sites(windows[:found], odds[:found], weights, draws[piece])
        for index in chosen:
            left, end, strand = windows[index, _LEFT], windows[index, _END], windows[index, _STRAND]
            new[written, PIECE], new[written, HEAD] = piece, left if strand > 0 else end - 1
            new[written, STRAND], new[written, SLIP] = strand, end - left - width
            _count(terrain, new[written], joint, 1.0, counts, slips)
            written += 1
        weights[len(chosen)] += 1
    return new[:written]


@kernel
def _count(
    terrain: Terrain, site: Integers, joint: int, weight: float, counts: Floats, slips: Floats
) -> None:
    slips[site[SLIP]] += weight
    for column in range(len(counts)):
        base = terrain.codes[site[HEAD] + site[STRAND] * (column + site[SLIP] * (column >= joint))]
        if base != UNKNOWN:
            counts[column, base if site[STRAND] > 0 else 3 - base] += weight


@kernel
def _list_windows(
    terrain: Terrain,
    piece: int,
    chances: Floats,
    active: Flags,
    joint: int,
    slips: Floats,
    blocks: Floats,
    windows: Integers,
    odds: Floats,
) -> int:
    """Fill in the piece's likely windows from the left, with their odds over its room. Returns how many."""
    start, width, slack = terrain.starts[piece], len(active), len(slips) - 1
    length = terrain.ends[piece] - start
    if length < width:
        return 0
    for side in range(terrain.strands):  # rows 0 and 1 hold the first block, 2 and 3 the second
        strand = 1 - 2 * side
        block_odds(
            terrain, start, chances[:joint], active[:joint], strand, blocks[side, : length - joint + 1]
        )
        if slack:
            second = blocks[2 + side, : length - width + joint + 1]
            block_odds(terrain, start, chances[joint:], active[joint:], strand, second)
    found, scale = 0, 1 / (slips.sum() * terrain.room[piece])
    forward, backward = blocks[0], blocks[terrain.strands - 1]
    for place in range(length - width + 1):
        if not slack and max(forward[place], backward[place]) < LEAST_ODDS:
            continue
        for slip in range(min(slack, length - width - place) + 1):
            for side in range(terrain.strands):
                if side:
                    ratio = blocks[3, place] * backward[place + width - joint + slip]
                else:
                    ratio = forward[place] * (blocks[2, place + joint + slip] if slack else 1)
                if ratio >= LEAST_ODDS and terrain.clear_run[start + place] >= width + slip:
                    windows[found, _LEFT], windows[found, _END] = start + place, start + place + width + slip
                    windows[found, _STRAND], odds[found] = (
                        1 - 2 * side,
                        min(ratio, 1e30) * slips[slip] * scale,
                    )
                    found += 1
    return found


@kernel
def draw_sites(windows: Integers, odds: Floats, weights: Floats, draws: Floats) -> Integers:
    """Draw k < len(draws) windows that do not overlap, with a chance of weights[k] × k! × their odds."""
    size, most = len(odds), len(draws) - 1
    following = np.empty(size, dtype=np.int64)
    sums = np.zeros((size + 1, most + 1))  # over every choice of k windows from this one on
    sums[size, 0] = 1
    for index in range(size - 1, -1, -1):
        after = index + 1
        while after < size and windows[after, _LEFT] < windows[index, _END]:
            after += 1
        following[index], sums[index, 0] = after, 1
        for copies in range(1, most + 1):
            sums[index, copies] = sums[index + 1, copies] + odds[index] * sums[after, copies - 1]
    cumulative, total, orders = np.empty(most + 1), 0.0, 1.0
    for copies in range(most + 1):
        total += weights[copies] * orders * sums[0, copies]
        cumulative[copies], orders = total, orders * (copies + 1)
    number = 0
    while cumulative[number] < draws[0] * total:
        number += 1
    chosen, index = np.empty(number, dtype=np.int64), 0
    for done in range(number):
        ticket = draws[done + 1] * sums[index, number - done]
        while sums[index + 1, number - done] > ticket:
            index += 1
        chosen[done], index = index, following[index]
    return chosen
