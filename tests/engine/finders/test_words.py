import math
import random

import numpy as np
import pytest
from hypothesis import given, settings, strategies

from motifloom.engine.core.alphabet import decode, encode, word_bases
from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.finders.shared.padded_sequences import pad_sequences
from motifloom.engine.finders.words import WORDS, WordsParameters, matching, starts
from support import dna, dna_sets, overlap, planted, reverse_complement, search_of, shows

quick = settings(max_examples=30, deadline=None, derandomize=True)


def terrain_of(sequences, both_strands=True):
    return pad_sequences(sequences, search_of(sequences, both_strands).background, both_strands)


def distance(first, second):
    return sum(a != b for a, b in zip(first, second, strict=True))


@quick
@given(dna_sets(60), dna(4, 7), strategies.integers(0, 2), strategies.booleans())
def test_matches_and_their_consensus_agree_with_a_plain_scan(texts, word, most, both_strands):
    padded = terrain_of(SequenceSet.from_strings(texts), both_strands)
    text, expected = decode(padded.codes), []
    for left in range(len(text) - len(word)):
        window = text[left : left + len(word)]
        spellings = [(window, 1), (reverse_complement(window), -1)][: 1 + both_strands]
        closest, strand = min(((distance(word, each), s) for each, s in spellings), key=lambda pair: pair[0])
        if "N" in window or closest > most:
            continue
        if not expected or left >= expected[-1][0] + len(word):
            expected.append([left, strand, closest])
        elif closest < expected[-1][2]:
            expected[-1] = [left, strand, closest]
    matches = matching.find_matches(padded, encode(word), most)
    assert matches.tolist() == expected

    flank = matching.FLANK
    frames = [(text[left - flank : left + len(word) + flank], strand) for left, strand, _ in expected]
    columns = zip(
        *(frame if strand > 0 else reverse_complement(frame) for frame, strand in frames), strict=True
    )
    consensus = "".join(max("ACGT", key=column.count) for column in columns)
    assert not expected or decode(matching.commonest_bases(padded.codes, matches, len(word))) == consensus


def test_the_score_blends_the_excess_of_occurrences_and_of_sequences():
    padded = terrain_of(planted("GATTCCAG", 10, 100, copies=7)[0])
    word = matching.weigh(padded, encode("GATTCCAG").tobytes(), 0)
    lefts = word.matches[:, matching.LEFT]
    expected = 2000 * math.exp(-padded.word_surprisal(8)[lefts].mean())
    by_occurrences = 7 * math.log(7 / expected) - 7 + expected
    chance = 1 - math.exp(-expected / 10)
    by_sequences = 7 * math.log(0.7 / chance) + 3 * math.log(0.3 / (1 - chance))
    assert len(lefts) == 7
    assert word.score == pytest.approx(
        0.7 * by_sequences + 0.3 * by_occurrences - 8 * matching.LETTER_COST - 8 / 7
    )


def test_word_tables_agree_with_their_spellings():
    words = [decode(bases) for bases in word_bases(np.arange(64), 3)]
    values = np.random.default_rng(0).random(64)
    sums = [
        sum(v for other, v in zip(words, values, strict=True) if distance(word, other) <= 1) for word in words
    ]
    assert starts.with_neighbours(values, 3) == pytest.approx(sums)
    assert [words[n] for n in starts._mirrors(np.arange(64), 3)] == [
        reverse_complement(word) for word in words
    ]


def test_a_long_word_shared_by_five_long_sequences_comes_first():
    sequences, places = planted("GATCCGTTAGCAAGT", 5, 5000)
    best = WORDS.find(search_of(sequences), WordsParameters()).candidates[0]
    assert shows(best.motif, "GATCCGTTAGCAAGT")
    assert overlap(best.sites, places) > 0.85


@pytest.mark.parametrize("both_strands", [True, False])
def test_a_consensus_that_never_occurs_is_found(both_strands):
    def mutated(rng: random.Random):
        bases = list("GATCCGTTAGCA")
        at = rng.randrange(len(bases))
        bases[at] = rng.choice("ACGT".replace(bases[at], ""))
        return "".join(bases)

    sequences, places = planted(mutated, 20, 400, both_strands=both_strands)
    best = WORDS.find(search_of(sequences, both_strands), WordsParameters()).candidates[0]
    assert shows(best.motif, "GATCCGTTAGCA")
    assert overlap(best.sites, places) > 0.8
