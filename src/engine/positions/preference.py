"""Does a motif prefer a position? The three fits, a calibrated p-value and a sentence."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..core.method import random_generator
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Floats
from . import models
from .classifiers import MODELS, model_features, model_scores
from .scan_statistic import scan, scan_rows
from .site_positions import SitePositions, UniformModel

PREFERENCE_BELOW = 0.05
FEWEST_SEQUENCES = 5  # with sites in fewer, every site counts towards the p-value, not one a sequence
_MOST_SITES = 3000
_BATCH, _MOST_BATCHES, _ENOUGH_EXCEEDING = 50, 8, 20


class Curve(NamedTuple):
    """One fitted model."""

    log_ratio: float  # its log likelihood, less the uniform model's
    mean: float
    sd: float
    uniform_share: float


@dataclass(frozen=True)
class PositionFit:
    model: str  # "uniform" unless the p-value is below 0.05; then "normal" or "mixture", as SVM 1 prefers
    log10_p: float
    normal: Curve
    mixture: Curve
    uniform: Curve  # its mean and sd are those of the sites

    @property
    def chosen(self) -> Curve:
        return {"uniform": self.uniform, "normal": self.normal, "mixture": self.mixture}[self.model]

    @property
    def sentence(self) -> str:
        if self.model == "uniform":
            return "The sites show no preference for a position."
        share = "The" if self.model == "normal" else f"{1 - self.chosen.uniform_share:.0%} of"
        return f"{share} sites cluster at {self.place}."

    @property
    def place(self) -> str:
        """Such as "−17 ± 49"."""
        mean = f"{round(self.chosen.mean):+d}".replace("-", "−").replace("+0", "0")
        return f"{mean} ± {self.chosen.sd:.0f}"


def fit_sites(sites: SiteTable, sequences: SequenceSet) -> PositionFit | None:
    """None if there are no sites. Means are of site centres, relative to `sequences.anchor`."""
    if not len(sites):
        return None
    placed = _thinned(SitePositions.of_sites(sites, sequences)).in_order()
    null = UniformModel.of_ranges(placed.lowest, placed.highest)
    fit = np.zeros(models.COLUMNS)
    models.fit_models(placed, null, 8, 0.01, fit)
    log10_p = log10_p_of_preference(sites, sequences)
    model = "uniform"
    if log10_p < math.log10(PREFERENCE_BELOW):
        scores = model_scores(model_features(fit[None], np.array([len(placed.positions)]), null))[0]
        model = MODELS[1 + int(scores[1:].argmax())]
    centres, scale = sites.positions(sequences), len(sites) / len(placed.positions)
    # The centre of an even width lies between bases.
    shift = float(np.mean((sites.end - sites.start) % 2 - 1)) / 2
    return PositionFit(
        model,
        log10_p,
        Curve(scale * fit[models.NORMAL_RATIO], fit[models.NORMAL_MEAN] + shift, fit[models.NORMAL_SD], 0.0),
        Curve(
            scale * fit[models.MIXTURE_RATIO],
            fit[models.MIXTURE_MEAN] + shift,
            fit[models.MIXTURE_SD],
            fit[models.UNIFORM_SHARE],
        ),
        Curve(0.0, float(centres.mean()), float(centres.std()), 1.0),
    )


def log10_p_of_preference(sites: SiteTable, sequences: SequenceSet) -> float:
    """The scan statistic against sites placed uniformly, each in its own sequence.

    Sites in one sequence tend to lie together, so only its best counts. Moderate p-values come from simulation, and
    those beyond its reach from a bound.
    """
    random = random_generator(0, "positions", len(sites))
    if sites.sequence_count >= FEWEST_SEQUENCES:
        order = np.lexsort((random.random(len(sites)), -sites.score, sites.sequence))
        sites = sites.take(order[np.diff(sites.sequence[order], prepend=-1) > 0])
    if len(sites) < 2:
        return 0.0
    placed = _thinned(SitePositions.of_sites(sites, sequences)).in_order()
    null = UniformModel.of_ranges(placed.lowest, placed.highest)
    excess, log_bound = scan(placed.positions, null)
    if log_bound > -math.log(_BATCH * _MOST_BATCHES):
        exceeding = trials = 0
        while trials < _BATCH * _MOST_BATCHES and exceeding < _ENOUGH_EXCEEDING:
            rows = random.integers(placed.lowest, placed.highest + 1, (_BATCH, len(placed.positions)))
            exceeding += int((scan_rows(np.sort(rows), null) >= excess - 1e-9).sum())
            trials += _BATCH
        log_bound = math.log((exceeding + 1) / (trials + 1))
    return log_bound / math.log(10)


def positional_evidence(sites: SiteTable, sequences: SequenceSet) -> float:
    """Nats to add to a motif's evidence: a function of the p-value whose exponential averages 1 by chance."""
    log_p = log10_p_of_preference(sites, sequences) * math.log(10)
    return float(np.logaddexp(math.log(0.5), math.log(0.5 * 0.2) - 0.8 * log_p))


def expected_counts(curve: Curve, sites: SiteTable, sequences: SequenceSet, edges: Floats) -> Floats:
    """How many of these sites the model expects between each pair of neighbouring edges."""
    from scipy.special import ndtr

    room = sequences.lengths[sites.sequence] - (sites.end - sites.start)
    first = sites.positions(sequences) - sites.start
    limits, counts = np.unique(np.column_stack([first - 0.5, first + room + 0.5]), axis=0, return_counts=True)
    clipped = np.clip(edges, limits[:, :1], limits[:, 1:])
    uniform = np.diff(clipped) / np.diff(limits)
    if curve.uniform_share == 1:
        return np.asarray(counts @ uniform)
    masses, totals = (np.diff(ndtr((bounds - curve.mean) / curve.sd)) for bounds in (clipped, limits))
    normal = (masses + models.OUT_OF_REACH * uniform) / (totals + models.OUT_OF_REACH)
    return np.asarray(counts @ (curve.uniform_share * uniform + (1 - curve.uniform_share) * normal))


def _thinned(placed: SitePositions) -> SitePositions:
    count = len(placed.positions)
    return placed if count <= _MOST_SITES else placed.take(np.arange(_MOST_SITES) * count // _MOST_SITES)
