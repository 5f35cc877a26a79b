"""Where chains begin. From random sites a chain seldom finds a motif, so each begins on a frequent word."""

import numpy as np

from ...core.alphabet import reverse_complement_numbers, word_numbers
from ...core.arrays import Codes, Floats, Integers
from ...core.kernels import kernel
from ...core.statistics import poisson_excess
from ..alignment import Alignment
from ..terrain import Terrain

_HALF = 3
_LONGEST_GAP = 17
_GAP_COST = 1.5  # most motifs have no gap, and most of the words counted do
_NOISE = 0.3


def draw_starts(terrain: Terrain, count: int, longest: int, random: np.random.Generator) -> list[Alignment]:
    """The occurrences of two trinucleotides at one distance, drawn with a strong bias to those in excess."""
    halves, half_surprise = (
        word_numbers(terrain.codes, terrain.clear_run, _HALF),
        terrain.word_surprise(_HALF),
    )
    gaps = min(_LONGEST_GAP, longest - 2 * _HALF) + 1
    seen, surprise = count_spaced_words(halves, half_surprise, terrain.clear_run, gaps)
    places = seen.sum(axis=1, keepdims=True) * np.ones(16**_HALF)
    numbers, mirrors = np.arange(16**_HALF), reverse_complement_numbers(2 * _HALF)
    if terrain.strands == 2:
        seen, surprise, places = (
            (table + table[:, mirrors] * (numbers < mirrors)) * (numbers <= mirrors)
            for table in (seen, surprise, places)
        )
    gap, word = np.nonzero(seen >= 2)
    expected = places[gap, word] * np.exp(-surprise[gap, word] / seen[gap, word])
    merit = poisson_excess(seen[gap, word], expected) - _GAP_COST * (gap > 0)
    merit += (word == mirrors[word]) + _NOISE * random.gumbel(size=len(merit))

    starts: list[Alignment] = []
    taken = np.zeros(len(halves), dtype=bool)
    by_half = [np.flatnonzero(halves == half) for half in range(4**_HALF)]
    for index in np.argsort(-merit)[: 6 * count].tolist():
        width, rows = 2 * _HALF + int(gap[index]), []
        for strand, number in ((1, word[index]), (-1, mirrors[word[index]]))[: terrain.strands]:
            if strand > 0 or number != word[index]:
                lefts = by_half[number >> 2 * _HALF]
                lefts = lefts[terrain.clear_run[lefts] >= width]
                lefts = lefts[halves[lefts + width - _HALF] == number % 4**_HALF]
                heads = lefts if strand > 0 else lefts + width - 1
                rows.append(np.array([terrain.pieces_at(lefts), heads, 0 * heads + strand, 0 * heads]).T)
        sites = np.concatenate(rows)
        active = np.abs(np.arange(width) - (width - 1) / 2) > width / 2 - _HALF
        covered = sites[:, 1:2] + sites[:, 2:3] * np.flatnonzero(active)
        if taken[covered].mean() < 0.6:  # else it is an earlier start again
            taken[covered] = True
            starts.append(Alignment(sites[np.argsort(sites[:, 0], kind="stable")].copy(), active))
            if len(starts) == count:
                break
    return starts


@kernel
def count_spaced_words(
    halves: Integers, half_surprise: Floats, clear_run: Codes, gaps: int
) -> tuple[Floats, Floats]:
    """By gap and by the joined word's number: its occurrences, and their summed surprise."""
    seen, surprise = np.zeros((gaps, 16**_HALF)), np.zeros((gaps, 16**_HALF))
    for gap in range(gaps):
        for position in range(len(halves)):
            if clear_run[position] >= 2 * _HALF + gap:
                second = position + _HALF + gap
                word = halves[position] << 2 * _HALF | halves[second]
                seen[gap, word] += 1
                surprise[gap, word] += half_surprise[position] + half_surprise[second]
    return seen, surprise
