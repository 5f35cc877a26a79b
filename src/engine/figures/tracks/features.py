"""Where a construct's features lie under its track: in lanes, so that neither they nor their labels collide."""

from collections.abc import Callable
from typing import NamedTuple

from ...core.constructs import Feature
from ...core.sequences import SequenceSet

_MOST_IN_VIEW = 300  # the longest; a genome's thousands of genes cannot all be seen


class PlacedFeature(NamedTuple):
    """Lengths are in bases, from the sequence's start."""

    feature: Feature
    lane: int
    start: int
    end: int
    label_start: float | None  # None where there is no room for the label


def features_of(sequences: SequenceSet, index: int) -> tuple[Feature, ...]:
    construct = sequences.constructs and sequences.constructs[index]
    return construct.features if construct else ()


def has_features(sequences: SequenceSet) -> bool:
    return any(each and each.features for each in sequences.constructs or ())


def place_features(
    features: tuple[Feature, ...], left: float, right: float, lanes: int, measure: Callable[[str], float]
) -> list[PlacedFeature]:
    """The parts that reach into this stretch, longest first, as far as they fit. `measure` gives a label's bases."""
    parts = [
        (each, start, end) for each in features for start, end in each.parts if end > left and start < right
    ]
    parts = sorted(parts, key=lambda part: part[1] - part[2])[:_MOST_IN_VIEW]
    taken: list[list[tuple[float, float]]] = [[] for _ in range(lanes)]
    placed, space = [], measure("i")
    for feature, start, end in parts:
        first, last, width = max(start, left), min(end, right), measure(feature.label)
        options: list[tuple[float | None, float, float]] = [((first + last - width) / 2, first, last)]
        if width + 4 * space > last - first:
            beside = (
                (last + space, first, last + width + 3 * space),
                (first - width - space, first - width - 3 * space, last),
            )
            options = [
                *(each for each in beside if left <= each[1] and each[2] <= right),
                (None, first, last),
            ]
        free = (
            (lane, label_start, low, high)
            for label_start, low, high in options
            for lane in range(lanes)
            if all(high <= begin or finish <= low for begin, finish in taken[lane])
        )
        if choice := next(free, None):
            taken[choice[0]].append(choice[2:])
            placed.append(PlacedFeature(feature, choice[0], start, end, choice[1]))
    return placed
