"""SPACE's definitions, read literally and slowly. Offsets count from 0."""

import itertools
import math
import re

from support import reverse_complement


def distance(first, second):
    return sum(a != b for a, b in zip(first, second, strict=True))


def itemset(window, other, submotif, mismatches):
    """Definition 2.4 of Wijaya (2008), over as much of the window as `other` has."""
    return frozenset(
        item
        for item in range(min(len(window), len(other)) - submotif + 1)
        if distance(window[item : item + submotif], other[item : item + submotif]) <= mismatches
    )


def pattern_of(window, items, submotif):
    covered = {item + offset for item in items for offset in range(submotif)}
    return "".join(base if offset in covered else "n" for offset, base in enumerate(window))


def strands(texts, both_strands):
    return [(owner, 1, text) for owner, text in enumerate(texts)] + [
        (owner, -1, reverse_complement(text)) for owner, text in enumerate(texts) if both_strands
    ]


def instances(pattern, texts, submotif, mismatches, tolerance, both_strands):
    """Definition 2.2, with spacers that may be off by `tolerance`: (owner, start, end, mutations) each."""
    segments, gaps = re.findall("[ACGT]+", pattern), [len(gap) for gap in re.findall("n+", pattern)]
    found = []
    for owner, strand, text in strands(texts, both_strands):
        for lengths in itertools.product(
            *(range(max(0, gap - tolerance), gap + tolerance + 1) for gap in gaps)
        ):
            span = sum(map(len, segments)) + sum(lengths)
            for start in range(len(text) - span + 1):
                at, mutations = start, 0
                for segment, gap in zip(segments, (*lengths, 0), strict=True):
                    piece = text[at : at + len(segment)]
                    if len(itemset(segment, piece, submotif, mismatches)) < len(segment) - submotif + 1:
                        break
                    mutations, at = mutations + distance(segment, piece), at + len(segment) + gap
                else:
                    if "N" not in text[start : start + span]:
                        first = start if strand > 0 else len(text) - start - span
                        found.append((owner, first, first + span, mutations))
    return found


def is_frequent(found, quorum):
    apart = any(a[0] != b[0] or a[2] <= b[1] for a in found for b in found)
    return apart and len({owner for owner, *_ in found}) >= quorum


def closed_patterns(window, texts, submotif, mismatches, least_coverage, quorum, both_strands):
    """The frequent motifs of one window that start at its first base, and whose itemsets are closed."""
    transactions = [
        itemset(window, text[start:].split("N")[0], submotif, mismatches)
        for _, _, text in strands(texts, both_strands)
        for start in range(len(text))
    ]
    closed = set()
    for transaction in {transaction for transaction in transactions if 0 in transaction}:
        closed |= {transaction} | {transaction & other for other in closed}
    patterns = set()
    for items in closed:
        pattern = pattern_of(window, items, submotif).rstrip("n")
        in_segments = {i for i in range(len(pattern) - submotif + 1) if "n" not in pattern[i : i + submotif]}
        if (
            items == in_segments
            and len(pattern) - pattern.count("n") >= least_coverage
            and is_frequent(instances(pattern, texts, submotif, mismatches, 0, both_strands), quorum)
        ):
            patterns.add(pattern)
    return patterns


def expected_frequency(pattern, most, background):
    """E(M, e): the chances of all words within `most` mutations, added up."""
    words = itertools.product("ACGT", repeat=len(pattern))
    return sum(
        chance
        for word, chance in zip(words, background.word_probabilities(len(pattern)), strict=True)
        if sum(a not in ("n", b) for a, b in zip(pattern, word, strict=True)) <= most
    )


def score(pattern, texts, submotif, mismatches, background):
    """σ + β on the given strand."""
    found = instances(pattern, texts, submotif, mismatches, 0, False)
    fewest = {owner: min(m for other, _, _, m in found if other == owner) for owner, *_ in found}
    chances = {e: expected_frequency(pattern, e, background) for e in set(fewest.values())}
    sigma = sum(math.log(1 / (chances[e] * len(texts[owner]))) for owner, e in fewest.items())
    most = max(fewest.values())
    return sigma + math.log(sum(m <= most for *_, m in found) / (chances[most] * sum(map(len, texts))))


def aligned_matches(first, second):
    return max(
        sum(0 <= i + shift < len(first) and first[i + shift] == letter for i, letter in enumerate(other))
        for other in (second, reverse_complement(second))
        for shift in range(-len(second), len(first))
    )
