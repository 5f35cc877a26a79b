"""Polishes the proposals, lets the members vote on the results, and keeps the best of each kind."""

import os
from collections.abc import Sequence
from dataclasses import replace

from ...core.ballot import Proposal
from ...core.method import Candidate, Search, distinct
from ...core.motif import Detail, Motif
from ...core.similarity import align
from ...evidence import Fitter, Profile

_NATS_PER_VOTE = float(os.environ.get("NV", 1))
_SUPPORTING = 0.75  # the likeness at which a proposal counts as a vote for a motif


def elect(search: Search, proposals: Sequence[Proposal]) -> tuple[Candidate, ...]:
    fitter = Fitter(search)

    def polish(proposal: Proposal) -> Candidate | None:
        fit = fitter.polish(Profile.from_motif(proposal.motif))
        return fitter.to_candidate(fit) if fit else None

    polished = search.workers.map(polish, proposals, search.progress, "Polishing the motifs")
    credited = [with_support(candidate, proposals) for candidate in polished if candidate]
    credited.sort(key=lambda each: -(each.evidence or 0) - _NATS_PER_VOTE * _votes(each, proposals))
    return distinct(credited, search.sequences, search.motif_count)


def with_support(candidate: Candidate, proposals: Sequence[Proposal]) -> Candidate:
    """The candidate, with the proposals that resemble it and the finders that made them."""
    cluster = tuple(index for index, each in enumerate(proposals) if _supports(each.motif, candidate.motif))
    found_by = tuple(dict.fromkeys(proposals[index].finder for index in cluster))
    details = (Detail("Evidence", f"{candidate.evidence:.1f} nats"),)
    return replace(
        candidate, motif=replace(candidate.motif, found_by=found_by, details=details), cluster=cluster
    )


def _supports(proposed: Motif, motif: Motif) -> bool:
    return align(motif, proposed).similarity >= _SUPPORTING


def _votes(candidate: Candidate, proposals: Sequence[Proposal]) -> float:
    """Each finder gives 1 for its first motif, a half for its second, and so on."""
    best: dict[str, float] = {}
    for index in candidate.cluster:
        proposal = proposals[index]
        best[proposal.finder] = max(best.get(proposal.finder, 0), 1 / proposal.rank)
    return sum(best.values())
