"""How many sites lie in each cell of a coarse grid over the tracks: the summary behind the overview."""

import math

import numpy as np

from ...runtime.arrays import Floats, Integers
from .layout import TrackLayout

_MOST_COLUMNS = 300


class Density:
    """A band is a run of neighbouring rows, and a column a whole number of bases."""

    def __init__(self, tracks: TrackLayout, most_bands: int) -> None:
        self.tracks, self.most_bands = tracks, most_bands
        self.left, right = tracks.extent
        self.column_width = max(1, math.ceil((right - self.left) / _MOST_COLUMNS))
        bands = max(1, min(most_bands, tracks.row_count))
        self.shape = bands, max(1, math.ceil((right - self.left) / self.column_width))
        self.first_rows: Integers = -(-np.arange(bands + 1) * tracks.row_count // bands)
        self.sites = self._count(tracks.rows[tracks.sites.sequence], tracks.site_lefts, tracks.site_rights)
        self.sequences = self._count(tracks.rows, tracks.lefts, tracks.rights)
        # Over all of a band's rows: over only those that reach a column, ragged ends would be the darkest.
        self.shares: Floats = self.sites / np.maximum(1, np.diff(self.first_rows))[:, None]
        self.peak = float(self.shares.max())

    def cell_at(self, x: float, row: float) -> tuple[int, int] | None:
        column = math.floor((x - self.left) / self.column_width)
        if not (0 <= row < self.tracks.row_count and 0 <= column < self.shape[1]):
            return None
        return int(row) * self.shape[0] // self.tracks.row_count, column

    def _count(self, rows: Integers, lefts: Floats, rights: Floats) -> Integers:
        """How many of these stretches touch each cell. Those of row -1 are not on show."""
        is_counted = (rows >= 0) & (rights > lefts)
        bands, columns = self.shape
        cells = rows[is_counted] * bands // max(1, self.tracks.row_count) * (columns + 1)
        opens, closes = (
            np.bincount(cells + edges.astype(np.int64), minlength=bands * (columns + 1))
            for edges in (
                np.floor((lefts[is_counted] - self.left) / self.column_width),
                np.ceil((rights[is_counted] - self.left) / self.column_width).clip(max=columns),
            )
        )
        return np.cumsum((opens - closes).reshape(bands, -1), axis=1)[:, :-1]
