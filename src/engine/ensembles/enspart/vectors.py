"""Comparing motifs without aligning them, by k-mer frequency vectors (Xu and Su 2010; section 3.3.3)."""

from collections.abc import Sequence

import numpy as np

from ...runtime.arrays import Floats


def frequency_vector(probabilities: Floats, k: int) -> Floats:
    """(4 ** k,) in alphabetical order: each k-mer's chance, summed over its places in the matrix."""
    places = max(len(probabilities) - k + 1, 0)
    chances: Floats = np.ones((places, 1))
    for step in range(k):
        chances = chances[:, :, None] * probabilities[step : step + places, None, :]
        chances = chances.reshape(places, 4 ** (step + 1))
    return np.asarray(chances.sum(axis=0))


def vector_distances(matrices: Sequence[Floats], k: int, both_strands: bool) -> Floats:
    """(matrices, matrices) from 0 to 2: one less Pearson's correlation, on the strand that gives less."""
    forward = _standardised(matrices, k)
    correlation = np.einsum("ik,jk->ij", forward, forward)
    if both_strands:
        reverse = _standardised([matrix[::-1, ::-1] for matrix in matrices], k)
        correlation = np.maximum(correlation, np.einsum("ik,jk->ij", forward, reverse))
    # Rounded, so that equal motifs tie exactly.
    distances: Floats = np.clip(1 - np.maximum(correlation, correlation.T), 0, 2).round(9)
    np.fill_diagonal(distances, 0)
    return distances


def _standardised(matrices: Sequence[Floats], k: int) -> Floats:
    vectors = np.array([frequency_vector(matrix, k) for matrix in matrices]).reshape(-1, 4**k)
    vectors -= vectors.mean(axis=1, keepdims=True)
    return np.asarray(vectors / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9))
