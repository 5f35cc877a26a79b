"""Phrases that the figures and the report share."""

from ..core.result import SCAN, Assessment, Result
from ..core.sequences import SequenceSet
from ..core.wording import power_of_ten


def position_label(sequences: SequenceSet) -> str:
    return f"Bases from {sequences.landmark}"


def e_value_text(assessment: Assessment) -> str:
    """Plain decimals near the limits of the verdicts, where people compare them."""
    return probability_text(assessment.log10_e_value)


def probability_text(log10: float) -> str:
    return f"{float(f'{10**log10:.2g}'):g}" if -2 <= log10 < 5 else power_of_ten(log10)


def verdict_line(assessment: Assessment) -> str:
    return f"{assessment.verdict.value}, E = {e_value_text(assessment)}"


def auc_caveat(result: Result) -> str:
    if result.settings.method == SCAN:
        return "AUC is optimistic if the motif came from these sequences."
    if result.comparison.is_held_out:
        return "AUC is from held-out sequences."
    return "AUC is optimistic: the search saw these sequences."
