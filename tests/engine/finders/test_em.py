import math

import numpy as np
import pytest
from hypothesis import given, strategies

from motifloom.engine.core.sequences import SequenceSet
from motifloom.engine.evidence import Fitter
from motifloom.engine.finders.em import EM, EmParameters, starts
from motifloom.engine.runtime.bits import pack_windows
from support import dna, overlap, planted, reverse_complement, search_of, shows


def best(sequences, **parameters):
    return EM.find(search_of(sequences, motif_count=1), EmParameters(**parameters)).candidates[0]


@pytest.mark.parametrize("site", ["TGASTCAG", "TTCRCGYGNNKCCATWGG"])
def test_finds_a_degenerate_motif_at_its_own_width(site):
    sequences, places = planted(site, 25, 200, copies=22)
    found = best(sequences)
    assert abs(found.motif.width - len(site)) <= 1
    assert overlap(found.sites, places) > 0.7


def test_a_palindrome_is_stronger_evidence_when_tried_as_one():
    sequences, _ = planted("TCGGNNNNNNCCGA", 12, 150)
    assert shows(best(sequences).motif, "TCGG.{6}CCGA")
    assert best(sequences).evidence > best(sequences, palindromes=False).evidence + 2


@pytest.mark.parametrize("seed", range(4))
def test_the_halves_of_a_palindrome_do_not_count_as_two_sites(seed):
    sequences, _ = planted("TCGGNNNNNNCCGA", 12, 150, seed=seed)
    most_nats = 12 * (8 * np.log(4) - np.log(150)) + 5  # if the motif were known beforehand
    assert best(sequences).evidence < most_nats


def test_sites_per_sequence_follow_the_model():
    single, _ = planted("TTGACAGCTA", 24, 100, copies=18)
    doubled = SequenceSet.from_strings(single.text(2 * i) + single.text(2 * i + 1) for i in range(12))
    assert len(best(doubled).sites) == 18
    assert len(best(doubled, occurrence="zero-or-one").sites) == 9
    assert best(doubled, occurrence="one").sites.sequence_count >= 9


def test_the_width_is_bounded():
    assert best(planted("TTGACAGCTAGCCATGCAAT", 10, 100)[0], longest=10).motif.width <= 10


@given(strategies.lists(dna(8, 20), min_size=1, max_size=3), strategies.sampled_from([1, 2]))
def test_resemblance_equals_the_plain_version(texts, strand_count):
    sequences = SequenceSet.from_strings(texts)
    strands = Fitter(search_of(sequences, both_strands=strand_count == 2)).strands
    flat, valid = "".join(texts), np.flatnonzero(sequences.clear_run >= 6)
    perfect = np.where(strands.clear_run >= 6, 7.0, -1e3).astype(np.float32)
    scores = starts._resemblance(
        pack_windows(strands.codes, 0), perfect, sequences.offsets, valid, 6, strand_count
    )
    for start, score in zip(valid, scores, strict=True):
        expected = 0.0
        for owner, text in enumerate(texts):
            others = [
                flat[other : other + 6]
                for other in valid
                if strands.owners[other] == owner and other != start
            ]
            others += [reverse_complement(other) for other in others] * (strand_count - 1)
            fewest = min(sum(flat[start + i] != other[i] for i in range(6)) for other in others)
            expected += math.log(0.5 + 0.5 * math.exp(7 - fewest * math.log(9)) / (strand_count * len(text)))
        assert score == pytest.approx(expected, abs=0.05)
