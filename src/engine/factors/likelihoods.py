"""How much likelier each sequence is with one site of a known motif than with none."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.background import Background
from ..core.sequences import SequenceSet
from ..evidence.null_model import null_probabilities
from ..runtime.arrays import Codes, Flags, Floats, Integers
from ..runtime.kernels import kernel
from ..runtime.window_scores import windows_above

SITE_SHARES = (
    0.02,
    0.1,
    0.25,
    0.45,
    0.7,
    0.9,
)  # of the sequences that hold a site; the Bayes factor averages them
_HIDDEN_NATS = 30.0  # taken off a window for each hidden base in it


@dataclass(frozen=True, eq=False)
class NullScored:
    """Sequences, with how probable each base is in DNA that has no motif."""

    sequences: SequenceSet
    log_chances: Floats  # for each flat position
    windows: Floats  # for each sequence, about how many places a site could have

    @classmethod
    def of(
        cls, sequences: SequenceSet, background: Background, own: Background, strands: int
    ) -> "NullScored":
        log_chances = np.log(null_probabilities(sequences, background, own))
        return cls(sequences, log_chances, strands * np.maximum(sequences.lengths - 9.0, 1))

    def hiding(self, positions: Integers | Flags) -> "NullScored":
        """No site on these flat positions adds to a likelihood ratio."""
        log_chances = self.log_chances.copy()
        log_chances[positions] = _HIDDEN_NATS
        return replace(self, log_chances=log_chances)

    def ratios(
        self, matrix: Integers, log_probabilities: Floats, weakest: int, threshold: int, both_strands: bool
    ) -> tuple[Floats, int]:
        """Each sequence's mean likelihood ratio over its windows; and how many have a site at `threshold`.

        Windows that score under `weakest` on `matrix` add too little to count. `log_probabilities` is (width, 4).
        """
        codes, clear_run, offsets = self.sequences.codes, self.sequences.clear_run, self.sequences.offsets
        sums, count = _sum_ratios(
            codes,
            clear_run,
            offsets,
            self._running,
            matrix,
            log_probabilities,
            weakest,
            threshold,
            both_strands,
        )
        return sums / self.windows, count

    @cached_property
    def _running(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(self.log_chances, dtype=np.float64)])


@kernel
def log_bayes_factor(ratios: Floats) -> float:
    """In nats: for a share of the sequences holding a site, against none."""
    totals, best = np.zeros(len(SITE_SHARES)), -np.inf
    for index, share in enumerate(SITE_SHARES):
        product = 1.0  # a logarithm for every sequence would take longer than the scan
        for ratio in ratios:
            product *= 1 - share + share * min(ratio, 1e100)
            if not 1e-100 < product < 1e100:
                totals[index] += np.log(product)
                product = 1.0
        totals[index] += np.log(product)
        best = max(best, totals[index])
    mean = 0.0
    for total in totals:
        mean += np.exp(total - best) / len(totals)
    return float(best + np.log(mean))


@kernel
def _sum_ratios(
    codes: Codes,
    clear_run: Codes,
    offsets: Integers,
    running: Floats,
    matrix: Integers,
    log_probabilities: Floats,
    weakest: int,
    threshold: int,
    both_strands: bool,
) -> tuple[Floats, int]:
    width, count = len(matrix), 0
    sums, has_site = np.zeros(len(offsets) - 1), np.zeros(len(offsets) - 1, dtype=np.uint8)
    scores, logs = np.empty((width, 4), dtype=np.int16), np.empty((width, 4))
    for is_reverse in range(1 + both_strands):
        for column in range(width):
            source = width - 1 - column if is_reverse else column
            for base in range(4):
                scores[column, base] = matrix[source, base ^ 3 * is_reverse]
                logs[column, base] = log_probabilities[source, base ^ 3 * is_reverse]
        hits, sequence = windows_above(codes, clear_run, scores, min(weakest, threshold)), 0
        for hit in range(len(hits)):
            position = hits[hit, 0]
            while offsets[sequence + 1] <= position:
                sequence += 1
            log_ratio = running[position] - running[position + width]
            for column in range(width):
                log_ratio += logs[column, codes[position + column]]
            sums[sequence] += np.exp(log_ratio)
            if hits[hit, 1] >= threshold and not has_site[sequence]:
                has_site[sequence] = 1
                count += 1
    return sums, count
