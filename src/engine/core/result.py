"""What a run was asked to do, and what it found."""

from __future__ import annotations

from dataclasses import dataclass

from ... import __version__
from .arrays import Floats
from .errors import InputError
from .motif import Motif
from .parameters import Parameters
from .sequences import SequenceSet
from .sites import SiteTable

MOST_MOTIFS = 100


@dataclass(frozen=True)
class Settings:
    """Everything that decides a result, besides the sequences."""

    method: str = "space"
    parameters: Parameters | None = None  # None: the method's defaults
    background: str = "auto"  # "auto" (learned from the input), a species, or the path of a sequence file
    motif_count: int = 5
    both_strands: bool = True
    seed: int = 1

    def __post_init__(self) -> None:
        if not 1 <= self.motif_count <= MOST_MOTIFS:
            raise InputError(f"The number of motifs must be from 1 to {MOST_MOTIFS}, not {self.motif_count}.")


@dataclass(frozen=True, eq=False)
class FoundMotif:
    id: str
    motif: Motif
    sites: SiteTable  # the one table behind every count, track and export


@dataclass(frozen=True, eq=False)
class Result:
    sequences: SequenceSet
    settings: Settings
    motifs: tuple[FoundMotif, ...]  # best first
    base_frequencies: Floats  # of the background, which the site scores are measured against
    notes: tuple[str, ...] = ()
    version: str = __version__

    @property
    def checksum(self) -> str:
        return self.sequences.checksum
