"""Where sequences and sites lie on the tracks.

Row `i` fills y from `i` to `i + 1`. The base at position `p` from the anchor fills x from `p - 0.5` to
`p + 0.5`, so a site's middle is at the position that the table gives.
"""

import math
from functools import cached_property

import numpy as np

from ...core.sequences import SequenceSet
from ...core.sites import SiteTable
from ...runtime.arrays import Floats, Integers
from ..wording import position_label

_BEYOND_ORIGIN = 30  # bases


class TrackLayout:
    def __init__(
        self,
        sequences: SequenceSet | None = None,
        sites: SiteTable | None = None,
        order: Integers | None = None,
        origins: Integers | None = None,
    ) -> None:
        """`order` is the sequence in each row. `origins` puts other bases than the anchors at position 0."""
        self.sequences = SequenceSet.from_strings([]) if sequences is None else sequences
        self.sites = SiteTable.create() if sites is None else sites
        self.order = np.arange(len(self.sequences)) if order is None else order
        self.origins = self.sequences.anchor_indices if origins is None else origins
        self.rows = np.full(len(self.sequences), -1)  # of each sequence; -1 if it is not on show
        self.rows[self.order] = np.arange(len(self.order))
        self.lefts = -self.origins - 0.5
        self.rights = self.lefts + self.sequences.lengths
        rights = self.rights
        if self.sequences.has_circles:  # room for a site across the origin
            rights = rights + _BEYOND_ORIGIN * self.sequences.is_circular
        self.extent = (
            float(self.lefts[self.order].min(initial=-0.5)),
            float(rights[self.order].max(initial=-0.5)),
        )

    @cached_property
    def site_lefts(self) -> Floats:
        return self.lefts[self.sites.sequence] + self.sites.start

    @cached_property
    def site_rights(self) -> Floats:
        return self.lefts[self.sites.sequence] + self.sites.end

    def edges(self, site: int) -> tuple[float, float]:
        """Of one site. A million sites' are worked out only for the overview."""
        left = float(self.lefts[self.sites.sequence[site]])
        return left + int(self.sites.start[site]), left + int(self.sites.end[site])

    @property
    def axis_title(self) -> str:
        if self.origins is not self.sequences.anchor_indices:
            return "Bases from the middle of each sequence's best site"
        return position_label(self.sequences)

    def with_sites(self, sites: SiteTable | None) -> "TrackLayout":
        other = TrackLayout(sites=sites)
        for name in ("sequences", "order", "origins", "rows", "lefts", "rights", "extent"):
            setattr(other, name, getattr(self, name))
        return other

    @property
    def row_count(self) -> int:
        return len(self.order)

    def rows_between(self, top: float, bottom: float) -> range:
        return range(max(0, int(np.floor(top))), min(self.row_count, int(np.ceil(bottom))))

    def sites_in(self, sequence: int, left: float, right: float) -> Integers:
        """The sites of one sequence that reach into this stretch."""
        first, end = np.searchsorted(self._in_order.sequence, [sequence, sequence + 1]).tolist()
        left, right = left - self.lefts[sequence], right - self.lefts[sequence]
        low, high = first + np.searchsorted(
            self._in_order.start[first:end], [int(left) - self.sites.widest - 1, math.ceil(right)]
        )
        sites = np.arange(low, high) if self.sites.is_in_order else self._by_start[low:high]
        return np.asarray(sites[self.sites.end[sites] > left])

    def site_beside(self, site: int | None, step: int) -> int | None:
        """The next or the previous in reading order. Without a site on show to start from, the first."""
        sites, places = self._reading_order
        if not len(sites):
            return None
        place = 0 if site is None or places[site] < 0 else places[site] + step
        return int(sites[min(max(place, 0), len(sites) - 1)])

    @cached_property
    def _by_start(self) -> Integers:
        return (
            np.arange(len(self.sites))
            if self.sites.is_in_order
            else np.lexsort((self.sites.start, self.sites.sequence))
        )

    @cached_property
    def _in_order(self) -> SiteTable:
        return self.sites if self.sites.is_in_order else self.sites.take(self._by_start)

    @cached_property
    def _reading_order(self) -> tuple[Integers, Integers]:
        """The sites on show, row by row, and each site's place among them or -1."""
        rows = self.rows[self.sites.sequence[self._by_start]]
        sites = self._by_start[np.argsort(rows, kind="stable")[np.count_nonzero(rows < 0) :]]
        places = np.full(len(self.sites), -1)
        places[sites] = np.arange(len(sites))
        return sites, places

    def site_near(self, x: float, y: float, reach: float) -> int | None:
        if not 0 <= y < self.row_count:
            return None
        sites = self.sites_in(int(self.order[int(y)]), x - reach, x + reach)
        if not len(sites):
            return None
        return int(min(sites, key=lambda site: abs(sum(self.edges(site)) - 2 * x)))
