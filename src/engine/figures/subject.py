"""What a figure is of."""

from dataclasses import dataclass, field, replace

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
        """As in the motif list: in bits, and on the strand that the sites are reported for."""
        style = replace(self.style, probabilities=False, reverse_complement=False)
        return Logo.from_motif(motif, style, self.result.sequences.letters)
