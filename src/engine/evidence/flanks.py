"""What lies around a fit's sites: faintly conserved flanks, or a second block too far off for its window."""

import numpy as np

from ..core.alphabet import word_bases
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable, count_bases
from ..core.statistics import poisson_excess
from ..runtime.arrays import Codes, Floats, Integers
from ..runtime.kernels import kernel
from .em_steps import NullScoredStrands

_LONGEST_FLANK = 4
# A flank column must gain this much for each site, and more than chance gives a column.
_LEAST_NATS, _CHANCE_NATS = 0.08, 2.5
BLOCK = 4
LONGEST_GAP = 20
_MOST_SITES = 400
_LEAST_EXCESS = 7.5  # about what chance reaches over all words and gaps


def conserved_flanks(
    sites: SiteTable, sequences: SequenceSet, frequencies: Floats, palindrome: bool
) -> tuple[int, int]:
    """How many columns before and after the sites are still biased.

    This is judged against plain base frequencies, as a logo is.
    The null model takes the A and T that often flank a site for
    the start of a run, which is right for the evidence, but they are still part of what the protein binds.
    """
    outwards = np.arange(_LONGEST_FLANK)
    before = count_bases(sites.read(sequences, -1 - outwards))
    after = count_bases(sites.read(sequences, (sites.end - sites.start)[:, None] + outwards))
    if palindrome:
        before, after = before + after[:, ::-1], after + before[:, ::-1]
    reaches = []
    for counts in (before, after):
        totals = counts.sum(axis=1)
        gains = (
            counts * np.log(np.maximum(counts, 1e-9) / np.outer(np.maximum(totals, 1), frequencies))
        ).sum(axis=1)
        reaches.append(int(np.cumsum([0, *(gains - _LEAST_NATS * totals - _CHANCE_NATS)]).argmax()))
    return reaches[0], reaches[1]


def second_block(
    strands: NullScoredStrands, sites: Integers, width: int, chances: Floats
) -> tuple[Codes, int, bool] | None:
    """The word most in excess near these sites, its gap from them give or take one, and whether it follows them."""
    sites = sites[:_MOST_SITES]
    counts = _count_neighbours(strands.codes, strands.clear_run, sites, width)
    excess = poisson_excess(counts, 3 * chances * len(sites))
    side, gap, word = np.unravel_index(excess.argmax(), excess.shape)
    return (word_bases(int(word), BLOCK), int(gap) + 1, bool(side)) if excess.max() >= _LEAST_EXCESS else None


@kernel
def _count_neighbours(codes: Codes, clear_run: Codes, sites: Integers, width: int) -> Floats:
    """(before or after, gap − 1, word): how many of the sites have the word at that gap, give or take one."""
    counts = np.zeros((2, LONGEST_GAP, 4**BLOCK))
    for site in sites:
        for side in range(2):
            earlier = latest = -1
            for gap in range(LONGEST_GAP + 2):
                first, word = site if side else site - gap - BLOCK, -1
                if first >= 0 and clear_run[first] >= width + gap + BLOCK:
                    start, word = first + width + gap if side else first, 0
                    for position in range(start, start + BLOCK):
                        word = 4 * word + codes[position]
                if gap >= 2:
                    counts[side, gap - 2, earlier] += earlier >= 0
                    counts[side, gap - 2, latest] += latest >= 0 and latest != earlier
                    counts[side, gap - 2, word] += word >= 0 and word != earlier and word != latest
                earlier, latest = latest, word
    return counts
