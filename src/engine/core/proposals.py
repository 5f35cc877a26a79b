"""What an ensemble's members proposed, kept so that the window can show where a motif came from."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..runtime.arrays import Floats, Integers
from .motif import Motif
from .sites import SiteTable


@dataclass(frozen=True, eq=False)
class Proposal:
    """One motif from one member."""

    finder: str
    rank: int  # in the run that proposed it, from 1
    motif: Motif
    sites: SiteTable  # in the sequences that the run saw, which may be few of the input's
    run: str = ""  # where the finder ran more than once, such as "partition 2, setting 1"


class MemberReport(NamedTuple):
    finder: str
    proposals: int
    failure: str = ""  # why it could not run


@dataclass(frozen=True, eq=False)
class EnsembleRecord:
    """Every member of an ensemble, every proposal, and how alike those were."""

    members: tuple[MemberReport, ...]
    proposals: tuple[Proposal, ...]
    similarity: Floats  # (proposals, proposals), from 0 to 1
    measure: str  # what `similarity` is, such as "Share of site bases in common"

    def renumbered(self, indices: Integers) -> EnsembleRecord:
        """For a ensemble on a subset: `indices` gives each of its sequences' number in the whole set."""
        return replace(
            self,
            proposals=tuple(replace(each, sites=each.sites.renumbered(indices)) for each in self.proposals),
        )
