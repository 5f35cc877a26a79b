"""Tail probabilities and the like, without the start-up cost of scipy.stats."""

import numpy as np

from .arrays import Floats


def poisson_excess(observed: Floats, expected: Floats) -> Floats:
    """The log-likelihood ratio of a Poisson count above its expectation; 0 for one at or below it."""
    expected = np.maximum(expected, 1e-300)
    observed = np.maximum(observed, expected)
    excess: Floats = observed * np.log(observed / expected) - (observed - expected)
    return excess
