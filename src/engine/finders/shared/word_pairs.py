"""Counts of two short words a fixed distance apart, such as CGG, 11 bases, CCG."""

from functools import cache

import numpy as np

from ...core.alphabet import UNKNOWN, reverse_complement_numbers, word_bases, word_numbers
from ...core.sequences import SequenceSet
from ...runtime.arrays import Codes, Flags, Integers
from ...runtime.kernels import kernel


def count_pairs(sequences: SequenceSet, half: int, longest_gap: int) -> Integers:
    """(gaps, 4 ** (2 × half)): occurrences on the given strand, by gap from 0 and by the joined word's number."""
    words = word_numbers(sequences.codes, sequences.clear_run, half)
    return _count_pairs(words, sequences.clear_run, half, longest_gap)


def on_both_strands(counts: Integers, half: int) -> Integers:
    """The counts of each pair and its reverse complement together, at the lower of their numbers; 0 at the other."""
    return _fold(counts, reverse_complement_numbers(2 * half))


def is_low_in_complexity(numbers: Integers, half: int) -> Flags:
    """Whether all of a pair's bases but one are the same, or they are a dinucleotide repeat."""
    return _low_in_complexity(half)[numbers]


@cache
def _low_in_complexity(half: int) -> Flags:
    bases = word_bases(np.arange(16**half), 2 * half).T
    commonest = np.max([(bases == base).sum(axis=0) for base in range(4)], axis=0)
    return np.asarray((commonest >= 2 * half - 1) | (bases[2:] == bases[:-2]).all(axis=0))


def spell_pair(number: int, half: int, gap: int) -> Codes:
    """The pair's bases, with UNKNOWN in the gap."""
    return (
        np.insert(word_bases(number, 2 * half), [half] * gap, UNKNOWN)
        if gap
        else word_bases(number, 2 * half)
    )


@kernel
def _fold(counts: Integers, mirrors: Integers) -> Integers:
    folded = np.empty_like(counts)
    for gap in range(len(counts)):
        for number in range(len(mirrors)):
            mirror = mirrors[number]
            folded[gap, number] = (
                counts[gap, number] + counts[gap, np.uint64(mirror)] * (number < mirror)
            ) * (number <= mirror)
    return folded


@kernel
def _count_pairs(words: Integers, clear_run: Codes, half: int, longest_gap: int) -> Integers:
    counts = np.zeros((longest_gap + 1, 1 << 4 * half), dtype=np.int32)
    for gap in range(longest_gap + 1):  # one table at a time stays in the cache
        table, seconds = counts[gap], words[half + gap :]
        for position in range(len(seconds)):
            if clear_run[position] >= 2 * half + gap:
                table[np.uint32(words[position] << 2 * half | seconds[position])] += 1
    return counts
