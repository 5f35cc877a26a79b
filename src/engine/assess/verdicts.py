"""From the tests of a motif to its verdict, and to the sentences that explain it."""

import math
from typing import NamedTuple

from ..core.result import Assessment, Comparison, Verdict
from .significance import SIGNIFICANT_BELOW

SUGGESTIVE_BELOW = 1.0

_CODONS = "This is a pattern of codons: its sites keep step with a reading frame, as in any coding DNA."
_OPEN_QUESTION = (
    "Whether it is special to your sequences, or common in all DNA of their kind, is open: the control is not real "
    "DNA. To settle it, compare with other promoters or regions of the same organism."
)
_GIVEN = "If the motif was discovered in these same sequences, this E-value is far too good."


class Tests(NamedTuple):
    """What is known of one motif. The E-values are log10, and allow for the search."""

    against_chance: float
    against_control: float | None  # None where the control is shuffles
    auc: float
    repeat: str | None = None  # why it is a repeat, if it is
    is_codon_pattern: bool = False
    uses_positions: bool = False
    is_given: bool = False  # whether it came from elsewhere, and not from a search


def assess(tests: Tests, comparison: Comparison) -> Assessment:
    """A motif is as good as the worse of its two tests. A repeat's or a common motif's E-value is at least 1."""
    log10_e, verdict = _worse_e_value(tests), verdict_of(tests)
    is_real = _by_e_value(tests.against_chance) is Verdict.SIGNIFICANT
    if tests.repeat:
        return Assessment(Verdict.REPEAT, max(log10_e, 0.0), tests.auc, tests.repeat)
    if tests.is_codon_pattern and (is_real or verdict is Verdict.SUGGESTIVE):
        return Assessment(Verdict.COMMON, max(log10_e, 0.0), tests.auc, _CODONS)
    sentences = [_meaning(verdict, is_real, tests), _basis(tests, comparison)]
    if verdict is Verdict.SIGNIFICANT and comparison.kind != "real":
        sentences.append(_OPEN_QUESTION)
    return Assessment(verdict, log10_e, tests.auc, " ".join(sentences))


def verdict_of(tests: Tests) -> Verdict:
    """By the two E-values alone."""
    verdict = _by_e_value(_worse_e_value(tests))
    is_real = _by_e_value(tests.against_chance) is Verdict.SIGNIFICANT
    return Verdict.COMMON if is_real and verdict is Verdict.CHANCE else verdict


def known_motif_meaning(verdict: Verdict, comparison: Comparison, library_size: int) -> str:
    """What the verdict means for one of a library's motifs."""
    if verdict is Verdict.REPEAT:
        return "It matches a repeat, or most of its sites lie in one. Repeats are common, and seldom a factor's site."
    tests = Tests(0, None if comparison.kind == "shuffled" else 0, 0.5, is_given=True)
    sentences = [_meaning(verdict, False, tests), f"The E-value allows for trying {library_size:,} motifs."]
    if verdict is Verdict.SIGNIFICANT and comparison.kind != "real":
        sentences.append(_OPEN_QUESTION)
    return " ".join(sentences)


def _worse_e_value(tests: Tests) -> float:
    return max(tests.against_chance, -math.inf if tests.against_control is None else tests.against_control)


def _by_e_value(log10_e: float) -> Verdict:
    if log10_e < math.log10(SIGNIFICANT_BELOW):
        return Verdict.SIGNIFICANT
    return Verdict.SUGGESTIVE if log10_e < math.log10(SUGGESTIVE_BELOW) else Verdict.CHANCE


def _meaning(verdict: Verdict, is_real: bool, tests: Tests) -> str:
    if verdict is Verdict.COMMON:
        return (
            "It is no accident, but it is not clearly commoner in your sequences than in the control. "
            "So it does not explain what sets them apart."
        )
    if verdict is Verdict.SIGNIFICANT:
        if tests.against_control is None:
            return "Chance would rarely give so strong a motif."
        return "It is commoner in your sequences than in the control, by more than chance would give."
    if verdict is Verdict.SUGGESTIVE:
        if is_real:
            return (
                "It is no accident, and may be commoner than in the control. More sequences would settle it."
            )
        return "It may be real, but chance sometimes does as well. More sequences would settle it."
    if tests.is_given:
        return "It is not clearly commoner than in the control."
    return "A search of unrelated sequences would often find a motif as strong as this."


def _basis(tests: Tests, comparison: Comparison) -> str:
    if tests.is_given:
        return _GIVEN
    position = " A preferred position counts in its favour." * tests.uses_positions
    if comparison.is_held_out:
        return (
            f"Tested on {len(comparison.tested):,} sequences that were set aside before the search.{position}"
        )
    return f"The E-value allows for the search having chosen it.{position}"
