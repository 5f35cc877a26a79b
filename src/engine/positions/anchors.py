"""Whether a motif's sites keep their distance from another landmark than the one in use."""

from dataclasses import replace
from typing import Literal, NamedTuple

from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from .preference import PositionFit, fit_sites

_LEAST_GAIN = 5.0  # in log likelihood
_CANDIDATES: tuple[Literal["start", "centre", "end"], ...] = ("start", "centre", "end")


class BetterAnchor(NamedTuple):
    anchor: Literal["start", "centre", "end"]
    fit: PositionFit

    @property
    def sentence(self) -> str:
        return f"They keep their distance from the sequence {self.anchor} better: {self.fit.place}."


def better_anchor(
    sites: SiteTable, sequences: SequenceSet, present: PositionFit | None = None
) -> BetterAnchor | None:
    """None if no other fits clearly better. Among sequences of one length, every anchor fits alike."""
    if not len(sites) or sequences.lengths.min() == sequences.lengths.max():
        return None
    present = present or fit_sites(sites, sequences)
    assert present
    others = [
        BetterAnchor(anchor, fit)
        for anchor in _CANDIDATES
        if anchor != (sequences.anchor or "end")
        and (fit := fit_sites(sites, replace(sequences, anchor=anchor)))
        and fit.model != "uniform"
        and fit.mixture.log_ratio > present.mixture.log_ratio + _LEAST_GAIN
    ]
    return max(others, key=lambda each: each.fit.mixture.log_ratio, default=None)
