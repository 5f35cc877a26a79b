"""Which motifs are merged in one round: sorting, labelling and grouping (algorithms 1 to 5)."""

import numpy as np

from ...runtime.arrays import Flags, Floats


def group_motifs(distances: Floats, threshold: float) -> list[list[int]]:
    """Every motif in exactly one group. Within a group, the motif nearest to all the others is first."""
    order = np.argsort(distances.sum(axis=1).round(9), kind="stable")
    ordered = distances[np.ix_(order, order)]
    labels = break_chains(label_nearest(ordered, threshold), ordered)
    return [
        order[[*np.flatnonzero(labels[row]), row]].tolist()
        for row in np.flatnonzero(~labels.any(axis=0)).tolist()
    ]


def label_nearest(distances: Floats, threshold: float) -> Flags:
    """Marks the least distance below the diagonal in each column, the first of equals, if it is near enough."""
    below = np.where(np.tri(len(distances), k=-1, dtype=bool), distances, np.inf)
    labels = np.zeros(distances.shape, dtype=bool)
    labels[below.argmin(axis=0), np.arange(len(distances))] = below.min(axis=0) <= threshold
    return labels


def break_chains(labels: Flags, distances: Floats) -> Flags:
    """Where a motif is marked both in its column and in its row, only the nearer pairing stays."""
    labels = labels.copy()
    for row in reversed(range(len(labels))):
        for middle in np.flatnonzero(labels[row])[::-1]:
            for column in np.flatnonzero(labels[middle])[::-1]:
                if distances[middle, column] <= distances[row, middle]:
                    labels[row, middle] = False
                    break
                labels[middle, column] = False
    return labels
