"""The two support vector machines, applied from plain arrays. packaging/train_classifiers.py makes them."""

from functools import cache
from typing import NamedTuple

import numpy as np

from ..runtime.arrays import Floats, Integers
from ..runtime.folders import resource_path
from .models import (
    MIXTURE_MEAN,
    MIXTURE_RATIO,
    MIXTURE_SD,
    NORMAL_MEAN,
    NORMAL_RATIO,
    NORMAL_SD,
    UNIFORM_SHARE,
)
from .site_positions import UniformModel

MODELS = ("uniform", "normal", "mixture")
_MOST_SITES = 1000  # the simulations have no more, so larger sets are described as if thinned to this


class Machine(NamedTuple):
    """RBF machines that share their support vectors, one for each output."""

    centre: Floats
    scale: Floats  # includes the kernel's width
    vectors: Floats
    weights: Floats  # (vectors, outputs)
    intercepts: Floats

    def decide(self, features: Floats) -> Floats:
        """(rows, outputs): positive where a row belongs to the class."""
        points = (features - self.centre) / self.scale
        distances = (
            np.square(points).sum(axis=1)[:, None]
            + np.square(self.vectors).sum(axis=1)
            - 2 * points @ self.vectors.T
        )
        return np.asarray(np.exp(-distances) @ self.weights + self.intercepts)


def model_features(fits: Floats, counts: Integers, null: UniformModel) -> Floats:
    """(rows, 13): the thesis's features, measured per site and in spans so that the sequences' length drops out."""
    thinned = np.minimum(counts, _MOST_SITES)
    normal, mixture = fits[:, NORMAL_RATIO] * thinned / counts, fits[:, MIXTURE_RATIO] * thinned / counts
    chances = np.diff(null.cumulative)
    # 0 where all lengths are equal.
    uniform = float(chances @ np.log(np.maximum(chances, 1e-300) * null.span))
    return np.column_stack(
        [
            np.log(thinned),
            np.full(len(fits), uniform),
            np.arcsinh(normal / thinned),
            (fits[:, NORMAL_MEAN] - null.first) / null.span,
            np.log(fits[:, NORMAL_SD] / null.span),
            np.arcsinh(mixture / thinned),
            np.sqrt(fits[:, UNIFORM_SHARE]),
            (fits[:, MIXTURE_MEAN] - null.first) / null.span,
            np.log(fits[:, MIXTURE_SD] / null.span),
            np.log1p(thinned * (1 - fits[:, UNIFORM_SHARE])),
            np.arcsinh(mixture - normal),
            np.arcsinh(mixture),
            np.arcsinh(normal),
        ]
    )


def word_features(fits: Floats, counts: Integers, null: UniformModel, expected: Floats) -> Floats:
    """(rows, 14). In place of the number of sequences, how far a word's count is from what their size predicts."""
    return np.column_stack(
        [model_features(fits, counts, null), np.arcsinh((counts - expected) / np.sqrt(expected + 1))]
    )


def model_scores(features: Floats) -> Floats:
    """SVM 1, (rows, 3): the highest score names the model, in the order of MODELS."""
    return _load("models").decide(features[:, :13])


def planted_scores(features: Floats) -> Floats:
    """SVM 2: positive for a word that looks planted."""
    return _load("planted").decide(features)[:, 0]


@cache
def _load(name: str) -> Machine:
    with np.load(resource_path("classifiers", f"{name}.npz")) as arrays:
        return Machine(**arrays)
