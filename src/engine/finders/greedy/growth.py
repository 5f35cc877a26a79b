"""Sites are added and dropped one at a time, whenever that raises the MAP score."""

import numpy as np

from ...runtime.arrays import Flags, Integers
from ...runtime.kernels import kernel
from ..shared.padded_sequences import PADDING, PaddedSequences
from ..shared.site_alignment import (
    COPY_PRIOR,
    FIVE_PRIME,
    PSEUDOCOUNT,
    SEGMENT,
    STRAND,
    SiteAlignment,
    block_odds,
    choose_columns,
    count_columns,
    predictive,
)

_LEAST_ODDS = 30.0
_PASSES = 2
# An alignment of few sites predicts the missing ones poorly, so the first rounds take sites that lower the score.
_LENIENT_ROUNDS = 3
_LENIENT_ODDS = 0.15


def grow(padded: PaddedSequences, seed: SiteAlignment, longest: int, rounds: int) -> SiteAlignment:
    """Choose the sites and the columns in turn, until the score stops rising."""
    state = best = seed
    for done in range(rounds):
        is_lenient = done < _LENIENT_ROUNDS
        windows = _ranked_windows(padded, state)
        least = _LENIENT_ODDS if is_lenient else 1.0
        chosen = choose_sites(padded, windows, state.active, state.palindrome, len(state.sites), least)
        if chosen.sum() < 2:
            break
        state = choose_columns(padded, state._replace(sites=windows[chosen]), longest)
        if state.score > best.score + 1e-6:
            best = state
        elif not is_lenient:
            break
    return best


def _ranked_windows(padded: PaddedSequences, alignment: SiteAlignment) -> Integers:
    """The windows that could join the alignment, as site rows, best first."""
    width = len(alignment.active)
    chances = predictive(count_columns(padded, alignment.sites, 0, width, 0)[0], alignment.palindrome)
    odds = np.empty(
        (1 if alignment.palindrome else padded.strands, len(padded.codes) - PADDING), dtype=np.float32
    )
    for side, row in enumerate(odds):
        block_odds(padded, 0, chances, alignment.active, 1 - 2 * side, row)
    hits = np.flatnonzero(odds >= _LEAST_ODDS)
    hits = hits[padded.clear_run[hits % odds.shape[1]] >= width]
    hits = hits[np.argsort(-odds.ravel()[hits], kind="stable")[: 4 * len(alignment.sites) + 40]]
    sides, lefts = np.divmod(hits, odds.shape[1])
    windows = np.zeros((len(hits), 4), dtype=np.int64)
    windows[:, SEGMENT], windows[:, FIVE_PRIME] = padded.segments_at(lefts), lefts + sides * (width - 1)
    windows[:, STRAND] = 1 - 2 * sides
    return windows


@kernel
def choose_sites(
    padded: PaddedSequences, windows: Integers, active: Flags, palindrome: bool, first: int, least: float
) -> Flags:
    """Begin with the `first` windows that do not overlap; then keep those whose odds exceed `least`."""
    width, most = len(active), len(COPY_PRIOR) - 1
    chosen, claimed = np.zeros(len(windows), dtype=np.bool_), np.zeros(len(padded.codes), dtype=np.bool_)
    counts, total = np.zeros((width, 4)), 0
    copies, weights = np.zeros(len(padded.site_places), dtype=np.int64), COPY_PRIOR.copy()
    weights[0] += len(copies)
    for turn in range(_PASSES + 1):
        for row in range(len(windows)):
            segment, five_prime, strand = (
                windows[row, SEGMENT],
                windows[row, FIVE_PRIME],
                windows[row, STRAND],
            )
            own = int(chosen[row])
            others = copies[segment] - own
            if not own and (
                claimed[five_prime] or claimed[five_prime + strand * (width - 1)] or others == most
            ):
                continue
            odds = (weights[others + 1] - own) / (weights[others] - 1 + own)
            odds *= (others + 1) * (1 + palindrome) / padded.site_places[segment]
            for column in range(width):
                if active[column]:
                    position = five_prime + strand * column
                    base = padded.codes[position] if strand > 0 else 3 - padded.codes[position]
                    count = counts[column, base] - own + PSEUDOCOUNT
                    if palindrome:
                        opposite = padded.codes[five_prime + strand * (width - 1 - column)]
                        count += counts[-1 - column, 3 - base] - own * (
                            opposite + padded.codes[position] == 3
                        )
                    odds *= (
                        count
                        / ((total - own) * (1 + palindrome) + 4 * PSEUDOCOUNT)
                        * padded.inverse_chances[position]
                    )
            wanted = odds > least if turn else total < first
            if wanted != chosen[row]:
                step = 1 if wanted else -1
                weights[copies[segment]] -= 1
                chosen[row], total, copies[segment] = wanted, total + step, copies[segment] + step
                weights[copies[segment]] += 1
                for column in range(width):
                    position = five_prime + strand * column
                    base = padded.codes[position] if strand > 0 else 3 - padded.codes[position]
                    counts[column, base] += step
                    claimed[position] = wanted
    return chosen
