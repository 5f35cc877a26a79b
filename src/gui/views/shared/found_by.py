"""Who proposed a motif or a site, in words."""

from collections.abc import Iterable

from ....engine.core.proposals import Proposal
from ....engine.core.result import SCAN, FoundMotif, Result
from ....engine.ensembles.votes import Votes
from ....engine.methods import method_label


def method_labels(names: Iterable[str]) -> str:
    return ", ".join(map(method_label, names))


def proposal_title(proposal: Proposal) -> str:
    """Such as "EM, rank 2, partition 1"."""
    return ", ".join(filter(None, (method_label(proposal.finder), f"rank {proposal.rank}", proposal.run)))


def supporters(result: Result, found: FoundMotif) -> list[str]:
    """The members that proposed the motif."""
    if result.ensemble is None:
        return []
    merged = {result.ensemble.proposals[index].finder for index in found.cluster} or set(found.motif.found_by)
    return [member.finder for member in result.ensemble.members if member.finder in merged]


def found_by(result: Result, found: FoundMotif) -> tuple[str, str]:
    """A short text, such as "5 of 8", and a long one with the names."""
    if result.settings.method == SCAN:
        return "Imported", "This motif was given, and the sequences were scanned with it."
    names = supporters(result, found)
    if result.ensemble is None or not names:
        text = method_labels(found.motif.found_by or (result.settings.method,))
        return text, f"Found by {text}"
    others = [member for member in result.ensemble.members if member.finder not in names]
    return f"{len(names)} of {len(result.ensemble.members)}", _lines(
        ("Found by", names),
        ("Not by", [member.finder for member in others if member.proposals or not member.failure]),
        ("Could not run:", [member.finder for member in others if member.failure and not member.proposals]),
    )


def describe_votes(votes: Votes, site: int) -> str:
    text = _lines(
        ("Voted for by", votes.voters(site)),
        ("Passed over by", votes.passed_over(site)),
        ("Reported nothing in this sequence, and may not have searched it:", votes.silent(site)),
    )
    return text if votes.voters(site) else f"Found by scanning with the merged motif.\n{text}"


def _lines(*groups: tuple[str, Iterable[str]]) -> str:
    return "\n".join(f"{lead} {labels}" for lead, names in groups if (labels := method_labels(names)))
