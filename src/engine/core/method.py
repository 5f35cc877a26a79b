"""What every motif-finding method is given, and what it hands back."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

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

    def require_width(self, width: int, method: str) -> None:
        """Refuse input that has no room for a motif of this width."""
        room = int(self.sequences.clear_run.max(initial=0))
        if room < width:
            raise InputError(
                f"The sequences are too short for {method} with these settings: it needs {width} known bases "
                f"in a row, and the longest stretch has {room}. Load longer sequences or shorten the motif."
            )


@dataclass(frozen=True)
class Candidate:
    """A motif that a method proposes, with the sites it was built from."""

    motif: Motif
    sites: SiteTable


@dataclass(frozen=True)
class Findings:
    candidates: tuple[Candidate, ...]  # distinct, best first
    notes: tuple[str, ...] = ()  # sentences for the user


@dataclass(frozen=True)
class Method:
    name: str  # as on the command line
    label: str
    summary: str  # one sentence: what it is good for
    parameters: type[Parameters]
    find: Callable[[Search, Any], Findings]


def random_generator(seed: int, *identity: object) -> np.random.Generator:
    """A generator that depends on the run's seed and the task's identity, never on the order of work."""
    digest = hashlib.sha256(":".join(map(str, (seed, *identity))).encode()).digest()
    return np.random.default_rng(int.from_bytes(digest[:16], "little"))
