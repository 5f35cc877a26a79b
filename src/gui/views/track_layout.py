"""Where sequences and sites lie on the tracks.

Sequence `i` fills y from `i` to `i + 1`. The base at position `p` from the anchor fills x from `p - 0.5` to
`p + 0.5`, so a site's middle is at the position that the table gives.
"""

import numpy as np

from ...engine.core.arrays import Integers
from ...engine.core.sequences import SequenceSet
from ...engine.core.sites import SiteTable


class TrackLayout:
    def __init__(self, sequences: SequenceSet | None = None, sites: SiteTable | None = None) -> None:
        self.sequences = SequenceSet.from_strings([]) if sequences is None else sequences
        self.sites = SiteTable.create() if sites is None else sites
        self.lefts = -self.sequences.anchor_indices - 0.5
        self.rights = self.lefts + self.sequences.lengths
        self.site_lefts = self.lefts[self.sites.sequence] + self.sites.start
        self.site_rights = self.lefts[self.sites.sequence] + self.sites.end
        self.extent = (float(self.lefts.min(initial=-0.5)), float(self.rights.max(initial=-0.5)))
        self._by_row = np.argsort(self.sites.sequence, kind="stable")
        self._row_starts = np.searchsorted(self.sites.sequence[self._by_row], np.arange(self.row_count + 1))

    @property
    def row_count(self) -> int:
        return len(self.sequences)

    def rows_between(self, top: float, bottom: float) -> range:
        return range(max(0, int(np.floor(top))), min(self.row_count, int(np.ceil(bottom))))

    def sites_in(self, row: int, left: float, right: float) -> Integers:
        """The sites of one sequence that reach into this stretch."""
        sites = self._by_row[self._row_starts[row] : self._row_starts[row + 1]]
        return sites[(self.site_rights[sites] > left) & (self.site_lefts[sites] < right)]

    def site_near(self, x: float, y: float, reach: float) -> int | None:
        if not 0 <= y < self.row_count:
            return None
        sites = self.sites_in(int(y), x - reach, x + reach)
        if not len(sites):
            return None
        return int(sites[np.argmin(np.abs(self.site_lefts[sites] + self.site_rights[sites] - 2 * x))])
