"""SPACE's parameters, and the grid of settings that they stand for."""

import itertools
import math
from dataclasses import dataclass
from typing import NamedTuple

from ...core.parameters import Parameters, Spec, parameter
from ...runtime.errors import InputError

LONGEST_MOTIF = 30
_FROM_PRESET = "From preset"


class _Preset(NamedTuple):
    lengths: tuple[int, ...]
    coverages: tuple[float, ...]
    quorums: tuple[float, ...]
    gap_tolerances: tuple[int, ...]


# "standard" is section 2.5 of Wijaya (2008); the others are appendix F of Wijaya and Kanagasabai (2006).
_PRESETS = {
    "standard": _Preset((8, 15, 20), (0.5, 0.8), (1.0, 0.5), (0, 1)),
    "small": _Preset((8, 15, 20), (0.8,), (0.5,), (1,)),
    "medium": _Preset((8, 15, 20), (0.5, 0.8), (0.5,), (1,)),
    "large": _Preset((8, 15, 20, 25), (0.5, 0.8), (1.0, 0.5), (1,)),
}


class Setting(NamedTuple):
    """One run of the miner, in whole numbers."""

    length: int  # L
    least_coverage: int  # ⌊r × L⌋
    quorum: int  # q, in sequences
    gap_tolerance: int  # e


@dataclass(frozen=True)
class SpaceParameters(Parameters):
    """A preset tries several values of L, r, q and e. Giving one of them fixes it for every setting."""

    preset: str = parameter(
        "standard",
        Spec(
            "Preset",
            "The combinations of length, coverage, quorum and gap tolerance to try.",
            str,
            choices={
                "standard": "Standard (24 settings)",
                "small": "Small (3 settings)",
                "medium": "Medium (6 settings)",
                "large": "Large (16 settings, to 25 bases)",
            },
        ),
    )
    length: int | None = parameter(
        None,
        Spec(
            "Motif length L",
            "The longest motif, spacers included.",
            int,
            4,
            LONGEST_MOTIF,
            unset=_FROM_PRESET,
        ),
    )
    submotif_length: int = parameter(
        5,
        Spec("Submotif length ℓ", "The length of the short words that a motif is assembled from.", int, 3, 6),
    )
    mismatches: int = parameter(
        1, Spec("Mismatches d", "How many bases of each submotif may differ in a site.", int, 0, 2)
    )
    coverage: float | None = parameter(
        None,
        Spec(
            "Coverage r",
            "The least share of the length that is not spacer.",
            float,
            0.1,
            1,
            unset=_FROM_PRESET,
        ),
    )
    quorum: float | None = parameter(
        None,
        Spec(
            "Quorum q",
            "The least share of the sequences that hold a site.",
            float,
            0.01,
            1,
            unset=_FROM_PRESET,
        ),
    )
    gap_tolerance: int | None = parameter(
        None,
        Spec(
            "Gap tolerance e",
            "By how many bases a spacer may be longer or shorter.",
            int,
            0,
            3,
            unset=_FROM_PRESET,
        ),
    )
    ranking: str = parameter(
        "score",
        Spec(
            "Ranking",
            "The order of the patterns that pass the redundancy filter. The published count favours short ones.",
            str,
            choices={"score": "By score σ + β", "redundancy": "By redundancy, as published"},
        ),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.length is not None and self.length < self.submotif_length:
            raise InputError(
                f"The motif length L ({self.length}) is less than the submotif length ℓ ({self.submotif_length}). "
                "Raise L or lower ℓ."
            )
        if 2 * self.mismatches >= self.submotif_length:
            raise InputError(
                f"With {self.mismatches} mismatches, a submotif of {self.submotif_length} bases matches almost "
                "anywhere. Lower the mismatches d or raise the submotif length ℓ."
            )

    def settings(self, sequence_count: int) -> list[Setting]:
        preset = _PRESETS[self.preset]
        return [
            Setting(
                length,
                math.floor(coverage * length + 1e-9),
                max(1, math.ceil(quorum * sequence_count - 1e-9)),
                gap_tolerance,
            )
            for length, coverage, quorum, gap_tolerance in itertools.product(
                preset.lengths if self.length is None else [self.length],
                preset.coverages if self.coverage is None else [self.coverage],
                preset.quorums if self.quorum is None else [self.quorum],
                preset.gap_tolerances if self.gap_tolerance is None else [self.gap_tolerance],
            )
        ]
