"""Is a motif commoner in the input than in a control? The formulas are in docs/evidence.md."""

import math
from dataclasses import replace

import numpy as np

from ..core.alphabet import UNKNOWN
from ..core.motif import Motif
from ..core.result import Comparison
from ..core.scanning import Scanner
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..core.statistics import log_hypergeometric_tail
from ..runtime.arrays import Floats

_TOP_SHARES = (0.01, 0.03, 0.1, 0.25, 0.5)
_WEAKEST_ODDS = 1 / 16  # of a match that still adds to its sequence's score
_BITS_BELOW_THRESHOLD = 2.0  # so that a short motif's near misses count too
_FEWEST_WINDOWS = 60


def log10_p_of_enrichment(positives: Floats, negatives: Floats, threshold: float | None = None) -> float:
    """Fisher's test on the sequences' scores, at the best of a few cut-offs and corrected for them.

    A `threshold` that was chosen on other sequences gets half of the allowance.
    """

    def log_p_at(cut: float) -> float:
        hits, other_hits = int((positives >= cut).sum()), int((negatives >= cut).sum())
        return log_hypergeometric_tail(hits, len(positives), other_hits, len(negatives))

    pooled = np.sort(np.concatenate([positives, negatives]))[::-1]
    log_p = 0.0
    for share in _TOP_SHARES:
        # A share of the positives' number, not of the pool: the control may be a hundred times larger.
        for cut in {pooled[int(share * (len(pooled) - 1))], pooled[int(2 * share * (len(positives) - 1))]}:
            log_p = min(log_p, log_p_at(cut))
    log_p += math.log(2 * len(_TOP_SHARES))
    if threshold is not None:
        log_p = min(log_p, log_p_at(threshold)) + math.log(2)
    return min(0.0, log_p / math.log(10))


def log10_p_of_ranks(positives: Floats, negatives: Floats) -> float:
    """Fisher's combination of each positive's rank among the negatives. For a few, it needs no cut-off.

    A tie counts against the positive. It takes the ranks as independent, which needs many more negatives.
    """
    as_good = len(negatives) - np.searchsorted(np.sort(negatives), positives)
    total = float(-np.log((as_good + 1) / (len(negatives) + 1)).sum())
    if total <= 0:
        return 0.0
    counts = np.arange(len(positives))  # the tail of a gamma distribution is a sum of Poisson terms
    log_terms = counts * math.log(total) - total - np.cumsum(np.log(np.maximum(counts, 1)))
    return min(0.0, float(np.logaddexp.reduce(log_terms)) / math.log(10))


def log10_p_against_control(
    motif: Motif,
    scanner: Scanner,
    threshold: float,
    comparison: Comparison,
    window: tuple[float, float] | None = None,
) -> float:
    """That test, on scores to which every site of a sequence adds.

    If the search saw the tested sequences, each is scored with a matrix counted without its own sites. With a
    `window` of positions, the test is also made on the sites within it, and the better of the two counts.
    """
    tested, control = comparison.tested, comparison.control
    usual_windows = (1 + scanner.both_strands) * tested.total_length / len(tested)
    weakest = min(math.log2(usual_windows * _WEAKEST_ODDS), threshold - _BITS_BELOW_THRESHOLD)
    if comparison.is_held_out:
        matches = scanner.sites(tested, weakest)
    else:
        counted = scanner.sites(tested, threshold)
        if not len(counted):
            return 0.0
        recounted = replace(
            motif, counts=_counts_by_sequence(motif, counted, tested).sum(axis=0), fitted=None
        )
        scanner = Scanner.from_motif(recounted, scanner.frequencies, scanner.both_strands)
        matches = _left_out(scanner.sites(tested, weakest), counted, recounted, tested, scanner.frequencies)
    both = (matches, tested), (scanner.sites(control, weakest), control)
    positives, negatives = (_sequence_scores(*each, scanner.both_strands) for each in both)
    log10_p = log10_p_of_enrichment(positives, negatives)
    if window is None:
        return log10_p
    positives, negatives = (
        _sequence_scores(s.between(window, part), part, scanner.both_strands) for s, part in both
    )
    return min(0.0, min(log10_p, log10_p_of_enrichment(positives, negatives)) + math.log10(2))


def _sequence_scores(matches: SiteTable, sequences: SequenceSet, both_strands: bool) -> Floats:
    """The sum of ln(1 + likelihood ratio / windows) over each sequence's matches."""
    windows = np.maximum((1 + both_strands) * sequences.lengths[matches.sequence], _FEWEST_WINDOWS)
    terms = np.logaddexp(0, matches.score * math.log(2) - np.log(windows))
    return np.asarray(np.bincount(matches.sequence, terms, len(sequences)), dtype=np.float64).round(9)


def _counts_by_sequence(motif: Motif, sites: SiteTable, sequences: SequenceSet) -> Floats:
    """(sequences that have sites, width, 4): the bases of their sites."""
    owners = np.unique(sites.sequence, return_inverse=True)[1]
    cells = (owners[:, None] * motif.width + np.arange(motif.width)) * (UNKNOWN + 1) + sites.bases(
        sequences, motif.width, motif.spacers
    )
    counts = np.bincount(cells.ravel(), minlength=(owners.max() + 1) * motif.width * (UNKNOWN + 1))
    return counts.reshape(-1, motif.width, UNKNOWN + 1)[..., :UNKNOWN].astype(np.float64)


def _left_out(
    matches: SiteTable, counted: SiteTable, motif: Motif, sequences: SequenceSet, frequencies: Floats
) -> SiteTable:
    """The matches, rescored without their own sequence's share of `motif.counts`, which come from `counted`.

    A column's best base keeps its weight, so that a perfect site still ties with one in the control.
    """
    owners, columns = np.unique(counted.sequence), np.arange(motif.width)
    padded = motif.counts + frequencies
    kept = np.log2(1 - _counts_by_sequence(motif, counted, sequences) / padded)
    changes = kept - kept[:, columns, (padded / frequencies).argmax(axis=1), None]
    for spacer in motif.spacers:
        changes[:, spacer.start : spacer.end] = 0
    rows = np.flatnonzero(np.isin(matches.sequence, owners))
    own, scores = matches.take(rows), matches.score.copy()
    changed = changes[
        np.searchsorted(owners, own.sequence)[:, None],
        columns,
        own.bases(sequences, motif.width, motif.spacers) & 3,
    ]
    scores[rows] += np.minimum(changed.sum(axis=1), 0)
    return replace(matches, score=scores)
