"""How alike two motifs are, at their best ungapped alignment on either strand."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..runtime.arrays import Floats
from ..runtime.kernels import kernel
from .motif import Motif

_COPY = 0.8
_SAME_THROUGHOUT = 0.85  # a cosine, in which columns that hang over count in full


class Alignment(NamedTuple):
    similarity: float  # up to 1
    offset: int  # the column of the first motif under the second's first, once that is on `strand`
    strand: int


def align(first: Motif, second: Motif, both_strands: bool = True) -> Alignment:
    """The cosine of the two matrices' departures from uniform.

    Columns of the stronger motif that hang over count a quarter, so that a fragment resembles the whole.
    """
    return Alignment(*best_alignment(first.signal, second.signal, both_strands))


def closest_of(motif: Motif, others: Sequence[Motif], both_strands: bool = True) -> tuple[int, float]:
    """The index of the most similar, and its similarity."""
    similarities = [align(motif, other, both_strands).similarity for other in others]
    return int(np.argmax(similarities)), max(similarities)


def similarity_matrix(motifs: Sequence[Motif], both_strands: bool = True) -> Floats:
    """(motifs, motifs): the similarity of every pair, from 0 to 1."""
    signals = [motif.signal for motif in motifs]
    matrix = np.eye(len(motifs))
    for first, second in itertools.combinations(range(len(motifs)), 2):
        matrix[first, second] = matrix[second, first] = best_alignment(
            signals[first], signals[second], both_strands
        )[0]
    return np.clip(matrix, 0, 1)


def is_copy(first: Motif, second: Motif) -> bool:
    """Whether one is the other again: shifted, reversed, cut short or a little blurred."""
    return align(first, second).similarity >= _COPY


def is_same_throughout(first: Motif, second: Motif) -> bool:
    """Whether they agree from end to end, so that neither is merely a part of the other."""
    _, offset, strand = align(first, second)
    other = second.signal if strand > 0 else second.signal[::-1, ::-1]
    shared = first.signal[max(0, offset) : offset + len(other)]
    product = (shared * other[max(0, -offset) :][: len(shared)]).sum()
    return bool(product >= _SAME_THROUGHOUT * np.linalg.norm(first.signal) * np.linalg.norm(other))


@kernel
def best_alignment(first: Floats, second: Floats, both_strands: bool) -> tuple[float, int, int]:
    """`align`, for kernels: it takes two motifs' `signal`."""
    first_total = second_total = 0.0
    for base in range(4):
        for column in range(len(first)):
            first_total += first[column, base] ** 2
        for column in range(len(second)):
            second_total += second[column, base] ** 2
    best, best_offset, best_strand = -np.inf, 0, 1
    for strand in range(1, -2 if both_strands else 0, -2):
        for offset in range(1 - len(second), len(first)):
            product = first_part = second_part = 0.0
            for column in range(max(0, offset), min(len(first), offset + len(second))):
                for base in range(4):
                    other = (
                        second[column - offset, base] if strand > 0 else second[offset - column - 1, 3 - base]
                    )
                    product += first[column, base] * other
                    first_part += first[column, base] ** 2
                    second_part += other**2
            stronger_part = first_part if first_total >= second_total else second_part
            stronger = 0.75 * stronger_part + 0.25 * max(first_total, second_total)
            similarity = product / np.sqrt(stronger * min(first_total, second_total) + 1e-12)
            if similarity > best + 1e-9:
                best, best_offset, best_strand = similarity, offset, strand
    return best, best_offset, best_strand
