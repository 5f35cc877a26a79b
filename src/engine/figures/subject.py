"""What a figure is of."""

from dataclasses import dataclass, field

from ..core.motif import Motif
from ..core.result import FoundMotif, Result
from .logo import Logo, LogoStyle


@dataclass(frozen=True)
class Subject:
    result: Result
    selected: int = 0  # among the result's motifs
    style: LogoStyle = field(default_factory=LogoStyle)
    name: str = ""  # of the sequences

    @property
    def found(self) -> FoundMotif:
        return self.result.motifs[self.selected]

    def small_logo(self, motif: Motif) -> Logo:
        return Logo.from_motif(motif, self.style.for_lists, self.result.sequences.letters)
