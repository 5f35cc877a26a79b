"""What a logo shows. The window and the exported figures both draw from this."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..core.alphabet import BASES
from ..core.motif import Motif
from ..runtime.arrays import Floats

# The colours of A, C, G and T. The second set is from Okabe and Ito's palette.
CLASSIC_COLOURS = ("#17a052", "#2f72d6", "#f0a818", "#dc3545")
COLOUR_BLIND_SAFE_COLOURS = ("#009e73", "#0072b2", "#e69f00", "#cc79a7")
LETTER_FONT = "DejaVu Sans"
LETTER_WIDTH = 0.94  # of a column


@dataclass(frozen=True)
class LogoStyle:
    probabilities: bool = False  # otherwise bits
    reverse_complement: bool = False
    small_sample_correction: bool = False  # applies to bits only
    colour_blind_safe: bool = False

    @property
    def for_lists(self) -> LogoStyle:
        """In bits, and on the strand that the sites are reported for."""
        return replace(self, probabilities=False, reverse_complement=False)

    @property
    def colours(self) -> tuple[str, ...]:
        return COLOUR_BLIND_SAFE_COLOURS if self.colour_blind_safe else CLASSIC_COLOURS


class SpacerMark(NamedTuple):
    """The blank columns [start, end) that stand for a spacer of varying length."""

    start: int
    end: int
    label: str


@dataclass(frozen=True, eq=False)
class Logo:
    heights: Floats  # (width, 4); each column is stacked with its tallest letter on top
    letters: str
    colours: tuple[str, ...]
    axis_label: str
    axis_ticks: tuple[float, ...]
    spacers: tuple[SpacerMark, ...]

    @classmethod
    def from_motif(cls, motif: Motif, style: LogoStyle, letters: str = BASES) -> Logo:
        if style.reverse_complement:
            motif = motif.reverse_complement()
        heights = motif.to_probabilities()
        if not style.probabilities:
            heights = heights * motif.to_information(style.small_sample_correction)[:, None]
        for spacer in motif.spacers:
            heights[spacer.start : spacer.end] = 0
        marks = tuple(
            SpacerMark(spacer.start, spacer.end, f"{spacer.shortest}–{spacer.longest}")
            for spacer in motif.spacers
            if spacer.shortest < spacer.longest
        )
        label, ticks = ("Probability", (0, 0.5, 1)) if style.probabilities else ("Bits", (0, 1, 2))
        return cls(heights, letters, style.colours, label, ticks, marks)

    @property
    def width(self) -> int:
        return len(self.heights)

    @property
    def top(self) -> float:
        return self.axis_ticks[-1]
