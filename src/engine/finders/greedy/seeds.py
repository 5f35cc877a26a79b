"""Every word of the first sequences, with the words like it, is a seed."""

import math

import numpy as np

from ...core.alphabet import reverse_complement
from ...runtime.arrays import Codes, Floats, Integers
from ...runtime.kernels import kernel
from ..shared.padded_sequences import PaddedSequences
from ..shared.site_alignment import FIVE_PRIME, PSEUDOCOUNT, SEGMENT, STRAND, SiteAlignment

_MOST_COMPARED = 20_000  # bases in which a seed's matches are sought
_MOST_MATCHES = 256  # kept at each distance from a seed
_HIGH_BITS = np.uint64(0x8080808080808080)


def best_seeds(
    padded: PaddedSequences, seed_end: int, width: int, mismatches: int, count: int
) -> list[SiteAlignment]:
    """The best-scoring groups of matches to a word that starts before `seed_end`, no two from one place."""
    size = min(len(padded.codes), _MOST_COMPARED)
    codes, surprisal = padded.codes[:size], padded.word_surprisal(width)[:size]
    clear = (padded.clear_run[:size] >= width) & (np.arange(size) <= size - width)
    surprisal = np.where(clear, surprisal, -1.0)
    if padded.strands == 2:
        codes = np.concatenate([codes, reverse_complement(codes)])
        surprisal = np.concatenate([surprisal, np.roll(surprisal[::-1], 1 - width)])
    scores, limits = score_seeds(codes, surprisal, size, min(seed_end, size - width), width, mismatches)

    seeds: list[SiteAlignment] = []
    taken = np.zeros(size, dtype=bool)
    for position in np.argsort(-scores, kind="stable")[: 20 * count].tolist():
        if len(seeds) == count or np.isinf(scores[position]):
            break
        if taken[position : position + width].mean() > 0.5:
            continue
        agreeing = np.zeros(len(codes) - width + 1, dtype=np.uint8)
        for column in range(width):
            agreeing += codes[column : column + len(agreeing)] == codes[position + column]
        matches = np.flatnonzero(agreeing >= width - int(limits[position]))
        matches = matches[surprisal[matches] >= 0]
        sites = np.zeros((len(matches), 4), dtype=np.int64)
        sites[:, FIVE_PRIME] = np.where(matches < size, matches, 2 * size - 1 - matches)
        sites[:, STRAND] = np.where(matches < size, 1, -1)
        sites[:, SEGMENT] = padded.segments_at(sites[:, FIVE_PRIME])
        taken[sites[:, FIVE_PRIME, None] + sites[:, STRAND, None] * np.arange(width)] = True
        seeds.append(SiteAlignment(sites, np.ones(width, dtype=bool)))
    return seeds


@kernel
def score_seeds(
    codes: Codes, surprisal: Floats, size: int, seeds: int, width: int, mismatches: int
) -> tuple[Floats, Integers]:
    """For each of the first words, the best MAP score of its matches, and the mismatches that give it.

    `codes` is one strand of `size` bases, or both. `surprisal` is each word's; negative where there is none.
    """
    scores, limits = np.full(seeds, -np.inf), np.zeros(seeds, dtype=np.int64)
    most = _MOST_MATCHES * (mismatches + 1)
    by_base, by_total, by_place = np.zeros(most + 1), np.zeros(most + 1), np.zeros(most + 1)
    for count in range(most):
        by_base[count + 1] = by_base[count] + math.log(count + PSEUDOCOUNT)
        by_total[count + 1] = by_total[count] + math.log(count + 4 * PSEUDOCOUNT)
        by_place[count + 1] = by_place[count] + math.log((count + 1) / len(codes))
    # A running count of agreeing bases on each diagonal, biased so that a match sets the byte's high bit.
    diagonals = np.full((len(codes) + seeds + width + 15) // 8 * 8, 128 - width + mismatches, dtype=np.uint8)
    eights = diagonals.view(np.uint64)
    matches, numbers = (
        np.empty((mismatches + 1, _MOST_MATCHES), dtype=np.int64),
        np.zeros(mismatches + 1, dtype=np.int64),
    )
    counts, claimed = np.zeros((width, 4), dtype=np.int64), np.full(size + width, -1)
    for seed in range(1 - width, seeds):
        entering, base = diagonals[seeds - seed :], codes[seed + width - 1]
        for position in range(len(codes)):
            entering[position] += codes[position] == base
        if seed < 0:
            continue
        shift = seeds - seed + width - 1
        if surprisal[seed] >= 0:
            numbers.fill(0)
            for eight in range(shift // 8, (shift + len(codes) - width) // 8 + 1):
                if eights[eight] & _HIGH_BITS:
                    for position in range(max(0, 8 * eight - shift), min(len(codes), 8 * eight + 8 - shift)):
                        distance = 128 + mismatches - diagonals[position + shift]
                        if (
                            distance <= mismatches
                            and surprisal[position] >= 0
                            and numbers[distance] < _MOST_MATCHES
                        ):
                            matches[distance, numbers[distance]] = position
                            numbers[distance] += 1
            counts.fill(0)
            total, summed = 0, 0.0
            for distance in range(mismatches + 1):
                for position in matches[distance, : numbers[distance]]:
                    left = position if position < size else 2 * size - position - width
                    if claimed[left] != seed and claimed[left + width - 1] != seed:
                        total, summed = total + 1, summed + surprisal[position]
                        for column in range(width):
                            counts[column, codes[position + column]] += 1
                            claimed[left + column] = seed
                score = summed + by_place[total] - width * by_total[total]
                for column in range(width):
                    for letter in range(4):
                        score += by_base[counts[column, letter]]
                if total > 1 and score > scores[seed]:
                    scores[seed], limits[seed] = score, distance
        leaving, base = diagonals[shift:], codes[seed]
        for position in range(len(codes)):
            leaving[position] -= codes[position] == base
    return scores, limits
