"""A histogram of site positions, with the fitted curves and the control, ready to draw."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.result import FoundMotif, Result
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Floats
from .anchors import BetterAnchor, better_anchor
from .preference import PositionFit, expected_counts, fit_sites

_FEWEST_BINS, _MOST_BINS = 12, 200
_POINTS = 600
_MOST_SITES_FOR_CURVES = 2000


@dataclass(frozen=True, eq=False)
class PositionProfile:
    """Every height is in sites a bin."""

    fit: PositionFit
    edges: Floats
    forward: Floats
    reverse: Floats
    control: Floats | None  # scaled to the input's size
    curve_positions: Floats
    curves: dict[str, Floats]  # by model
    better: BetterAnchor | None = None


def profile_of_sites(sites: SiteTable, sequences: SequenceSet) -> PositionProfile | None:
    """None if there are no sites."""
    fit = fit_sites(sites, sequences)
    if fit is None:
        return None
    first = -int(sequences.anchor_indices.max())
    span = int((sequences.lengths - sequences.anchor_indices).max()) - first
    step = span / np.clip(2 * math.sqrt(len(sites)), _FEWEST_BINS, _MOST_BINS)
    if fit.model != "uniform":  # fine enough to show the cluster
        step = min(step, max(fit.chosen.sd, span / _MOST_BINS))
    step = max(1, round(step))
    edges = np.arange(first - 0.25, first + span + step - 0.25, step)  # a centre may lie between two bases
    positions = sites.positions(sequences)
    forward, reverse = (
        np.histogram(positions[sites.strand == strand], edges)[0].astype(float) for strand in (1, -1)
    )
    fine = np.linspace(edges[0], edges[-1], _POINTS + 1)
    few = sites.take(np.arange(0, len(sites), math.ceil(len(sites) / _MOST_SITES_FOR_CURVES)))
    scale = len(sites) / len(few) * step / (fine[1] - fine[0])
    curves = {
        name: scale * expected_counts(curve, few, sequences, fine)
        for name, curve in (("uniform", fit.uniform), ("normal", fit.normal), ("mixture", fit.mixture))
    }
    return PositionProfile(fit, edges, forward, reverse, None, (fine[:-1] + fine[1:]) / 2, curves)


def profile_of_motif(result: Result, found: FoundMotif) -> PositionProfile | None:
    """The same, with the motif's sites in the control, and any anchor that fits them better."""
    profile = profile_of_sites(found.sites_anywhere, result.sequences)
    if profile is None:
        return None
    control = replace(result.comparison.control, anchor=result.sequences.anchor)
    positions = result.scanner(found.motif).sites(control, found.threshold).positions(control)
    scale = result.sequences.total_length / max(1, control.total_length)
    better = better_anchor(found.sites_anywhere, result.sequences, profile.fit)
    return replace(profile, control=scale * np.histogram(positions, profile.edges)[0], better=better)
