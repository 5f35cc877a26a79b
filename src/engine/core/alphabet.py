"""Bases as small integers: A, C, G, T are 0 to 3, and anything else is UNKNOWN."""

from functools import cache

import numpy as np

from ..runtime.arrays import Codes, Integers, frozen
from ..runtime.kernels import kernel

BASES = "ACGT"
UNKNOWN = 4
# Indexed by a set of bases, in which A, C, G and T are the bits 1, 2, 4 and 8.
IUPAC = "-ACMGRSVTWYHKDBN"

COMPLEMENT = np.array([3, 2, 1, 0, UNKNOWN], dtype=np.uint8)
_CODE_OF_BYTE = bytes(
    "ACGT".index(letter) if (letter := chr(byte).upper().replace("U", "T")) in set(BASES) else UNKNOWN
    for byte in range(256)
)


def encode(text: str | bytes) -> Codes:
    """Letters of either case as codes. U reads as T."""
    raw = text.encode("ascii", "replace") if isinstance(text, str) else text
    return np.frombuffer(raw.translate(_CODE_OF_BYTE), dtype=np.uint8)


def decode(codes: Integers, letters: str = BASES) -> str:
    """Codes as upper-case letters, with N for UNKNOWN."""
    return np.frombuffer(f"{letters}N".encode(), dtype=np.uint8)[codes].tobytes().decode()


def reverse_complement(codes: Codes) -> Codes:
    """Of one stretch of codes."""
    return COMPLEMENT[codes[::-1]]


def word_numbers(codes: Codes, clear_run: Codes, length: int) -> Integers:
    """The word at each position as a base-4 number, first base highest; -1 where it does not fit.

    `clear_run` is `SequenceSet.clear_run`, and `length` is at most 15.
    """
    return _word_numbers(codes, clear_run, length)


def word_bases(numbers: Integers | int, length: int) -> Codes:
    """The codes of numbered words, along a new last axis."""
    return np.array(np.asarray(numbers)[..., None] >> 2 * np.arange(length)[::-1] & 3, dtype=np.uint8)


@cache
def reverse_complement_numbers(length: int) -> Integers:
    """For every word of this length, by number, the number of its reverse complement."""
    return frozen(np.arange(4**length)[::-1].reshape((4,) * length).transpose().ravel(), np.int64)


@kernel
def _word_numbers(codes: Codes, clear_run: Codes, length: int) -> Integers:
    numbers = np.empty(len(codes), dtype=np.int32)
    number = 0
    for position in range(len(codes) - 1, -1, -1):
        number = number >> 2 | (codes[position] & 3) << 2 * (length - 1)
        numbers[position] = number if clear_run[position] >= length else -1
    return numbers
