"""BED: 0-based, half-open intervals."""

import numpy as np

from ..core.result import Result
from .files import tab_separated


def format_bed(result: Result) -> str:
    """BED6 on the input sequences. The score is -100 log10(p), capped at BED's 1,000."""
    ids = result.sequences.ids
    return tab_separated(
        (ids[sequence], start, end, found.id, score, "+" if strand > 0 else "-")
        for found in result.motifs
        for sequence, start, end, strand, score in zip(
            found.sites.sequence.tolist(),
            found.sites.start.tolist(),
            found.sites.end.tolist(),
            found.sites.strand.tolist(),
            np.rint(-100 * np.log10(np.maximum(found.sites.p_value, 1e-10))).astype(int).tolist(),
            strict=True,
        )
    )
