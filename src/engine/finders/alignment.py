"""A set of aligned sites, the columns that they agree on, and its maximum a posteriori (MAP) score."""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ..core.alphabet import UNKNOWN
from ..core.arrays import Flags, Floats, Integers
from ..core.kernels import kernel
from ..core.method import Candidate
from ..core.motif import Detail, Motif, Spacer
from ..core.parameters import Spec, parameter
from ..core.sequences import SequenceSet
from .terrain import Terrain

# A site is a row: its piece, the position of its first column, +1 or -1, and the extra bases at the joint.
PIECE, HEAD, STRAND, SLIP = range(4)
NARROWEST = 5
PSEUDOCOUNT = 0.3
# The prior weight of a piece having 0, 1, 2, ... sites. The pieces themselves soon outweigh it.
COPY_PRIOR = np.array([0.6, 1.0, 0.5, 0.25, 0.12, 0.06, 0.03, 0.015, 0.008])
COLUMN_COST = 0.6
GAP_OPENING = 1.5
GAP_EXTENSION = 0.3
_MARGIN = 8  # columns on each side that may join the motif in one step
_SPECIAL_FORM_COST = 2.0  # for a palindrome or a joint


def longest_parameter() -> Any:
    """The field that limits an alignment's width."""
    return parameter(24, Spec("Longest motif", "The width is chosen up to this, gaps included.", int, 6, 30))


class Alignment(NamedTuple):
    sites: Integers  # (sites, 4), sorted by piece
    active: Flags  # the columns that have bases of their own; the others follow the background
    joint: int = 0  # the first column of the second block
    slack: int = 0  # the most extra bases at the joint; 0 for one block
    mirrored: bool = False  # whether it is its own reverse complement
    score: float = -math.inf  # nats

    def widened(self, before: int, after: int) -> "Alignment":
        """With this many more active columns at each end."""
        sites = self.sites.copy()
        sites[:, HEAD] -= before * sites[:, STRAND]
        active = np.concatenate([np.ones(before, dtype=bool), self.active, np.ones(after, dtype=bool)])
        return self._replace(sites=sites, active=active, joint=self.joint + before)


def reframe(terrain: Terrain, alignment: Alignment, longest: int) -> Alignment:
    """The same sites, scored with their best columns. This shifts the phase and chooses the width."""
    sites, active, joint, slack, mirrored, _ = alignment
    counts, surprise = tally(terrain, sites, -_MARGIN, len(active) + _MARGIN, joint)
    gains = column_gains(counts, surprise, mirrored)
    value, start, active = best_columns(gains, longest, joint + _MARGIN if slack else 0, mirrored)
    sites = sites.copy()
    sites[:, HEAD] += (start - _MARGIN) * sites[:, STRAND]
    value += placement_score(sites, terrain.room, slack)
    if mirrored or slack:  # either strand of a palindrome is the same site
        value += mirrored * len(sites) * math.log(2) - _SPECIAL_FORM_COST
    return Alignment(sites, active, joint + _MARGIN - start, slack, mirrored, value)


def as_palindrome(terrain: Terrain, alignment: Alignment, longest: int) -> Alignment:
    """One block, folded about the axis that suits its sites best."""
    folded = alignment._replace(mirrored=True)
    axes = [folded.widened(extra, 0) for extra in range(6)] + [
        folded.widened(0, extra) for extra in range(1, 6)
    ]
    return max((reframe(terrain, each, longest) for each in axes), key=lambda each: each.score)


def to_candidate(terrain: Terrain, sequences: SequenceSet, alignment: Alignment) -> Candidate | None:
    """None if fewer than two sites lie wholly on known bases."""
    rows, active, joint = alignment.sites, alignment.active, alignment.joint
    widths = len(active) + rows[:, SLIP]
    lefts = np.where(rows[:, STRAND] > 0, rows[:, HEAD], rows[:, HEAD] - widths + 1)
    whole = terrain.clear_run[lefts] >= widths
    if whole.sum() < 2:
        return None
    slips = rows[whole, SLIP]
    sites = terrain.to_sites(sequences, lefts[whole], widths[whole], rows[whole, STRAND])
    like = Motif(np.zeros((len(active) + slips[0], 4)))
    if slips.min() < slips.max():
        start, end = int(np.flatnonzero(active[:joint])[-1]) + 1, joint + int(active[joint:].argmax())
        like = Motif(np.zeros((len(active), 4)), (Spacer(start, end - start, (1.0,)),))
        sites = replace(sites, spacer_lengths=(end - start + slips)[:, None])
    motif = sites.to_motif(sequences, like)
    return Candidate(replace(motif, details=(Detail("MAP score", f"{alignment.score:.1f}"),)), sites)


@kernel
def tally(terrain: Terrain, sites: Integers, first: int, last: int, joint: int) -> tuple[Floats, Floats]:
    """The base counts and the summed surprise of the sites' columns [first, last)."""
    counts, surprise = np.zeros((last - first, 4)), np.zeros(last - first)
    for row in range(len(sites)):
        head, strand, slip = sites[row, HEAD], sites[row, STRAND], sites[row, SLIP]
        for column in range(first, last):
            position = head + strand * (column + slip * (column >= joint))
            base = terrain.codes[position]
            if base != UNKNOWN:
                counts[column - first, base if strand > 0 else 3 - base] += 1
                surprise[column - first] += terrain.surprise[position]
    return counts, surprise


@kernel
def column_gains(counts: Floats, surprise: Floats, mirrored: bool) -> Floats:
    """ln of each column's Dirichlet-multinomial chance over its chance without a motif."""
    gains = np.empty(len(counts))
    empty = 4 * math.lgamma(PSEUDOCOUNT) - math.lgamma(4 * PSEUDOCOUNT)
    for column in range(len(counts)):
        gain, total = surprise[column] + mirrored * surprise[-1 - column] - empty, 0.0
        for base in range(4):
            count = counts[column, base] + mirrored * counts[-1 - column, 3 - base] + PSEUDOCOUNT
            gain += math.lgamma(count)
            total += count
        gains[column] = (gain - math.lgamma(total)) / (1 + mirrored)
    return gains


@kernel
def best_columns(gains: Floats, longest: int, joint: int, centred: bool) -> tuple[float, int, Flags]:
    """The value, the start and the active columns of the best span. It straddles `joint`, unless that is 0."""
    best, best_start, best_end = -np.inf, 0, 1
    for start in range(joint if joint else len(gains)):
        inner, in_gap = gains[start] - COLUMN_COST, False
        for last in range(start + 1, min(len(gains), start + longest)):
            value = inner + gains[last] - COLUMN_COST
            fits = last >= max(joint, start + NARROWEST - 1)
            if value > best and fits and (not centred or start + last + 1 == len(gains)):
                best, best_start, best_end = value, start, last + 1
            if gains[last] > (0 if in_gap else -GAP_OPENING / 2):
                inner, in_gap = value, False
            else:
                inner, in_gap = inner - (GAP_EXTENSION if in_gap else GAP_OPENING), True
    active = np.ones(best_end - best_start, dtype=np.bool_)
    for column in range(1, len(active) - 1):
        active[column] = gains[best_start + column] > (-GAP_OPENING / 2 if active[column - 1] else 0)
    return best, best_start, active


@kernel
def placement_score(sites: Integers, room: Floats, slack: int) -> float:
    """ln of the prior chance of the sites' number in each piece, their places and their gaps."""
    copies, slips = np.zeros(len(room), dtype=np.int64), np.ones(slack + 1)
    score = 0.0
    for row in range(len(sites)):
        piece, slip = sites[row, PIECE], sites[row, SLIP]
        copies[piece] += 1
        score += math.log(copies[piece] / room[piece] * slips[slip] / (row + slack + 1))
        slips[slip] += 1
    weights, total = COPY_PRIOR.copy(), COPY_PRIOR.sum()
    for piece in range(len(room)):
        number = min(copies[piece], len(weights) - 1)
        score += math.log(weights[number] / (total + piece))
        weights[number] += 1
    return score


@kernel
def predictive(counts: Floats, mirrored: bool) -> Floats:
    """(columns, 4): the chance of each base in one more site."""
    chances = np.empty((len(counts), 4), dtype=np.float32)
    for column in range(len(counts)):
        total = 0.0
        for base in range(4):
            chances[column, base] = (
                counts[column, base] + mirrored * counts[-1 - column, 3 - base] + PSEUDOCOUNT
            )
            total += chances[column, base]
        for base in range(4):
            chances[column, base] /= total
    return chances


@kernel
def block_odds(
    terrain: Terrain, start: int, chances: Floats, active: Flags, strand: int, odds: Floats
) -> None:
    """Fill `odds` with the block's likelihood ratio at each leftmost position from `start`."""
    for place in range(len(odds)):
        odds[place] = 1
    for column in range(len(chances)):
        if active[column]:
            a, c, g, t = chances[column, 0], chances[column, 1], chances[column, 2], chances[column, 3]
            first = start + column
            if strand < 0:
                a, c, g, t, first = t, g, c, a, start + len(chances) - 1 - column
            codes, rarity = terrain.codes[first:], terrain.rarity[first:]
            for place in range(len(odds)):  # choices, not a look-up, so that the compiler can use vectors
                code = codes[place]
                early = c if code & 1 else a
                late = t if code & 1 else g
                odds[place] *= (late if code & 2 else early) * rarity[place]
