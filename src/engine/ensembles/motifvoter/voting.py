"""Instance refinement (section 3.7): the stretches that a cluster's finders agree on."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.proposals import Proposal
from ...core.sequences import SequenceSet
from ...core.sites import SiteTable

_SHORTEST_REGION = 4  # less than this is two sites touching, not one site found twice


class Vote(NamedTuple):
    regions: SiteTable  # of any lengths, with no strand yet
    most_confident: Proposal


def vote(cluster: Sequence[Proposal], sequences: SequenceSet) -> Vote:
    """The bases that two finders cover, and the most confident motif's sites that nobody else found."""
    votes = np.zeros(sequences.total_length, dtype=np.int16)
    for finder in dict.fromkeys(each.finder for each in cluster):
        own = np.concatenate([each.sites.covered(sequences) for each in cluster if each.finder == finder])
        votes[own] += 1  # once for each position, however often it is listed
    agreed = votes >= 2

    def confidence(proposal: Proposal) -> float:
        return float(agreed[np.unique(proposal.sites.covered(sequences))].mean())

    most_confident = max(cluster, key=confidence)

    positions = np.flatnonzero(agreed)
    opens = (np.diff(positions, prepend=-2) > 1) | np.isin(positions, sequences.offsets)
    lengths = np.diff(np.flatnonzero(opens), append=len(positions))
    shared = SiteTable.from_flat_positions(sequences, positions[opens], lengths)
    shared = shared.take(lengths >= _SHORTEST_REGION)

    accepted = np.zeros(sequences.total_length, dtype=bool)
    accepted[shared.covered(sequences)] = True
    sites = most_confident.sites
    widths = sites.end - sites.start
    alone = ~np.logical_or.reduceat(accepted[sites.covered(sequences)], np.cumsum(widths) - widths)
    unshared = SiteTable.create(sites.sequence[alone], sites.start[alone], sites.end[alone])
    return Vote(SiteTable.concatenate([shared, unshared]).in_order(), most_confident)
