"""Tunes a weight matrix by gradient descent on a logistic loss of each sequence's best score."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...core.arrays import Codes, Floats, Integers
from ...core.kernels import kernel
from ...core.method import Candidate, Search
from ...core.motif import UNIFORM, Motif
from ...core.scanning import Scanner
from ...core.sequences import SequenceSet
from ...core.windows import NO_WINDOW, best_windows

STEPS_PER_NAT = 200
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

    def gradient(self, weights: Floats, bias: Floats) -> tuple[float, Floats]:
        """The loss at the best bias, and its slope. `bias` holds one value: a guess going in, the best coming out."""
        matrix = np.rint(weights * STEPS_PER_NAT).astype(np.int16)
        matrices = [matrix, matrix[::-1, ::-1].copy()] if self.both_strands else [matrix]
        positives, negatives = (
            np.array([best_windows(part.codes, part.clear_run, part.offsets, each) for each in matrices])
            for part in (self.positives, self.negatives)
        )
        slopes = np.zeros_like(weights)
        loss = _logistic_loss(self.positives.codes, positives, self.negatives.codes, negatives, bias, slopes)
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


@kernel
def _logistic_loss(
    positive_codes: Codes,
    positives: Integers,
    negative_codes: Codes,
    negatives: Integers,
    bias: Floats,
    slopes: Floats,
) -> float:
    """Each set weighs a half. Its array is (strands, sequences, 2): the best window's position and score."""
    first_negative = positives.shape[1]
    scores = np.zeros(first_negative + negatives.shape[1])
    shares = np.zeros(len(scores))
    for index in range(len(scores)):
        best = positives[:, index, 1] if index < first_negative else negatives[:, index - first_negative, 1]
        if best[0] > NO_WINDOW:
            scores[index] = max(best[0], best[-1]) / STEPS_PER_NAT
            shares[index] = 0.5 / (first_negative if index < first_negative else negatives.shape[1])
    if math.isnan(bias[0]):
        bias[0] = 0
        for index in range(len(scores)):
            bias[0] -= shares[index] * scores[index]
    for _ in range(20):  # Newton's method
        slope = curvature = 0.0
        for index in range(len(scores)):
            chance = 1 / (1 + math.exp(-scores[index] - bias[0]))
            slope += shares[index] * (chance - (index < first_negative))
            curvature += shares[index] * chance * (1 - chance)
        step = max(-2.0, min(slope / (curvature + 1e-9), 2.0))
        bias[0] -= step
        if abs(step) < 0.02:
            break

    loss, width = math.log(2), len(slopes)
    for index in range(len(scores)):
        if shares[index]:
            is_positive = index < first_negative
            sign, codes = (1, positive_codes) if is_positive else (-1, negative_codes)
            best = positives[:, index] if is_positive else negatives[:, index - first_negative]
            odds = math.exp(-sign * (scores[index] + bias[0]))
            loss += shares[index] * math.log((1 + odds) / 2)
            pull = -sign * shares[index] * odds / (1 + odds)
            if best[0, 1] >= best[-1, 1]:
                for column in range(width):
                    slopes[column, codes[best[0, 0] + column]] += pull
            else:
                for column in range(width):
                    slopes[column, 3 - codes[best[-1, 0] + width - 1 - column]] += pull
    return loss
