"""Sites are added and dropped one at a time, whenever that raises the MAP score."""

import numpy as np

from ...core.arrays import Flags, Integers
from ...core.kernels import kernel
from ..alignment import (
    COPY_PRIOR,
    HEAD,
    PIECE,
    PSEUDOCOUNT,
    STRAND,
    Alignment,
    block_odds,
    predictive,
    reframe,
    tally,
)
from ..terrain import PADDING, Terrain

_LEAST_ODDS = 30.0
_PASSES = 2
# A young alignment predicts its missing sites poorly, so at first it takes sites that cost a little.
_LENIENT_ROUNDS = 3
_LENIENT_ODDS = 0.15


def grow(terrain: Terrain, seed: Alignment, longest: int, rounds: int) -> Alignment:
    """Choose the sites and the columns in turn, until the score stops rising."""
    state = best = seed
    for done in range(rounds):
        is_lenient = done < _LENIENT_ROUNDS
        windows = _ranked_windows(terrain, state)
        least = _LENIENT_ODDS if is_lenient else 1.0
        chosen = choose_sites(terrain, windows, state.active, state.mirrored, len(state.sites), least)
        if chosen.sum() < 2:
            break
        state = reframe(terrain, state._replace(sites=windows[chosen]), longest)
        if state.score > best.score + 1e-6:
            best = state
        elif not is_lenient:
            break
    return best


def _ranked_windows(terrain: Terrain, alignment: Alignment) -> Integers:
    """The windows that could join the alignment, as site rows, best first."""
    width = len(alignment.active)
    chances = predictive(tally(terrain, alignment.sites, 0, width, 0)[0], alignment.mirrored)
    odds = np.empty(
        (1 if alignment.mirrored else terrain.strands, len(terrain.codes) - PADDING), dtype=np.float32
    )
    for side, row in enumerate(odds):
        block_odds(terrain, 0, chances, alignment.active, 1 - 2 * side, row)
    hits = np.flatnonzero(odds >= _LEAST_ODDS)
    hits = hits[terrain.clear_run[hits % odds.shape[1]] >= width]
    hits = hits[np.argsort(-odds.ravel()[hits], kind="stable")[: 4 * len(alignment.sites) + 40]]
    sides, lefts = np.divmod(hits, odds.shape[1])
    windows = np.zeros((len(hits), 4), dtype=np.int64)
    windows[:, PIECE], windows[:, HEAD] = terrain.pieces_at(lefts), lefts + sides * (width - 1)
    windows[:, STRAND] = 1 - 2 * sides
    return windows


@kernel
def choose_sites(
    terrain: Terrain, windows: Integers, active: Flags, mirrored: bool, first: int, least: float
) -> Flags:
    """Begin with the `first` windows that do not overlap; then keep those whose odds exceed `least`."""
    width, most = len(active), len(COPY_PRIOR) - 1
    chosen, claimed = np.zeros(len(windows), dtype=np.bool_), np.zeros(len(terrain.codes), dtype=np.bool_)
    counts, total = np.zeros((width, 4)), 0
    copies, weights = np.zeros(len(terrain.room), dtype=np.int64), COPY_PRIOR.copy()
    weights[0] += len(copies)
    for turn in range(_PASSES + 1):
        for row in range(len(windows)):
            piece, head, strand = windows[row, PIECE], windows[row, HEAD], windows[row, STRAND]
            own = int(chosen[row])
            others = copies[piece] - own
            if not own and (claimed[head] or claimed[head + strand * (width - 1)] or others == most):
                continue
            odds = (weights[others + 1] - own) / (weights[others] - 1 + own)
            odds *= (others + 1) * (1 + mirrored) / terrain.room[piece]
            for column in range(width):
                if active[column]:
                    position = head + strand * column
                    base = terrain.codes[position] if strand > 0 else 3 - terrain.codes[position]
                    count = counts[column, base] - own + PSEUDOCOUNT
                    if mirrored:
                        opposite = terrain.codes[head + strand * (width - 1 - column)]
                        count += counts[-1 - column, 3 - base] - own * (
                            opposite + terrain.codes[position] == 3
                        )
                    odds *= (
                        count / ((total - own) * (1 + mirrored) + 4 * PSEUDOCOUNT) * terrain.rarity[position]
                    )
            wanted = odds > least if turn else total < first
            if wanted != chosen[row]:
                step = 1 if wanted else -1
                weights[copies[piece]] -= 1
                chosen[row], total, copies[piece] = wanted, total + step, copies[piece] + step
                weights[copies[piece]] += 1
                for column in range(width):
                    position = head + strand * column
                    base = terrain.codes[position] if strand > 0 else 3 - terrain.codes[position]
                    counts[column, base] += step
                    claimed[position] = wanted
    return chosen
