"""Sequence windows packed into machine words, so that one XOR compares 32 bases."""

from typing import Any

import numpy as np

from .arrays import Codes, Integers
from .kernels import intrinsic, kernel

WINDOW = 32
_LOW_HALF = (1 << WINDOW) - 1


@kernel
def pack_windows(codes: Codes, margin: int) -> Integers:
    """Entry `margin + p` holds the 32 bases from position `p`: their low bits, then their high bits.

    Unknown bases and those beyond either end read as A, so callers must also heed `clear_run`.
    """
    packed = np.zeros(len(codes) + 2 * margin, dtype=np.int64)
    low = high = 0
    for position in range(len(codes) - 1, -margin - 1, -1):
        base = codes[position] & 3 if position >= 0 else 0
        low = (low << 1 | base & 1) & _LOW_HALF
        high = (high << 1 | base >> 1) & _LOW_HALF
        packed[margin + position] = low | high << WINDOW
    return packed


@kernel
def differences(first: int, second: int) -> int:
    """For kernels: bit `i` is set where two packed windows differ at base `i`."""
    unequal = first ^ second
    return (unequal | unequal >> WINDOW) & _LOW_HALF


@kernel
def count_bits(value: int | np.integer[Any]) -> int:
    """For kernels: the set bits of a whole number."""
    return np.int64(_count_bits(value))  # type: ignore[return-value]


@intrinsic
def _count_bits(_: Any, value: Any) -> Any:
    return value(value), lambda _context, builder, _signature, arguments: builder.ctpop(arguments[0])


@kernel
def bits_below(count: int) -> int:
    """For kernels: a mask of the lowest `count` bits; none if it is negative."""
    return (1 << max(0, min(count, 62))) - 1
