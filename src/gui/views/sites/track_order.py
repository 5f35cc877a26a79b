"""Which sequences the tracks show, in what order, and about which base."""

from enum import Enum

import numpy as np

from ....engine.core.sequences import SequenceSet
from ....engine.core.sites import SiteTable
from ....engine.runtime.arrays import Integers
from ...widgets.name_index import NameIndex


class Order(Enum):
    INPUT = "Input order"
    NAME = "By name"
    SITE_COUNT = "Most sites first"
    BEST_SCORE = "Best score first"
    POSITION = "By site position"


class TrackOrder:
    def __init__(self) -> None:
        self.search = ""
        self.order = Order.INPUT
        self.is_aligned = False

    def arrange(
        self, sequences: SequenceSet, names: NameIndex, sites: SiteTable | None
    ) -> tuple[Integers, Integers]:
        """The sequence in each row, and the base of every sequence that lies at position 0."""
        order: Integers = np.arange(len(sequences))
        origins = sequences.anchor_indices
        if self.order is Order.NAME:
            order = np.argsort(names.id_ranks, kind="stable")
        elif sites is not None and self.order is Order.SITE_COUNT:
            order = np.argsort(-np.bincount(sites.sequence, minlength=len(sequences)), kind="stable")
        if sites is not None and (self.is_aligned or self.order in (Order.BEST_SCORE, Order.POSITION)):
            best = best_sites(sites, len(sequences))
            with_site, centres = sites.sequence[best], (sites.start[best] + sites.end[best]) // 2
            keys = np.full(len(sequences), np.inf)  # those without a site come last
            is_by_place = self.order is Order.POSITION
            keys[with_site] = centres - origins[with_site] if is_by_place else -sites.score[best]
            if self.order in (Order.BEST_SCORE, Order.POSITION):
                order = np.argsort(keys, kind="stable")
            if self.is_aligned:
                origins = origins.copy()
                origins[with_site] = centres
                order = order[keys[order] < np.inf]
        if wanted := self.search.strip():
            order = order[names.containing(wanted)[order]]
        return order, origins


def best_sites(sites: SiteTable, sequence_count: int) -> Integers:
    """The best-scoring site of each sequence that has one; the first on a tie."""
    top_scores = np.full(sequence_count, -np.inf)
    np.maximum.at(top_scores, sites.sequence, sites.score)
    best = np.flatnonzero(sites.score == top_scores[sites.sequence])
    return best[np.unique(sites.sequence[best], return_index=True)[1]]
