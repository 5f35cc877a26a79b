"""Tunes a weight matrix by gradient descent on a logistic loss of each sequence's best score."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Floats
from ...core.method import Candidate, Search
from ...core.motif import UNIFORM, Motif
from ...core.scanning import Scanner
from ...core.sequences import SequenceSet
from ...core.workers import Workers
from .loss import STEPS_PER_NAT, best_on_either_strand, logistic_loss

_WORTH_SHARING = 300_000  # bases, whose scan outlasts the waking of another thread
_LARGEST_WEIGHT = 3.9  # so that 40 columns fit the scan's 16 bits


class Classifier(NamedTuple):
    weights: Floats  # (width, 4), in nats
    loss: float  # ln 2 for one that tells nothing


class Contrast:
    """Some input sequences and their control, as one labelled set."""

    def __init__(
        self, search: Search, positives: SequenceSet, negatives: SequenceSet, penalty: float
    ) -> None:
        self.positives, self.negatives, self.both_strands = positives, negatives, search.both_strands
        self._search = search
        self._decay = penalty / len(positives)
        self._map = (
            search if positives.total_length >= _WORTH_SHARING else replace(search, workers=Workers())
        ).map

    def gradient(self, weights: Floats, bias: Floats) -> tuple[float, Floats]:
        """The loss at the best bias, and its slope. `bias` holds one value: a guess going in, the best coming out."""
        matrix = np.rint(weights * STEPS_PER_NAT).astype(np.int16)
        parts, slopes = (self.positives, self.negatives), np.zeros_like(weights)
        best = self._map(
            lambda part: best_on_either_strand(
                part.codes, part.clear_run, part.offsets, matrix, self.both_strands
            ),
            parts,
        )
        loss = logistic_loss(best[0], best[1], bias, slopes)
        slopes += 2 * self._decay * weights - slopes.mean(axis=1, keepdims=True)
        return loss + self._decay * float(np.square(weights).sum()), slopes

    def fit(self, weights: Floats, steps: int, rate: float, tether: float = 0.0) -> Classifier:
        """Adam, at a falling rate. A maximum over windows has kinks, which upset methods with line searches.

        `tether` is the cost of a squared step away from the first weights.
        """
        first = weights
        bias = np.array([np.nan])
        mean, square = np.zeros_like(weights), np.zeros_like(weights)
        best = Classifier(weights, math.inf)
        for step in range(1, steps + 1):
            self._search.progress.check()
            weights = np.clip(
                weights - weights.mean(axis=1, keepdims=True), -_LARGEST_WEIGHT, _LARGEST_WEIGHT
            )
            loss, slopes = self.gradient(weights, bias)
            loss += tether * float(np.square(weights - first).sum())
            slopes += 2 * tether * (weights - first)
            if loss < best.loss:
                best = Classifier(weights, loss)
            mean, square = 0.6 * mean + 0.4 * slopes, 0.9 * square + 0.1 * slopes**2
            typical = np.sqrt(square / (1 - 0.9**step))
            # The shared term keeps columns with nothing to learn from wandering at the full rate.
            weights = weights - rate * (1.05 - step / steps) * mean / (1 - 0.6**step) / (
                typical + typical.mean() + 1e-9
            )
        return best

    def to_candidate(self, weights: Floats) -> Candidate | None:
        """The best sites of the sequences that score above the cut which best separates the two sets."""
        scanner = Scanner(weights, UNIFORM, self.both_strands)
        sites, negatives = scanner.best_sites(self.positives), np.sort(scanner.best_scores(self.negatives))
        if len(sites) < 2:
            return None
        scores = np.sort(sites.score)[::-1]
        false_rates = 1 - np.searchsorted(negatives, scores) / len(negatives)
        merit = np.arange(1, len(scores) + 1) / len(self.positives) - 1.5 * false_rates
        sites = sites.take(sites.score >= scores[max(1, int(merit.argmax()))])
        motif = sites.to_motif(self.positives)
        return Candidate(replace(motif, fitted=as_probabilities(weights, motif)), sites)


def hide_sites(motifs: Sequence[tuple[Motif, float]], contrast: Contrast) -> tuple[SequenceSet, SequenceSet]:
    """Both sets with the sites masked of each motif, given with the share of the input's sequences that have it.

    Masking the input's sites alone would itself tell the two apart.
    """
    parts = contrast.positives, contrast.negatives
    hidden = [np.zeros(part.total_length, dtype=bool) for part in parts]
    for motif, share in motifs:
        scanner = Scanner.from_motif(motif, both_strands=contrast.both_strands)
        cut = float(np.sort(scanner.best_scores(parts[0]))[-max(1, round(share * len(parts[0])))])
        for flags, part in zip(hidden, parts, strict=True):
            flags[scanner.sites(part, cut).covered(part)] = True
    return parts[0].masked(hidden[0]), parts[1].masked(hidden[1])


def centred(weights: Floats, width: int) -> Floats:
    """The frame of this width that holds the most weight, and has it nearest its middle."""
    padded = np.pad(weights, ((width, width), (0, 0)))
    emphasis = np.hanning(width + 4)[2:-2] ** 0.3
    start = int(np.correlate(np.square(padded).sum(axis=1), emphasis).argmax())
    return padded[start : start + width]


def as_probabilities(weights: Floats, counted: Motif) -> Floats:
    """The matrix whose log-odds are a multiple of the weights, and which is closest to the counted one."""
    scaled = np.exp(np.geomspace(0.3, 8, 60)[:, None, None] * weights)
    scaled /= scaled.sum(axis=2, keepdims=True)
    closest: Floats = scaled[np.square(scaled - counted.to_probabilities()).sum(axis=(1, 2)).argmin()]
    return closest
