"""Control sets that differ from the input in as little as possible, but for the motif."""

import math

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.sequences import SequenceSet, offsets_of
from ..core.shuffling import shuffle_dinucleotides

_ENOUGH_SEQUENCES = 1000
_MOST_BASES_FOR_COPIES = 400_000
_GC_TOLERANCE = 0.015


def copies_wanted(sequences: SequenceSet) -> int:
    """Control sequences for each input sequence: several when there are few, for a smooth ROC curve."""
    by_count = math.ceil(_ENOUGH_SEQUENCES / len(sequences))
    return max(1, min(by_count, _MOST_BASES_FOR_COPIES // max(1, sequences.total_length)))


def shuffled_control(sequences: SequenceSet, random: np.random.Generator) -> SequenceSet:
    copies = copies_wanted(sequences)
    repeated = SequenceSet(
        np.tile(sequences.codes, copies),
        offsets_of(np.tile(sequences.lengths, copies)),
        sequences.names * copies,
    )
    return shuffle_dinucleotides(repeated, random)


def matched_control(
    sequences: SequenceSet, pool: SequenceSet, count: int, random: np.random.Generator
) -> SequenceSet:
    """Up to `count` stretches of the pool, none used twice, with the input's lengths and GC contents.

    Where the pool is short of the right GC, as few as a quarter of its stretches are kept.
    """
    lengths = random.permutation(sequences.lengths[sequences.lengths > 0])
    lengths = np.tile(
        lengths, min(pool.total_length // sequences.total_length + 1, 50 * count // len(lengths) + 1)
    )
    lengths = np.minimum(lengths, pool.total_length)
    lengths = lengths[np.cumsum(lengths) <= pool.total_length]
    offsets = offsets_of(lengths)
    # The pool is cut as one long sequence, so that even short records can stand in for long ones.
    pieces = SequenceSet(pool.codes[: offsets[-1]], offsets, ("control",) * len(lengths))
    available, wanted = gc_contents(pieces), np.sort(gc_contents(sequences)[sequences.lengths > 0])
    order = np.argsort(available, kind="stable")
    count, fewest = min(count, len(pieces)), min(count, max(len(pieces) // 4, 10))
    while True:
        targets = wanted[((np.arange(count) + 0.5) * len(wanted) / count).astype(np.int64)]
        chosen = order[_nearest_without_reuse(available[order], targets)]
        if abs(available[chosen].mean() - wanted.mean()) <= _GC_TOLERANCE or count * 3 // 4 < fewest:
            return pieces.subset(random.permutation(chosen))
        count = count * 3 // 4


def gc_contents(sequences: SequenceSet) -> Floats:
    """Of each sequence; an empty one's value means nothing."""
    starts = sequences.offsets[:-1]
    is_gc = np.append((sequences.codes == 1) | (sequences.codes == 2), False)
    is_known = np.append(sequences.clear_run > 0, False)
    strong, known = (np.add.reduceat(flags, starts, dtype=np.int32) for flags in (is_gc, is_known))
    return np.asarray(strong / np.maximum(known, 1))


def _nearest_without_reuse(available: Floats, targets: Floats) -> Integers:
    """Rising indices into `available`, near the targets. Both are sorted."""
    steps = np.arange(len(targets))
    slack = (
        np.searchsorted(available, targets, "left") + np.searchsorted(available, targets, "right")
    ) // 2 - steps
    pushed_up, pushed_down = np.maximum.accumulate(slack), np.minimum.accumulate(slack[::-1])[::-1]
    return np.asarray(np.clip((pushed_up + pushed_down) // 2, 0, len(available) - len(targets)) + steps)
