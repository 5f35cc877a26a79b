"""Hiding runs such as AAAAAAAA and CACACACACA, whose words overlap themselves and are not Poisson."""

import numpy as np

from ...core.sequences import SequenceSet
from ...runtime.arrays import Codes, Flags
from ...runtime.kernels import kernel

SHORTEST_RUNS = {1: 8, 2: 10, 3: 12, 4: 16}  # in bases, by the length of the repeated unit


def mask_repeats(sequences: SequenceSet) -> SequenceSet:
    """The set with the runs of SHORTEST_RUNS unknown."""
    runs = [_in_runs(sequences.codes, sequences.clear_run, *limits) for limits in SHORTEST_RUNS.items()]
    return sequences.masked(np.logical_or.reduce(runs))


@kernel
def _in_runs(codes: Codes, clear_run: Codes, period: int, shortest: int) -> Flags:
    marked = np.zeros(len(codes), dtype=np.bool_)
    length = period
    for position in range(len(codes) - period):
        repeats = clear_run[position] > period and codes[position] == codes[position + period]
        length = length + 1 if repeats else period
        if length >= shortest:
            for back in range(shortest):
                marked[position + period - back] = True
    return marked
