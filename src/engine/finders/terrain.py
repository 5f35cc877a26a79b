"""The sequences laid out for the kernels of the Gibbs, greedy and words finders."""

from collections.abc import Callable, Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ..core.alphabet import UNKNOWN, reverse_complement_numbers
from ..core.arrays import Codes, Floats, Integers, ranges
from ..core.background import Background
from ..core.method import Candidate, Findings, Sample, Search, distinct
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..evidence.null_model import null_probabilities

PADDING = 32  # unknown bases around every piece, so that reading a site's flanks needs no bounds check
_LONGEST_PIECE = 1500
_SHORTEST_PIECE = 100
_PIECES_OF_ONE = 4


class Terrain(NamedTuple):
    """Each sequence is one piece, or several if it is long: a long one has room for more sites."""

    codes: Codes
    clear_run: Codes
    surprise: Floats  # -ln P(base) without a motif, the same from either strand; 0 for an unknown base
    rarity: Floats  # 1 / P(base)
    starts: Integers  # of each piece
    ends: Integers
    room: Floats  # each piece's known bases, on all the strands searched
    origins: Integers  # where each piece starts in the sequences' own flat array
    strands: int

    def pieces_at(self, positions: Integers) -> Integers:
        return np.searchsorted(self.starts, positions, side="right") - 1

    def to_sites(
        self, sequences: SequenceSet, positions: Integers, widths: Integers | int, strand: Integers
    ) -> SiteTable:
        """The sites whose leftmost bases are at these positions."""
        shift = (self.origins - self.starts)[self.pieces_at(positions)]
        return SiteTable.from_flat_positions(sequences, positions + shift, widths, strand)

    def word_surprise(self, length: int) -> Floats:
        """The surprise of the word that starts at each position."""
        totals = np.cumsum(np.concatenate([[0.0], self.surprise, np.zeros(length - 1)]))
        return np.asarray(totals[length:] - totals[:-length])


def lay_out(sequences: SequenceSet, background: Background, both_strands: bool) -> Terrain:
    own, size = Background.from_input(sequences), sequences.total_length
    strands = sequences.with_reverse_strands()
    if both_strands:
        logs = np.log(null_probabilities(strands, background, own.symmetric()))
        backward = logs[size:]
    else:
        logs = np.log(null_probabilities(sequences, background, own))
        reverse = strands.subset(np.arange(len(sequences), len(strands)))
        backward = np.log(null_probabilities(reverse, _other_strand(background), _other_strand(own)))

    longest = _LONGEST_PIECE
    if np.count_nonzero(sequences.lengths) == 1:  # a piece's sites are predicted from the other pieces'
        longest = min(longest, max(_SHORTEST_PIECE, size // _PIECES_OF_ONE))
    cuts = -(-sequences.lengths // longest)
    owner, part = np.repeat(np.arange(len(cuts)), cuts), ranges(np.zeros_like(cuts), cuts)
    origins = sequences.offsets[owner] + part * sequences.lengths[owner] // cuts[owner]
    lengths = np.diff(origins, append=size)
    starts = origins + PADDING * np.arange(1, len(origins) + 1)
    places = ranges(starts, lengths)
    codes = np.full(size + PADDING * (len(origins) + 1), UNKNOWN, dtype=np.uint8)
    codes[places] = sequences.codes
    surprise = np.zeros(len(codes), dtype=np.float32)
    surprise[places] = -(logs[:size] + backward[::-1]) / 2
    padded = SequenceSet(codes, np.array([0, len(codes)]), ("",))
    known = np.cumsum(codes != UNKNOWN)
    room = np.maximum(known[starts + lengths] - known[starts - 1], 1) * (1.0 + both_strands)
    return Terrain(
        padded.codes,
        padded.clear_run,
        surprise,
        np.exp(surprise),
        starts,
        starts + lengths,
        room,
        origins,
        1 + both_strands,
    )


def find_in_passes(
    search: Search, sample: Sample, propose: Callable[[Search, Terrain], Iterable[Candidate]]
) -> Findings:
    """Hide the sites of the motifs found and ask again, until there are enough motifs or no new ones."""
    found: tuple[Candidate, ...] = ()
    visible, left = sample.sequences, 1.0
    while len(found) < search.motif_count and visible.known_length:
        terrain = lay_out(visible, search.background, search.both_strands)
        proposed = propose(search.part(1 - left, 1 - 0.3 * left), terrain)
        earlier, found = found, distinct(chain(found, proposed), sample.sequences, search.motif_count)
        if len(found) == len(earlier):
            break
        visible = visible.masked(np.concatenate([each.sites.covered(visible) for each in found]))
        left *= 0.3
    return sample.restore(Findings(found))


def _other_strand(background: Background) -> Background:
    return Background(
        background.name, background.word_counts[reverse_complement_numbers(background.order + 1)]
    )
