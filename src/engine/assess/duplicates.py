"""Stretches that repeat an earlier one: paralogues, overlapping peaks, the two readings of a divergent promoter."""

import numpy as np

from ..core.alphabet import UNKNOWN
from ..core.arrays import Codes, Flags, Integers, kernel
from ..core.progress import Progress
from ..core.sequences import SequenceSet

LEAST_SCORE = 40  # a match scores 1 and a mismatch -2; no binding site is this long
_SEED = 16
_DROP = 12
_BASES_PER_CALL = 1 << 22
_THINNED_FROM = 200_000  # bases, from which only a quarter of the seeds are looked up


def later_copies(sequences: SequenceSet, both_strands: bool, progress: Progress) -> Flags:
    """For each position, whether it lies in a near-identical copy of an earlier stretch."""
    copied = np.zeros(sequences.total_length, dtype=bool)
    thinning = 3 if sequences.total_length >= _THINNED_FROM else 0
    table = np.full(1 << (2 * sequences.total_length // (thinning + 1)).bit_length(), -1, dtype=np.int64)
    cuts = np.searchsorted(sequences.offsets, np.arange(0, sequences.total_length, _BASES_PER_CALL))
    for first, end in zip(cuts, [*cuts[1:], len(sequences)], strict=True):
        progress.check()
        _mark_copies(sequences.codes, sequences.offsets, first, end, both_strands, thinning, table, copied)
    return copied


@kernel
def _mark_copies(
    codes: Codes,
    offsets: Integers,
    first: int,
    end: int,
    both_strands: bool,
    thinning: int,
    table: Integers,
    copied: Flags,
) -> None:
    """`table` holds, for a hash of each seed seen, its last base's position, its strand and a check value."""
    for sequence in range(first, end):
        start, stop = offsets[sequence], offsets[sequence + 1]
        least = min(LEAST_SCORE, max(stop - start, _SEED + 4))  # short sequences must match from end to end
        forward = reverse = known = 0
        for position in range(start, stop):
            base = codes[position]
            known = 0 if base == UNKNOWN else known + 1
            forward = (forward << 2 | base & 3) & (1 << 2 * _SEED) - 1
            reverse = reverse >> 2 | (~base & 3) << 2 * _SEED - 2
            flipped = int(both_strands and reverse < forward)
            scrambled = (reverse if flipped else forward) * 0x1E3779B97F4A7C15 >> 20
            if known < _SEED or scrambled >> 40 & thinning or copied[position]:
                continue
            slot, check = scrambled >> 8 & len(table) - 1, scrambled & 0xFF
            entry = table[slot]
            if entry >= 0 and entry & 0xFF == check:
                step = 1 if entry >> 8 & 1 == flipped else -1
                partner = (entry >> 9) - (0 if step > 0 else _SEED - 1)
                # Read against its own reverse, a stretch may only reach the midpoint, or a hairpin would vanish.
                floor = start if step > 0 else max(start, (position + partner) // 2 + 1)
                right, right_score = _extend(codes, position + 1, stop, 1, partner + step, step)
                left, left_score = _extend(codes, position, floor - 1, -1, partner, -step)
                if left_score + right_score >= least:
                    for covered in range(position + 1 - left, position + 1 + right):
                        copied[covered] = True
                    continue
            table[slot] = position << 9 | flipped << 8 | check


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
        score += 1 if codes[position] == codes[partner] ^ flip else -2
        if score > best:
            best, best_length = score, length
        position, partner = position + step, partner + partner_step
    return best_length, best
