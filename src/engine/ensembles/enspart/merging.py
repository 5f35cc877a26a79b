"""Aligning a group's matrices by least squared error, and averaging them (section 3.3.5)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.motif import Motif
from ...runtime.arrays import Floats
from ...runtime.kernels import kernel


@dataclass(frozen=True, eq=False)
class MergedMotif:
    """Aligned proposals as sums, so that each has one vote in the columns it covers, in any round."""

    cluster: tuple[int, ...]
    probability_sums: Floats  # (width, 4); a column adds up to the number of proposals that cover it
    fitted_sums: Floats  # (width, 4) log probabilities of the fitted matrices, each column centred on zero
    fitted_count: int

    @classmethod
    def of(cls, index: int, motif: Motif) -> MergedMotif:
        logs = np.zeros((motif.width, 4)) if motif.fitted is None else np.log(motif.fitted)
        centred = logs - logs.mean(axis=1, keepdims=True)
        return cls((index,), motif.to_probabilities(), centred, int(motif.fitted is not None))

    @property
    def probabilities(self) -> Floats:
        return np.asarray(self.probability_sums / self.probability_sums.sum(axis=1, keepdims=True))

    def to_motif(self, sites: float = 1.0) -> Motif:
        """With the expected counts of this many sites."""
        motif = Motif.from_probabilities(self.probability_sums, sites)
        if not self.fitted_count:
            return motif
        odds = np.exp(self.fitted_sums / self.fitted_count)
        return replace(motif, fitted=odds / odds.sum(axis=1, keepdims=True))


def merge(group: Sequence[MergedMotif], both_strands: bool) -> MergedMotif:
    """The first is the base, to which each of the others is aligned."""
    base = group[0].probabilities - 0.25
    placed = [(group[0], 0, 1)]
    for merged_motif in group[1:]:
        own = merged_motif.probabilities - 0.25
        errors = [shift_errors(base, own)]
        if both_strands:
            errors.append(shift_errors(base, own[::-1, ::-1].copy()))
        is_reversed, shift = divmod(int(np.argmin(errors)), len(errors[0]))
        placed.append((merged_motif, shift - len(own) + 1, -1 if is_reversed else 1))
    start = min(offset for _, offset, _ in placed)
    end = max(offset + len(merged_motif.probability_sums) for merged_motif, offset, _ in placed)
    probability_sums, fitted_sums = np.zeros((2, end - start, 4))
    for merged_motif, offset, strand in placed:
        columns = slice(offset - start, offset - start + len(merged_motif.probability_sums))
        probability_sums[columns] += merged_motif.probability_sums[::strand, ::strand]
        fitted_sums[columns] += merged_motif.fitted_sums[::strand, ::strand]
    cluster = tuple(index for merged_motif in group for index in merged_motif.cluster)
    return MergedMotif(
        cluster, probability_sums, fitted_sums, sum(merged_motif.fitted_count for merged_motif in group)
    )


@kernel
def shift_errors(first: Floats, second: Floats) -> Floats:
    """The squared error of every overlap, from `second` farthest left on. Beyond its ends a matrix is zero."""
    errors = np.zeros(len(first) + len(second) - 1)
    for shift in range(len(errors)):
        offset = shift - len(second) + 1
        for column in range(min(0, offset), max(len(first), offset + len(second))):
            for base in range(4):
                one = first[column, base] if 0 <= column < len(first) else 0.0
                other = second[column - offset, base] if 0 <= column - offset < len(second) else 0.0
                errors[shift] += (one - other) ** 2
    return errors
