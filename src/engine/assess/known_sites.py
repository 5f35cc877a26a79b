"""How well predicted sites agree with verified ones, in the measures of Tompa et al. (2005)."""

import math
from typing import NamedTuple

import numpy as np

from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Integers, ranges

_HIT = "A known site is hit when a predicted site overlaps at least a quarter of it."
# The names and meanings of the fields of `Agreement`.
MEASURES = {
    "nSn": "Sensitivity: the share of the known sites' bases that are predicted.",
    "nPPV": "Precision: the share of the predicted bases that lie in known sites.",
    "nSp": "Specificity: the share of the bases outside known sites that are not predicted.",
    "nPC": "Performance coefficient: bases both known and predicted, over those that are either.",
    "nCC": "Correlation of known and predicted bases: 1 is perfect, and 0 is chance.",
    "sSn": f"Site sensitivity: the share of the known sites that are hit.\n{_HIT}",
    "sPPV": f"Site precision: hits, over hits plus predicted sites that hit nothing.\n{_HIT}",
    "ASP": "Average site performance: the mean of sSn and sPPV.",
    "F1": "The harmonic mean of sSn and sPPV, which is high only if both are.",
}


class Agreement(NamedTuple):
    """A measure whose denominator is zero is NaN. Strands play no part."""

    base_sensitivity: float  # nSn
    base_precision: float  # nPPV
    base_specificity: float  # nSp
    performance: float  # nPC
    correlation: float  # nCC
    site_sensitivity: float  # sSn
    site_precision: float  # sPPV
    average_site_performance: float  # ASP
    site_f1: float


def agreement(predicted: SiteTable, known: SiteTable, sequences: SequenceSet) -> Agreement:
    """How well predicted sites agree with verified ones, by base and by site."""
    ours, theirs = _flat(predicted, sequences), _flat(known, sequences)
    in_predicted, in_known = _bases_covered(ours), _bases_covered(theirs)
    in_either = _bases_covered(np.concatenate([ours, theirs]))
    in_both, total = in_predicted + in_known - in_either, sequences.total_length
    spread = math.sqrt(in_known * (total - in_known) * in_predicted * (total - in_predicted))
    hits, false_sites = _hits_and_false_sites(ours, theirs)
    sensitivity, precision = _ratio(hits, len(known)), _ratio(hits, hits + false_sites)
    return Agreement(
        _ratio(in_both, in_known),
        _ratio(in_both, in_predicted),
        _ratio(total - in_either, total - in_known),
        _ratio(in_both, in_either),
        _ratio(in_both * total - in_known * in_predicted, spread),
        sensitivity,
        precision,
        (sensitivity + precision) / 2,
        _ratio(2 * hits, len(known) + hits + false_sites),
    )


def _flat(sites: SiteTable, sequences: SequenceSet) -> Integers:
    """(sites, 2): starts and ends in `sequences.codes`, sorted by start."""
    ends = np.minimum(sites.end, sequences.lengths[sites.sequence])
    intervals: Integers = np.column_stack([sites.start, ends]) + sequences.offsets[sites.sequence, None]
    return _by_start(intervals)


def _by_start(intervals: Integers) -> Integers:
    return intervals[np.argsort(intervals[:, 0], kind="stable")]


def _bases_covered(intervals: Integers) -> int:
    starts, ends = _by_start(intervals).T
    reached = np.maximum.accumulate(np.concatenate([[0], ends]))
    return int((reached[1:] - np.maximum(starts, reached[:-1])).sum())


def _hits_and_false_sites(predicted: Integers, known: Integers) -> tuple[int, int]:
    """The known sites that one prediction covers a quarter of, and the predictions that hit none."""
    starts, ends = predicted.T
    first = np.searchsorted(starts, known[:, 0] - (ends - starts).max(initial=0))
    nearby = np.searchsorted(starts, known[:, 1]) - first
    ours, theirs = ranges(first, nearby), np.repeat(np.arange(len(known)), nearby)
    shared = np.minimum(ends[ours], known[theirs, 1]) - np.maximum(starts[ours], known[theirs, 0])
    is_hit = 4 * shared >= known[theirs, 1] - known[theirs, 0]
    return len(np.unique(theirs[is_hit])), len(predicted) - len(np.unique(ours[is_hit]))


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole else math.nan
