"""How well a motif's best score in each sequence tells the input from the control."""

import numpy as np

from ..core.arrays import Floats
from ..core.motif import UNIFORM, Motif
from ..core.scanning import Scanner


def area_under_curve(positives: Floats, negatives: Floats) -> float:
    """The chance that a positive outscores a negative, a tie counting half."""
    negatives = np.sort(negatives)
    beaten = np.searchsorted(negatives, positives, "left") + np.searchsorted(negatives, positives, "right")
    return float(beaten.sum() / (2 * len(positives) * len(negatives)))


def match_scanner(motif: Motif, both_strands: bool) -> Scanner:
    """Scores windows as Match does (Kel et al. 2003): base frequencies, weighted by the column's information.

    The scores run from 0 to 100, the published score being a hundredth of that.
    """
    weights = motif.to_probabilities() * motif.to_information()[:, None]
    for spacer in motif.spacers:
        weights[spacer.start : spacer.end] = 0
    weights -= weights.min(axis=1, keepdims=True)
    return Scanner(100 * weights / max(weights.max(axis=1).sum(), 1e-9), UNIFORM, both_strands, motif.spacers)
