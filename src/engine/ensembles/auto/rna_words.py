"""Many proteins bind RNA at runs of U, at UG repeats or at purines, which the fitter's null model explains away.

Such words are found by counting. A genome's own repeats lie on either strand, so the excess of a word's reverse
complement is taken off its own.
"""

import math
from collections.abc import Sequence

import numpy as np

from ...assess.repeats import repeat_unit
from ...assess.roc import area_under_curve
from ...assess.significance import SIGNIFICANT_EVIDENCE, evidence_from_log10_e
from ...core.alphabet import reverse_complement_numbers, word_bases, word_numbers
from ...core.method import Candidate, Search
from ...core.scanning import Scanner
from ...core.sequences import SequenceSet
from ...core.similarity import is_copy
from ...core.sites import SiteTable
from ...core.statistics import log_hypergeometric_tail
from ...runtime.arrays import Floats, Integers

_LENGTHS = (6, 8)
_SHARP_BITS = 0.8  # a column
_LEAST_Z = 4.0
_MOST_WORDS = 8  # in one motif
_VARIANT = 0.7  # of the best word's z-score, which a word one base away needs to join it


def with_rna_word(search: Search, selected: Sequence[Candidate]) -> tuple[Candidate, ...]:
    """`selected`, and the word most in excess if it is new, ahead of those that tell the input apart less well."""
    sequences, control = search.sequences, search.contrast(search.sequences)
    scores = max((_z_scores(sequences, control, length) for length in _LENGTHS), key=np.max)
    length, best = len(scores).bit_length() // 2, int(scores.argmax())
    seen, unseen = (int(_holders(part, length)[best]) for part in (sequences, control))
    log_p = log_hypergeometric_tail(seen, len(sequences), unseen, len(control))
    evidence = evidence_from_log10_e(math.log10(sum(4**each for each in _LENGTHS)) + log_p / math.log(10))
    if evidence < SIGNIFICANT_EVIDENCE or scores[best] < _LEAST_Z:
        return tuple(selected)
    starts = np.flatnonzero(
        np.isin(word_numbers(sequences.codes, sequences.clear_run, length), _variants(scores, length))
    )
    sites = SiteTable.from_flat_positions(sequences, starts, length).without_overlaps(sequences)
    word = Candidate(sites.to_motif(sequences), sites, evidence)

    def area(candidate: Candidate) -> float:
        scanner = Scanner.from_motif(candidate.motif, both_strands=False)
        return area_under_curve(scanner.best_scores(sequences), scanner.best_scores(control))

    own_area = area(word)
    # A long, faint matrix describes a region's composition, and not a site.
    sharp = (each for each in selected if each.motif.to_information().mean() >= _SHARP_BITS)
    real = (each for each in sharp if (each.evidence or 0) > SIGNIFICANT_EVIDENCE or repeat_unit(each.motif))
    better = sorted((each for each in real if area(each) > own_area), key=area, reverse=True)
    new = () if any(is_copy(word.motif, each.motif) for each in better) else (word,)
    return (*better, *new, *(each for each in selected if each not in better))


def _z_scores(sequences: SequenceSet, control: SequenceSet, length: int) -> Floats:
    """For each word, by the number of sequences that have it."""
    scale, mirrors = len(sequences) / len(control), reverse_complement_numbers(length)
    seen, expected = _holders(sequences, length), scale * _holders(control, length)
    excess = seen - expected
    return np.asarray((excess - np.maximum(excess, 0)[mirrors]) / np.sqrt(seen + scale * expected + 4))


def _holders(sequences: SequenceSet, length: int) -> Integers:
    words = word_numbers(sequences.codes, sequences.clear_run, length)
    owners = np.repeat(np.arange(len(sequences)), sequences.lengths)
    return np.bincount(np.unique((owners * 4**length + words)[words >= 0]) % 4**length, minlength=4**length)


def _variants(scores: Floats, length: int) -> list[int]:
    """The best word, and the good ones that single changes lead to."""
    good = np.argsort(-scores, kind="stable")[: np.count_nonzero(scores >= _VARIANT * scores.max())]
    bases, chosen = word_bases(good, length), [0]
    while len(chosen) < _MOST_WORDS:
        distances = (bases[:, None] != bases[chosen]).sum(axis=2).min(axis=1)
        if not (distances == 1).any():
            break
        chosen.append(int(np.argmax(distances == 1)))
    return [int(word) for word in good[chosen]]
