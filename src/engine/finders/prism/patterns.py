"""An IUPAC pattern as one integer: four bits a letter, the first letter lowest, and zeros after the last.

A letter's bits are the bases it allows, so a union of patterns is an OR and an intersection is an AND.
"""

import numpy as np

from ...core.alphabet import IUPAC
from ...runtime.arrays import Codes, Flags, Integers

LONGEST = 15
SHIFTS = 4 * np.arange(LONGEST)
_LOWEST_BITS = int(np.sum(1 << SHIFTS))
_COMPLEMENTS = np.array([int(f"{letter:04b}"[::-1], 2) for letter in range(16)])


def spell(pattern: int) -> str:
    """In IUPAC letters."""
    return "".join(IUPAC[pattern >> 4 * place & 15] for place in range(LONGEST)).rstrip("-")


def of_bases(bases: Codes) -> Integers:
    """The exact patterns of a (words, length) array."""
    patterns: Integers = (1 << (bases + SHIFTS[: bases.shape[1]])).sum(axis=1)
    return patterns


def letters_of(patterns: Integers) -> Integers:
    """(patterns, LONGEST)."""
    letters: Integers = patterns[:, None] >> SHIFTS & 15
    return letters


def widths_of(patterns: Integers) -> Integers:
    """How many letters allow any base. An intersection is empty if this falls short of its parts' width."""
    any_base = patterns | patterns >> 1 | patterns >> 2 | patterns >> 3
    return np.asarray(np.bitwise_count(any_base & _LOWEST_BITS), dtype=np.int64)


def reverse_complements(patterns: Integers) -> Integers:
    mirrored = _COMPLEMENTS[letters_of(patterns)] @ (1 << SHIFTS[::-1])
    return np.asarray(mirrored >> 4 * (LONGEST - widths_of(patterns)))


def is_repetitive(patterns: Integers) -> Flags:
    """Whether a pattern can match again one or two bases on, so that its matches come in clumps."""
    widths = widths_of(patterns)
    once, twice = (widths_of(patterns & patterns >> 4 * shift) == widths - shift for shift in (1, 2))
    return np.asarray(once | twice)
