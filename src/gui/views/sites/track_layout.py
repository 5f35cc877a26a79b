"""Where sequences and sites lie on the tracks.

Row `i` fills y from `i` to `i + 1`. The base at position `p` from the anchor fills x from `p - 0.5` to
`p + 0.5`, so a site's middle is at the position that the table gives.
"""

from functools import cached_property

import numpy as np

from ....engine.core.sequences import SequenceSet
from ....engine.core.sites import SiteTable
from ....engine.runtime.arrays import Integers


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
        self.site_lefts = self.lefts[self.sites.sequence] + self.sites.start
        self.site_rights = self.lefts[self.sites.sequence] + self.sites.end
        self.extent = (
            float(self.lefts[self.order].min(initial=-0.5)),
            float(self.rights[self.order].max(initial=-0.5)),
        )
        flat_starts = self.sequences.offsets[self.sites.sequence] + self.sites.start
        self._by_start = np.argsort(flat_starts, kind="stable")
        self._flat_starts = flat_starts[self._by_start]
        self._widest_site = int((self.sites.end - self.sites.start).max(initial=0))

    def with_sites(self, sites: SiteTable | None) -> "TrackLayout":
        return TrackLayout(self.sequences, sites, self.order, self.origins)

    @property
    def row_count(self) -> int:
        return len(self.order)

    def rows_between(self, top: float, bottom: float) -> range:
        return range(max(0, int(np.floor(top))), min(self.row_count, int(np.ceil(bottom))))

    def sites_in(self, sequence: int, left: float, right: float) -> Integers:
        """The sites of one sequence that reach into this stretch."""
        first, end = self.sequences.offsets[sequence : sequence + 2].tolist()
        shift = first - float(self.lefts[sequence])
        limits = max(first, int(left + shift) - self._widest_site), min(end, int(right + shift) + 1)
        sites = self._by_start[slice(*np.searchsorted(self._flat_starts, limits))]
        return sites[(self.site_rights[sites] > left) & (self.site_lefts[sites] < right)]

    def site_beside(self, site: int | None, step: int) -> int | None:
        """The next or the previous in reading order. Without a site on show to start from, the first."""
        sites, places = self._reading_order
        if not len(sites):
            return None
        place = 0 if site is None or places[site] < 0 else places[site] + step
        return int(sites[min(max(place, 0), len(sites) - 1)])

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
        return int(sites[np.argmin(np.abs(self.site_lefts[sites] + self.site_rights[sites] - 2 * x))])
