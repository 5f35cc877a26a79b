"""Which of an ensemble's finders voted for each site of a motif."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.result import FoundMotif, Result
from ..runtime.arrays import Flags, Integers


@dataclass(frozen=True, eq=False)
class Votes:
    """A finder votes for a site if one of its motifs in the cluster has a site that shares a base with it.

    A run may have seen only a sample of the input, so a missing vote means something only where `searched` is set.
    """

    finders: tuple[str, ...]  # those with a motif in the cluster, in the order of the ensemble
    voted: Flags  # (sites, finders)
    searched: Flags  # (sites, finders): a run that fed the cluster has a site of any motif in that sequence

    @cached_property
    def counts(self) -> Integers:
        return np.asarray(self.voted.sum(axis=1))

    def voters(self, site: int) -> tuple[str, ...]:
        return self._named(self.voted[site])

    def passed_over(self, site: int) -> tuple[str, ...]:
        """The finders that are known to have searched the site's sequence, and did not propose the site."""
        return self._named(self.searched[site] & ~self.voted[site])

    def silent(self, site: int) -> tuple[str, ...]:
        """The finders that reported nothing in the site's sequence, and may never have seen it."""
        return self._named(~self.searched[site])

    def _named(self, chosen: Flags) -> tuple[str, ...]:
        return tuple(self.finders[index] for index in np.flatnonzero(chosen))


def count_votes(result: Result, found: FoundMotif) -> Votes | None:
    """None if the motif was not merged from an ensemble's proposals."""
    if result.ensemble is None or not found.cluster:
        return None
    merged = [result.ensemble.proposals[index] for index in sorted(found.cluster)]
    finders = tuple(dict.fromkeys(proposal.finder for proposal in merged))
    runs = {(proposal.finder, proposal.run) for proposal in merged}
    voted = np.zeros((len(found.sites), len(finders)), dtype=bool)
    for proposal in merged:
        voted[:, finders.index(proposal.finder)] |= found.sites.overlap(proposal.sites, result.sequences)
    searched = np.zeros((len(result.sequences), len(finders)), dtype=bool)
    for proposal in result.ensemble.proposals:
        if (proposal.finder, proposal.run) in runs:
            searched[proposal.sites.sequence, finders.index(proposal.finder)] = True
    return Votes(finders, voted, searched[found.sites.sequence])
