"""What every motif-finding method is given, and what it hands back."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from .arrays import Integers
from .background import Background
from .errors import InputError
from .motif import Motif
from .parameters import Parameters
from .progress import Progress
from .sequences import SequenceSet
from .sites import SiteTable
from .workers import Answer, Item, Workers


@dataclass(frozen=True)
class Search:
    """One request to a method."""

    sequences: SequenceSet
    background: Background
    both_strands: bool = True
    motif_count: int = 5  # at most this many distinct motifs are wanted
    seed: int = 1
    progress: Progress = field(default_factory=Progress)
    workers: Workers = field(default_factory=Workers)

    def random(self, *identity: object) -> np.random.Generator:
        return random_generator(self.seed, *identity)

    def map(self, task: Callable[[Item], Answer], items: Iterable[Item]) -> list[Answer]:
        """Run tasks on the shared threads, looking for cancellation between them."""
        return self.workers.map(task, items, self.progress)

    def sample(self, most_bases: int) -> Sample:
        """All the sequences if they have at most this many bases; else a random choice that does."""
        lengths = self.sequences.lengths
        if self.sequences.total_length <= most_bases:
            return Sample(self.sequences, np.arange(len(lengths)))
        order = self.random("sample").permutation(len(lengths))
        room = most_bases - (np.cumsum(lengths[order]) - lengths[order])
        by_index = np.argsort(order[room > 0])
        indices = order[by_index]
        kept = np.minimum(lengths[order], room)[by_index]
        return Sample(self.sequences.cut(indices, np.zeros_like(kept), kept), indices)

    def require_width(self, width: int, method: str) -> None:
        """Refuse input that has no room for a motif of this width."""
        room = int(self.sequences.clear_run.max(initial=0))
        if room < width:
            raise InputError(
                f"The sequences are too short for {method} with these settings: it needs {width} known bases "
                f"in a row, and the longest stretch has {room}. Load longer sequences or shorten the motif."
            )


@dataclass(frozen=True, eq=False)
class Candidate:
    """A motif that a method proposes, with the sites it was built from."""

    motif: Motif
    sites: SiteTable


@dataclass(frozen=True)
class Findings:
    candidates: tuple[Candidate, ...]  # distinct, best first
    notes: tuple[str, ...] = ()  # sentences for the user


@dataclass(frozen=True)
class Sample:
    """The part of a large input that a method looks at."""

    sequences: SequenceSet
    indices: Integers  # of each of its sequences in the whole input

    def restore(self, findings: Findings) -> Findings:
        """The same findings, with their sites numbered as in the whole input."""
        candidates = tuple(
            replace(
                candidate, sites=replace(candidate.sites, sequence=self.indices[candidate.sites.sequence])
            )
            for candidate in findings.candidates
        )
        return replace(findings, candidates=candidates)


@dataclass(frozen=True)
class Method:
    name: str  # as on the command line
    label: str
    summary: str  # one sentence: what it is good for
    parameters: type[Parameters]
    find: Callable[[Search, Any], Findings]


def distinct(
    candidates: Iterable[Candidate], sequences: SequenceSet, search: Search
) -> tuple[Candidate, ...]:
    """The first `search.motif_count` candidates whose sites mostly lie clear of those of earlier ones."""
    taken = np.zeros(sequences.total_length, dtype=bool)
    kept: list[Candidate] = []
    for candidate in candidates:
        search.progress.check()
        sites = candidate.sites
        if not len(sites):
            continue
        widths, covered = sites.end - sites.start, sites.covered(sequences)
        shared = np.add.reduceat(taken[covered].astype(np.int64), np.cumsum(widths) - widths)
        if np.mean(shared >= np.minimum(widths / 2, 5)) < 0.5:
            kept.append(candidate)
            taken[covered] = True
            if len(kept) == search.motif_count:
                break
    return tuple(kept)


def random_generator(seed: int, *identity: object) -> np.random.Generator:
    """A generator that depends on the run's seed and the task's identity, never on the order of work."""
    digest = hashlib.sha256(":".join(map(str, (seed, *identity))).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "little"))
