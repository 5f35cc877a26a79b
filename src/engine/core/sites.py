"""The sites of one motif, as columns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..runtime.arrays import Codes, Flags, Floats, Integers, frozen, ranges
from ..runtime.kernels import kernel
from .alphabet import COMPLEMENT, UNKNOWN
from .motif import Motif, Spacer
from .sequences import SequenceSet


@dataclass(frozen=True, eq=False)
class SiteTable:
    """One row a site. Coordinates are 0-based, half-open and on the forward strand."""

    sequence: Integers
    start: Integers
    end: Integers
    strand: Integers  # +1 or -1
    score: Floats  # log-odds, in bits
    p_value: Floats  # the chance of this score or better, at one position on one strand
    spacer_lengths: Integers  # (sites, the motif's variable spacers)

    @classmethod
    def create(
        cls,
        sequence: ArrayLike = (),
        start: ArrayLike = (),
        end: ArrayLike = (),
        strand: ArrayLike = 1,
        score: ArrayLike = 0.0,
        p_value: ArrayLike = 1.0,
        spacer_lengths: ArrayLike | None = None,
    ) -> SiteTable:
        """A table from anything array-like. A single value fills its whole column."""
        shape = np.shape(sequence)
        return cls(
            frozen(sequence, np.int64),
            frozen(start, np.int64),
            frozen(end, np.int64),
            frozen(np.full(shape, strand, np.int8), np.int8),
            frozen(np.full(shape, score, np.float64), np.float64),
            frozen(np.full(shape, p_value, np.float64), np.float64),
            frozen(np.empty((shape[0], 0)) if spacer_lengths is None else spacer_lengths, np.int64),
        )

    @classmethod
    def from_flat_positions(
        cls, sequences: SequenceSet, positions: Integers, widths: Integers | int, strand: ArrayLike = 1
    ) -> SiteTable:
        """Sites that start at these positions of `sequences.codes`."""
        sequence = sequences.sequence_at(positions)
        start = positions - sequences.offsets[sequence]
        return cls.create(sequence, start, start + widths, strand)

    @classmethod
    def concatenate(cls, tables: Sequence[SiteTable]) -> SiteTable:
        return cls.create(*(np.concatenate([getattr(t, f.name) for t in tables]) for f in fields(cls)))

    def __len__(self) -> int:
        return len(self.sequence)

    def take(self, rows: Integers | Flags) -> SiteTable:
        columns = [getattr(self, field.name)[rows] for field in fields(self)]
        for column in columns:
            column.flags.writeable = False
        return SiteTable(*columns)

    def renumbered(self, indices: Integers) -> SiteTable:
        """For sites found in a subset: `indices` gives each of its sequences' number in the whole set."""
        return replace(self, sequence=frozen(indices[self.sequence], np.int64))

    def flipped(self) -> SiteTable:
        """The same places, as sites of the motif's reverse complement."""
        return replace(
            self,
            strand=frozen(-self.strand, np.int8),
            spacer_lengths=frozen(self.spacer_lengths[:, ::-1], np.int64),
        )

    def without(self, places: Sequence[tuple[int, int, int]]) -> SiteTable:
        """Less the sites whose middle lies in one of these (sequence, start, end)."""
        kept, middles = np.ones(len(self), dtype=bool), (self.start + self.end) // 2
        for sequence, start, end in places:
            kept &= (self.sequence != sequence) | (middles < start) | (middles >= end)
        return self.take(kept)

    def once_a_place(self) -> SiteTable:
        """The better of two sites on opposite strands that share most of their bases, as a palindrome's do.

        So too of two on the very same bases. The forward one wins a tie. The answer is in order.
        """
        sites = self.in_order()
        by_merit = np.lexsort((-sites.strand, -sites.score))
        return sites.take(best_of_each_place(by_merit, sites.sequence, sites.start, sites.end, sites.strand))

    def trimmed(self, five_prime: int, three_prime: int) -> SiteTable:
        """Each site less this many bases at each of its own ends."""
        forward = self.strand > 0
        return replace(
            self,
            start=frozen(self.start + np.where(forward, five_prime, three_prime), np.int64),
            end=frozen(self.end - np.where(forward, three_prime, five_prime), np.int64),
        )

    def in_order(self) -> SiteTable:
        """Sorted by sequence, then start."""
        return self.take(np.lexsort((self.start, self.sequence)))

    @cached_property
    def is_in_order(self) -> bool:
        steps = np.diff(self.sequence)
        return bool(((steps > 0) | ((steps == 0) & (self.start[1:] >= self.start[:-1]))).all())

    @cached_property
    def widest(self) -> int:
        return int((self.end - self.start).max(initial=0))

    @cached_property
    def best_of_each_sequence(self) -> Integers:
        """The row of the best-scoring site of each sequence that has one; the first on a tie."""
        top_scores = np.full(self.sequence.max(initial=-1) + 1, -np.inf)
        np.maximum.at(top_scores, self.sequence, self.score)
        best = np.flatnonzero(self.score == top_scores[self.sequence])
        return best[np.unique(self.sequence[best], return_index=True)[1]]

    @cached_property
    def sequence_count(self) -> int:
        """How many sequences have a site."""
        return int(np.count_nonzero(np.bincount(self.sequence)))

    def summary(self, sequence_total: int) -> str:
        """Such as "3 sites in 2 of 3"."""
        noun = "site" if len(self) == 1 else "sites"
        return f"{len(self):,} {noun} in {self.sequence_count:,} of {sequence_total:,}"

    def positions(self, sequences: SequenceSet) -> Floats:
        """Each site's centre, relative to the anchor."""
        centres: Floats = (self.start + self.end - 1) / 2 - sequences.anchor_indices[self.sequence]
        return centres

    def between(self, limits: tuple[float, float], sequences: SequenceSet) -> SiteTable:
        """The sites whose centres lie from one of these positions to the other."""
        positions = self.positions(sequences)
        return self.take((limits[0] <= positions) & (positions <= limits[1]))

    def covered(self, sequences: SequenceSet) -> Integers:
        """The positions of `sequences.codes` under each site in turn."""
        positions = ranges(sequences.offsets[self.sequence] + self.start, self.end - self.start)
        if sequences.has_circles:
            owners = np.repeat(self.sequence, self.end - self.start)
            positions -= sequences.lengths[owners] * (positions >= sequences.offsets[owners + 1])
        return positions

    def overlap(self, others: SiteTable, sequences: SequenceSet) -> Flags:
        """Whether each site shares a base with any of the others."""
        shift, other_shift = sequences.offsets[self.sequence], sequences.offsets[others.sequence]
        begun = np.searchsorted(np.sort(other_shift + others.start), shift + self.end, side="left")
        ended = np.searchsorted(np.sort(other_shift + others.end), shift + self.start, side="right")
        return np.asarray(begun > ended)

    def to_mask(self, sequences: SequenceSet) -> Flags:
        """For each position of `sequences.codes`, whether a site covers it."""
        mask = np.zeros(sequences.total_length, dtype=bool)
        mask[self.covered(sequences)] = True
        return mask

    def lie_on(self, marked: Flags, sequences: SequenceSet) -> Flags:
        """Whether each site has half its bases, or five, among the marked positions of `sequences.codes`."""
        widths = self.end - self.start
        shared = np.add.reduceat(marked[self.covered(sequences)].astype(np.int64), np.cumsum(widths) - widths)
        return np.asarray(shared >= np.minimum(widths / 2, 5))

    def without_overlaps(self, sequences: SequenceSet) -> SiteTable:
        """The better-scoring of any two sites that overlap, the forward one on a tie; in order."""
        by_merit = np.lexsort((-self.strand, -self.score))
        shift = sequences.offsets[self.sequence]
        kept = _first_claims(by_merit, shift + self.start, shift + self.end, sequences.total_length)
        rows = np.flatnonzero(kept)
        return self.take(rows[np.argsort((shift + self.start)[rows], kind="stable")])

    def read(self, sequences: SequenceSet, columns: Integers) -> Codes:
        """(sites, columns): the bases at these distances from each site's 5' end, on its own strand.

        `columns` is one row for all sites or a row for each. Beyond a linear sequence the base is UNKNOWN.
        """
        origins = np.where(self.strand > 0, self.start, self.end - 1)
        owners, rows = frozen(self.sequence, np.int64), np.array(columns, dtype=np.int64, ndmin=2, order="C")
        bases: Codes = _read(sequences.codes, sequences.offsets, owners, origins, self.strand > 0, rows)
        if sequences.has_circles:
            places = (origins[:, None] + self.strand[:, None] * rows) % sequences.lengths[owners, None]
            around = sequences.codes[sequences.offsets[owners, None] + places]
            around = np.where(self.strand[:, None] > 0, around, COMPLEMENT[around])
            bases = np.where(sequences.is_circular[owners, None], around, bases)
        return bases

    def to_motif(self, sequences: SequenceSet, like: Motif | None = None) -> Motif:
        """The motif that counts these sites' bases, with the layout and the credits of `like`.

        Without `like`, the sites must be of one width.
        """
        like = like or Motif(np.zeros((int(self.end[0] - self.start[0]), 4)))
        width, spacers = like.width, []
        for spacer, lengths in zip(like.spacers, self.spacer_lengths.T, strict=True):
            shortest = int(lengths.min())
            tally = tuple(np.bincount(lengths - shortest).astype(float).tolist())
            spacers.append(Spacer(spacer.start + width - like.width, shortest, tally))
            width += spacers[-1].length - spacer.length
        return replace(
            like, counts=count_bases(self.bases(sequences, width, spacers)), spacers=tuple(spacers)
        )

    def bases(self, sequences: SequenceSet, width: int, spacers: Sequence[Spacer] = ()) -> Codes:
        """(sites, width): the base under each column of a motif that has this width and these spacers."""
        columns = np.tile(np.arange(width), (len(self), 1))
        for spacer, lengths in zip(spacers, self.spacer_lengths.T, strict=True):
            columns[:, spacer.end :] += (lengths - spacer.length)[:, None]
        return self.read(sequences, columns)


def count_bases(bases: Codes, weights: Floats | None = None) -> Floats:
    """(columns, 4) counts of a (sites, columns) array, in which each site may carry a weight."""
    width = bases.shape[1]
    cells = (bases + (UNKNOWN + 1) * np.arange(width)).ravel()
    tally = np.bincount(cells, None if weights is None else np.repeat(weights, width), (UNKNOWN + 1) * width)
    return tally.reshape(width, UNKNOWN + 1)[:, :UNKNOWN].astype(np.float64)


@kernel
def _read(
    codes: Codes, offsets: Integers, owners: Integers, origins: Integers, forward: Flags, columns: Integers
) -> Codes:
    bases = np.empty((len(owners), columns.shape[1]), dtype=np.uint8)
    for site in range(len(owners)):
        first, end = offsets[owners[site]], offsets[owners[site] + 1]
        row, step, flip = min(site, len(columns) - 1), 1 if forward[site] else -1, 0 if forward[site] else 3
        for column in range(columns.shape[1]):
            position = first + origins[site] + step * columns[row, column]
            base = codes[position] if first <= position < end else UNKNOWN
            bases[site, column] = base if base == UNKNOWN else base ^ flip
    return bases


@kernel
def _first_claims(order: Integers, starts: Integers, ends: Integers, total_length: int) -> Flags:
    claimed = np.zeros(total_length, dtype=np.bool_)
    kept = np.zeros(len(order), dtype=np.bool_)
    for row in order:
        free = True
        for position in range(starts[row], ends[row]):
            if claimed[position]:
                free = False
                break
        if free:
            kept[row] = True
            for position in range(starts[row], ends[row]):
                claimed[position] = True
    return kept


@kernel
def best_of_each_place(
    by_merit: Integers, owners: Integers, starts: Integers, ends: Integers, kinds: Integers
) -> Flags:
    """Which sites to keep, of some that are sorted by owner and start.

    A site yields to a better one on the same bases, or to one of another kind that shares most of the shorter.
    """
    kept, widest = np.zeros(len(starts), dtype=np.bool_), 0
    for row in range(len(starts)):
        widest = max(widest, ends[row] - starts[row])
    for row in by_merit:
        is_free = True
        for step in range(-1, 2, 2):
            other = row + step
            while (
                0 <= other < len(kept)
                and owners[other] == owners[row]
                and abs(starts[other] - starts[row]) < widest
            ):
                shared = min(ends[row], ends[other]) - max(starts[row], starts[other])
                is_most = 2 * shared > min(ends[row] - starts[row], ends[other] - starts[other])
                is_same = starts[other] == starts[row] and ends[other] == ends[row]
                is_free = is_free and not (
                    kept[other] and (is_same or (is_most and kinds[other] != kinds[row]))
                )
                other += step
        kept[row] = is_free
    return kept
