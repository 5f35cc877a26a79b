"""Which sequences the tracks show, in what order, and about which base."""

import re
from enum import Enum

import numpy as np

from ...engine.core.arrays import Integers
from ...engine.core.sequences import SequenceSet
from ...engine.core.sites import SiteTable


class Order(Enum):
    INPUT = "Input order"
    NAME = "By name"
    SITE_COUNT = "Most sites first"
    BEST_SCORE = "Best score first"


class TrackOrder:
    def __init__(self) -> None:
        self.search = ""
        self.order = Order.INPUT
        self.is_aligned = False
        self._by_name: tuple[tuple[str, ...], Integers] = ((), np.arange(0))

    def arrange(self, sequences: SequenceSet, sites: SiteTable | None) -> tuple[Integers, Integers]:
        """The sequence in each row, and the base of every sequence that lies at position 0."""
        order: Integers = np.arange(len(sequences))
        origins = sequences.anchor_indices
        if self.order is Order.NAME:
            order = self._sorted_by_name(sequences.names)
        elif sites is not None and self.order is Order.SITE_COUNT:
            order = np.argsort(-np.bincount(sites.sequence, minlength=len(sequences)), kind="stable")
        if sites is not None and (self.is_aligned or self.order is Order.BEST_SCORE):
            by_score = np.argsort(-sites.score, kind="stable")
            with_site, firsts = np.unique(sites.sequence[by_score], return_index=True)
            best, scores = by_score[firsts], np.full(len(sequences), -np.inf)
            scores[with_site] = sites.score[best]
            if self.order is Order.BEST_SCORE:
                order = np.argsort(-scores, kind="stable")
            if self.is_aligned:
                origins = origins.copy()
                origins[with_site] = (sites.start[best] + sites.end[best]) // 2
                order = order[scores[order] > -np.inf]
        if wanted := self.search.strip().casefold():
            is_wanted = np.array([wanted in name.casefold() for name in sequences.names], dtype=bool)
            order = order[is_wanted[order]]
        return order, origins

    def _sorted_by_name(self, names: tuple[str, ...]) -> Integers:
        """Numbers count as numbers, so that peak_2 comes before peak_10."""
        if names is not self._by_name[0]:
            keys = [re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.casefold()) for name in names]
            self._by_name = (names, np.array(sorted(range(len(names)), key=keys.__getitem__), dtype=np.int64))
        return self._by_name[1]
