"""A set of aligned sites, the columns that they agree on, and its maximum a posteriori (MAP) score.

The score, after Liu, Neuwald and Lawrence (1995), is the Dirichlet-multinomial likelihood ratio of the active columns
times the prior of the sites' places. A motif may be two blocks, *split* by a gap that varies over `gap_range` bases.
"""

import math
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.alphabet import UNKNOWN
from ...core.method import Candidate
from ...core.motif import Detail, Motif, Spacer
from ...core.parameters import Spec, parameter
from ...core.sequences import SequenceSet
from ...runtime.arrays import Flags, Floats, Integers
from ...runtime.kernels import kernel
from .padded_sequences import PaddedSequences

# A site is a row: its segment, the position of its first column, +1 or -1, and the extra bases at the split.
SEGMENT, FIVE_PRIME, STRAND, EXTRA_GAP = range(4)
NARROWEST = 5
PSEUDOCOUNT = 0.3
# The prior weight of a segment having 0, 1, 2, ... sites. The segments themselves soon outweigh it.
COPY_PRIOR = np.array([0.6, 1.0, 0.5, 0.25, 0.12, 0.06, 0.03, 0.015, 0.008])
# Nats: the prior cost of an active column, of opening a run of inactive ones, and of each further one in that run.
COLUMN_COST = 0.6
GAP_OPENING = 1.5
GAP_EXTENSION = 0.3
_MARGIN = 8  # columns on each side that may join the motif in one step
_SPECIAL_FORM_COST = 2.0  # for a palindrome or a split


def longest_parameter() -> Any:
    """The field that limits an alignment's width."""
    return parameter(24, Spec("Longest motif", "The width is chosen up to this, gaps included.", int, 6, 30))


class SiteAlignment(NamedTuple):
    sites: Integers  # (sites, 4), sorted by segment
    active: Flags  # the columns that have bases of their own; the others follow the background
    split: int = 0  # the first column of the second block
    gap_range: int = 0  # the most extra bases at the split; 0 for one block
    palindrome: bool = False  # whether it is its own reverse complement
    score: float = -math.inf  # nats

    def widened(self, before: int, after: int) -> "SiteAlignment":
        """With this many more active columns at each end."""
        sites = self.sites.copy()
        sites[:, FIVE_PRIME] -= before * sites[:, STRAND]
        active = np.concatenate([np.ones(before, dtype=bool), self.active, np.ones(after, dtype=bool)])
        return self._replace(sites=sites, active=active, split=self.split + before)


def choose_columns(padded: PaddedSequences, alignment: SiteAlignment, longest: int) -> SiteAlignment:
    """The same sites, scored with their best columns. This shifts the phase and chooses the width."""
    sites, active, split, gap_range, palindrome, _ = alignment
    counts, surprisal = count_columns(padded, sites, -_MARGIN, len(active) + _MARGIN, split)
    gains = column_gains(counts, surprisal, palindrome)
    value, start, active = best_columns(gains, longest, split + _MARGIN if gap_range else 0, palindrome)
    sites = sites.copy()
    sites[:, FIVE_PRIME] += (start - _MARGIN) * sites[:, STRAND]
    value += placement_score(sites, padded.site_places, gap_range)
    if palindrome or gap_range:  # either strand of a palindrome is the same site
        value += palindrome * len(sites) * math.log(2) - _SPECIAL_FORM_COST
    return SiteAlignment(sites, active, split + _MARGIN - start, gap_range, palindrome, value)


def as_palindrome(padded: PaddedSequences, alignment: SiteAlignment, longest: int) -> SiteAlignment:
    """One block, folded about the axis that suits its sites best."""
    folded = alignment._replace(palindrome=True)
    axes = [folded.widened(extra, 0) for extra in range(6)] + [
        folded.widened(0, extra) for extra in range(1, 6)
    ]
    return max((choose_columns(padded, each, longest) for each in axes), key=lambda each: each.score)


def to_candidate(
    padded: PaddedSequences, sequences: SequenceSet, alignment: SiteAlignment
) -> Candidate | None:
    """None if fewer than two sites lie wholly on known bases."""
    rows, active, split = alignment.sites, alignment.active, alignment.split
    widths = len(active) + rows[:, EXTRA_GAP]
    lefts = np.where(rows[:, STRAND] > 0, rows[:, FIVE_PRIME], rows[:, FIVE_PRIME] - widths + 1)
    whole = padded.clear_run[lefts] >= widths
    if whole.sum() < 2:
        return None
    extra_gaps = rows[whole, EXTRA_GAP]
    sites = padded.to_sites(sequences, lefts[whole], widths[whole], rows[whole, STRAND])
    like = Motif(np.zeros((len(active) + extra_gaps[0], 4)))
    if extra_gaps.min() < extra_gaps.max():
        start, end = int(np.flatnonzero(active[:split])[-1]) + 1, split + int(active[split:].argmax())
        like = Motif(np.zeros((len(active), 4)), (Spacer(start, end - start, (1.0,)),))
        sites = replace(sites, spacer_lengths=(end - start + extra_gaps)[:, None])
    motif = sites.to_motif(sequences, like)
    return Candidate(replace(motif, details=(Detail("MAP score", f"{alignment.score:.1f}"),)), sites)


@kernel
def count_columns(
    padded: PaddedSequences, sites: Integers, first: int, last: int, split: int
) -> tuple[Floats, Floats]:
    """The base counts and the summed surprisal of the sites' columns [first, last)."""
    counts, surprisal = np.zeros((last - first, 4)), np.zeros(last - first)
    for row in range(len(sites)):
        five_prime, strand, extra_gap = sites[row, FIVE_PRIME], sites[row, STRAND], sites[row, EXTRA_GAP]
        for column in range(first, last):
            position = five_prime + strand * (column + extra_gap * (column >= split))
            base = padded.codes[position]
            if base != UNKNOWN:
                counts[column - first, base if strand > 0 else 3 - base] += 1
                surprisal[column - first] += padded.surprisal[position]
    return counts, surprisal


@kernel
def column_gains(counts: Floats, surprisal: Floats, palindrome: bool) -> Floats:
    """ln of each column's Dirichlet-multinomial chance over its chance without a motif."""
    gains = np.empty(len(counts))
    empty = 4 * math.lgamma(PSEUDOCOUNT) - math.lgamma(4 * PSEUDOCOUNT)
    for column in range(len(counts)):
        gain, total = surprisal[column] + palindrome * surprisal[-1 - column] - empty, 0.0
        for base in range(4):
            count = counts[column, base] + palindrome * counts[-1 - column, 3 - base] + PSEUDOCOUNT
            gain += math.lgamma(count)
            total += count
        gains[column] = (gain - math.lgamma(total)) / (1 + palindrome)
    return gains


@kernel
def best_columns(gains: Floats, longest: int, split: int, centred: bool) -> tuple[float, int, Flags]:
    """The value, the start and the active columns of the best span. It straddles `split`, unless that is 0."""
    best, best_start, best_end = -np.inf, 0, 1
    for start in range(split if split else len(gains)):
        inner, in_gap = gains[start] - COLUMN_COST, False
        for last in range(start + 1, min(len(gains), start + longest)):
            value = inner + gains[last] - COLUMN_COST
            fits = last >= max(split, start + NARROWEST - 1)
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
def placement_score(sites: Integers, site_places: Floats, gap_range: int) -> float:
    """ln of the prior chance of the sites' number in each segment, their places and their gaps."""
    copies, extra_gaps = np.zeros(len(site_places), dtype=np.int64), np.ones(gap_range + 1)
    score = 0.0
    for row in range(len(sites)):
        segment, extra_gap = sites[row, SEGMENT], sites[row, EXTRA_GAP]
        copies[segment] += 1
        score += math.log(
            copies[segment] / site_places[segment] * extra_gaps[extra_gap] / (row + gap_range + 1)
        )
        extra_gaps[extra_gap] += 1
    weights, total = COPY_PRIOR.copy(), COPY_PRIOR.sum()
    for segment in range(len(site_places)):
        number = min(copies[segment], len(weights) - 1)
        score += math.log(weights[number] / (total + segment))
        weights[number] += 1
    return score


@kernel
def predictive(counts: Floats, palindrome: bool) -> Floats:
    """(columns, 4): the chance of each base in one more site."""
    chances = np.empty((len(counts), 4), dtype=np.float32)
    for column in range(len(counts)):
        total = 0.0
        for base in range(4):
            chances[column, base] = (
                counts[column, base] + palindrome * counts[-1 - column, 3 - base] + PSEUDOCOUNT
            )
            total += chances[column, base]
        for base in range(4):
            chances[column, base] /= total
    return chances


@kernel
def block_odds(
    padded: PaddedSequences, start: int, chances: Floats, active: Flags, strand: int, odds: Floats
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
            codes, inverse_chances = padded.codes[first:], padded.inverse_chances[first:]
            for place in range(len(odds)):  # choices, not a look-up, so that the compiler can use vectors
                code = codes[place]
                early = c if code & 1 else a
                late = t if code & 1 else g
                odds[place] *= (late if code & 2 else early) * inverse_chances[place]
