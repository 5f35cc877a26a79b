"""Stretches that repeat an earlier one: paralogues, overlapping peaks, divergent promoters, Alu and Ty elements."""

import numpy as np

from ..core.alphabet import UNKNOWN
from ..core.arrays import Codes, Flags, Integers, ranges
from ..core.kernels import kernel
from ..core.progress import Progress
from ..core.sequences import SequenceSet

LEAST_LENGTH = 45  # no binding site is this long
_MATCH, _MISMATCH, _LEAST_SCORE, _DROP = 2, -3, 66, 24
_PROMISING, _GAP, _LONGEST_GAP = 38, -12, 12  # gaps are tried for an ungapped score this high
_SHORTEST_TWIN = 20
_BRIDGED = 50  # bases between two copied stretches, which an insertion or deletion is likely to have split
_BASES_PER_CALL = 1 << 22
_STRETCH = 1024
# From this many bases: a seed's length, and how many are passed over for each that is looked up.
_SEEDING = ((3_000_000, 14, 7), (300_000, 14, 1), (0, 11, 0))


def later_copies(sequences: SequenceSet, both_strands: bool, progress: Progress) -> Flags:
    """For each position, whether it lies in a copy of an earlier stretch, at about 80% identity or more."""
    copied = np.zeros(sequences.total_length, dtype=bool)
    seed, thinning = next(rule for least, *rule in _SEEDING if sequences.total_length >= least)
    seeds = sequences.total_length // (thinning + 1) + 2 * len(sequences)
    table = np.full(1 << (2 * seeds).bit_length(), -1, dtype=np.int64)
    cuts = np.searchsorted(sequences.offsets, np.arange(0, sequences.total_length, _BASES_PER_CALL))
    for first, end in zip(cuts, [*cuts[1:], len(sequences)], strict=True):
        progress.check()
        offsets = sequences.offsets[first : end + 1]
        _mark_copies(sequences.codes, offsets, both_strands, seed, thinning, table, copied)
    edges = np.flatnonzero(copied[1:] != copied[:-1]) + 1
    gaps = edges[int(not copied[:1].any()) :]
    starts, ends = gaps[0:-1:2], gaps[1::2]
    bridged = (ends - starts <= _BRIDGED) & (sequences.sequence_at(starts - 1) == sequences.sequence_at(ends))
    copied[ranges(starts[bridged], (ends - starts)[bridged])] = True
    return copied


@kernel
def _mark_copies(
    codes: Codes,
    offsets: Integers,
    both_strands: bool,
    seed: int,
    thinning: int,
    table: Integers,
    copied: Flags,
) -> None:
    """`table` holds, for a hash of each seed seen, its last base's position, its strand and a check value."""
    scratch = np.empty((3, _STRETCH), dtype=np.int64)
    slots, entries, earliers = scratch[0], scratch[1], scratch[2]
    for sequence in range(len(offsets) - 1):
        start, stop = offsets[sequence], offsets[sequence + 1]
        forward = reverse = known = 0
        for first in range(start, stop, _STRETCH):
            count = 0
            for position in range(first, min(first + _STRETCH, stop)):
                base = codes[position]
                known = 0 if base == UNKNOWN else known + 1
                forward = (forward << 2 | base & 3) & (1 << 2 * seed) - 1
                reverse = reverse >> 2 | (3 - (base & 3)) << 2 * seed - 2
                flipped = int(both_strands & (reverse < forward))
                scrambled = (reverse if flipped else forward) * 0x1E3779B97F4A7C15 >> 20
                slots[count] = scrambled >> 8 & len(table) - 1
                entries[count] = position << 9 | flipped << 8 | scrambled & 0xFF
                is_at_end = (known == seed) | (
                    position == stop - 1
                )  # so that short twins are never passed over
                count += (known >= seed) & ((scrambled >> 40 & thinning == 0) | is_at_end)
            # A loop that does nothing else waits for many of the table's cache misses at once.
            for index in range(count):
                earliers[index] = table[slots[index]]
                table[slots[index]] = entries[index]
            for index in range(count):
                earlier, entry = earliers[index], entries[index]
                if (earlier ^ entry) & 0xFF == 0 and earlier >= 0 and not copied[entry >> 9]:
                    step = -1 if (earlier ^ entry) >> 8 & 1 else 1
                    partner = (earlier >> 9) - (0 if step > 0 else seed - 1)
                    _mark_if_copy(codes, start, stop, entry >> 9, partner, step, copied)


@kernel
def _mark_if_copy(
    codes: Codes, start: int, stop: int, position: int, partner: int, step: int, copied: Flags
) -> None:
    """Extend a seed that ends at `position`, in the sequence from `start` to `stop`."""
    needed = min(LEAST_LENGTH, max(stop - start, _SHORTEST_TWIN))  # short sequences must match end to end
    # Read against its own reverse, a stretch may only reach the midpoint, or a hairpin would vanish.
    floor = start if step > 0 else max(start, (position + partner) // 2 + 1)
    right, right_score = _extend(codes, position + 1, stop, 1, partner + step, step)
    left, left_score = _extend(codes, position, floor - 1, -1, partner, -step)
    if left_score + right_score >= _PROMISING:
        right, right_score = _extend_with_gaps(codes, position + 1, stop, 1, partner + step, step)
        left, left_score = _extend_with_gaps(codes, position, floor - 1, -1, partner, -step)
    if left + right >= needed and left_score + right_score >= min(_LEAST_SCORE, _MATCH * needed):
        for covered in range(position + 1 - left, position + 1 + right):
            copied[covered] = True


@kernel
def _extend_with_gaps(
    codes: Codes, position: int, limit: int, step: int, partner: int, partner_step: int
) -> tuple[int, int]:
    """Like `_extend`, but goes on past a short insertion or deletion wherever that pays."""
    length, score = _extend(codes, position, limit, step, partner, partner_step)
    partner_length = length
    while True:
        best_gain = best_skip = best_run = 0
        for skip in range(-_LONGEST_GAP, _LONGEST_GAP + 1):
            here = position + step * (length + max(skip, 0))
            there = partner + partner_step * (partner_length + max(-skip, 0))
            run, gain = _extend(codes, here, limit, step, there, partner_step) if here != there else (0, 0)
            if gain + _GAP - abs(skip) > best_gain:
                best_gain, best_skip, best_run = gain + _GAP - abs(skip), skip, run
        if not best_gain:
            return length, score
        length, partner_length = (
            length + max(best_skip, 0) + best_run,
            partner_length + max(-best_skip, 0) + best_run,
        )
        score += best_gain


@kernel
def _extend(
    codes: Codes, position: int, limit: int, step: int, partner: int, partner_step: int
) -> tuple[int, int]:
    """The length and the score of the best ungapped extension. Opposite steps compare complements."""
    flip = 0 if step == partner_step else 3
    score = best = best_length = 0
    for length in range(1, (limit - position) * step + 1):
        if not 0 <= partner < len(codes) or codes[position] == UNKNOWN or score < best - _DROP:
            break
        score += _MATCH if codes[position] == codes[partner] ^ flip else _MISMATCH
        if score > best:
            best, best_length = score, length
        position, partner = position + step, partner + partner_step
    return best_length, best
