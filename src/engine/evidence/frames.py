"""The kernels of one round of fitting: read a frame around each candidate site, then iterate on the frames."""

import math
from typing import NamedTuple

import numpy as np

from ..core.alphabet import UNKNOWN
from ..core.arrays import Codes, Floats, Integers
from ..core.kernels import kernel
from .columns import Columns, weigh_columns
from .occupancy import Hits, place_sites

GAP_PSEUDOCOUNT = 0.5
_NEGLIGIBLE = 1e-3  # a posterior that is not worth counting


class Strands(NamedTuple):
    """The sequences, their reverse complements appended if both strands are searched."""

    codes: Codes
    clear_run: Codes
    owners: Integers  # for each position, the input sequence
    forward_length: int
    null_inverses: Floats  # for each position, 1 / P(base) under the null model
    null_logs: Floats


class Frames(NamedTuple):
    """(hits, width) each. Beyond the known bases around a hit, the base is UNKNOWN."""

    bases: Codes
    null_inverses: Floats
    null_logs: Floats


@kernel
def read_frames(strands: Strands, hits: Hits, width: int, margin: int, split: int, gaps: Integers) -> Frames:
    """`margin` columns lie before the matched window. From column `split` on, the hit's gap is skipped."""
    codes, clear_run, inverses, logs = (
        strands.codes,
        strands.clear_run,
        strands.null_inverses,
        strands.null_logs,
    )
    shape = (len(hits.positions), width)
    bases = np.full(shape, UNKNOWN, dtype=np.uint8)
    frame_inverses, frame_logs = np.ones(shape, dtype=np.float32), np.zeros(shape, dtype=np.float32)
    for hit in range(len(bases)):
        origin, gap = hits.positions[hit] - margin, gaps[hits.gaps[hit]]
        first = margin
        while first and origin + first > 0 and clear_run[origin + first - 1] > margin - first + 1:
            first -= 1
        for column in range(first, min(width, margin + clear_run[origin + margin] - gap)):
            position = origin + column + (gap if column >= split else 0)
            bases[hit, column] = codes[position]
            frame_inverses[hit, column], frame_logs[hit, column] = inverses[position], logs[position]
    return Frames(bases, frame_inverses, frame_logs)


@kernel
def iterate(
    frames: Frames,
    hits: Hits,
    windows: Floats,
    prior: Floats,
    palindrome: bool,
    iterations: int,
    leave_out: float,
    columns: Columns,
    gap_counts: Floats,
    posterior: Floats,
) -> float:
    """Alternate between the sites' posteriors and the columns, and return the last evidence.

    A site is judged by the counts less `leave_out` of its own share: at 1, it cannot vouch for itself.
    """
    bases, _, null_logs = frames
    counts, column_nulls = columns.counts, columns.null_logs
    ratios = np.empty(len(bases))
    evidence = -np.inf
    for _iteration in range(iterations):
        _rate_hits(frames, hits, columns, gap_counts, posterior, leave_out, ratios)
        evidence = place_sites(hits, ratios, windows, prior, posterior)
        for column in range(len(counts)):
            column_nulls[column] = counts[column, 0] = counts[column, 1] = counts[column, 2] = counts[
                column, 3
            ] = 0
        for gap in range(len(gap_counts)):
            gap_counts[gap] = 0
        for hit in range(len(bases)):
            weight = posterior[hit]
            if weight < _NEGLIGIBLE:
                posterior[hit] = 0
                continue
            evidence -= weight * math.log(ratios[hit])  # what is left is the placing's prior and entropy
            gap_counts[hits.gaps[hit]] += weight
            for column in range(len(counts)):
                if bases[hit, column] != UNKNOWN:
                    counts[column, bases[hit, column]] += weight
                    column_nulls[column] += weight * null_logs[hit, column]
        evidence += weigh_columns(columns, palindrome) + _gap_evidence(gap_counts)
    return evidence


@kernel
def _rate_hits(
    frames: Frames,
    hits: Hits,
    columns: Columns,
    gap_counts: Floats,
    posterior: Floats,
    leave_out: float,
    ratios: Floats,
) -> None:
    bases, inverses, _ = frames
    counts, _, pseudocounts, conserved, _ = columns
    gap_total = GAP_PSEUDOCOUNT * len(gap_counts)
    for count in gap_counts:
        gap_total += count
    for hit in range(len(bases)):
        own = leave_out * posterior[hit]
        ratios[hit] = (gap_counts[hits.gaps[hit]] - own + GAP_PSEUDOCOUNT) / (gap_total - own)
    padded = np.empty(4)
    for column in range(len(counts)):
        if conserved[column] < 0.01:
            continue
        total, share = 0.0, conserved[column]
        for base in range(4):
            padded[base] = counts[column, base] + pseudocounts[column, base]
            total += padded[base]
        for hit in range(len(bases)):
            base = bases[hit, column]
            if base != UNKNOWN:
                own = leave_out * posterior[hit]
                chance = max(padded[base] - own, 1e-3) / (total - own)
                ratios[hit] *= share * chance * inverses[hit, column] + 1 - share


@kernel
def _gap_evidence(gap_counts: Floats) -> float:
    evidence, total = math.lgamma(GAP_PSEUDOCOUNT * len(gap_counts)), 0.0
    for count in gap_counts:
        evidence += math.lgamma(GAP_PSEUDOCOUNT + count) - math.lgamma(GAP_PSEUDOCOUNT)
        total += GAP_PSEUDOCOUNT + count
    return evidence - math.lgamma(total)
