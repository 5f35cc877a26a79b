"""Sites as whole-number positions, each with the range that its own sequence allows."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Flags, Floats, Integers


class SitePositions(NamedTuple):
    """A position is a site's middle base, or the later of two, counted from the anchor."""

    positions: Integers
    lowest: Integers
    highest: Integers

    @classmethod
    def of_sites(cls, sites: SiteTable, sequences: SequenceSet) -> SitePositions:
        widths = sites.end - sites.start
        lowest = widths // 2 - sequences.anchor_indices[sites.sequence]
        room = sequences.lengths[sites.sequence] - widths
        # A site across a circle's origin counts as the last that fits.
        return cls(lowest + np.minimum(sites.start, room), lowest, lowest + room)

    def take(self, rows: Integers | Flags) -> SitePositions:
        return SitePositions(self.positions[rows], self.lowest[rows], self.highest[rows])

    def in_order(self) -> SitePositions:
        return self.take(np.argsort(self.positions, kind="stable"))


class UniformModel(NamedTuple):
    """The chance that a uniformly placed site lies before each position, from `first` to one past the last."""

    first: int
    cumulative: Floats

    @classmethod
    def of_ranges(cls, lowest: Integers, highest: Integers, by_length: bool = False) -> UniformModel:
        """Each range holds one site, or with `by_length` as many as it is long."""
        first, size = int(lowest.min()), int(highest.max() - lowest.min()) + 2
        density = np.ones(len(lowest)) if by_length else 1 / (highest - lowest + 1)
        steps = np.bincount(lowest - first, density, size) - np.bincount(highest + 1 - first, density, size)
        cumulative = np.concatenate([[0], np.cumsum(np.maximum(np.cumsum(steps)[:-1], 0))])
        return cls(first, cumulative / cumulative[-1])

    @property
    def span(self) -> int:
        return len(self.cumulative) - 1
