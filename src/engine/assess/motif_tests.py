"""The tests of one motif: against chance, against the control, and for being a repeat or a pattern of codons."""

import math

import numpy as np

from ..core.method import Candidate, random_generator
from ..core.scanning import Scanner
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..core.tandem_repeats import without_tandem_repeats
from ..positions.preference import fit_sites, log10_p_of_preference
from .codons import is_codon_pattern
from .controls import shuffled_control
from .design import Design
from .enrichment import log10_p_against_control, log10_p_of_enrichment
from .repeats import describe_repeat
from .roc import area_under_curve
from .significance import COMMON_MOTIFS, log10_e_from_evidence
from .verdicts import Tests

_SHUFFLES_EACH, _SHUFFLED_BASES = 8, 1_000_000  # a rare motif needs many more controls than tested sequences
# A run of a short unit is a motif if it is this much commoner than in real DNA, or keeps its position this closely.
_RUN_FOLD, _FIXED_SD, _RUN_LOG10_E = 2.0, 6.0, -4.0
# A rare motif may have few sites among the held-out sequences. Evidence beyond this log10 E then counts too.
_OVERWHELMING, _MOST_CREDIT = 15.0, 2.0
_WINDOW_SDS = 2.0  # on each side of a motif's preferred position


class MotifTester:
    """Puts motifs to the tests of one design."""

    def __init__(self, design: Design, seed: int, motif_count: int) -> None:
        """`motif_count` is how many motifs will be tested."""
        self._design, self._log10_tests = design, math.log10(motif_count)
        if design.comparison.is_held_out:
            # Shuffling would spread a microsatellite's dinucleotides about, and make all other words look enriched.
            tested, random = design.comparison.tested, random_generator(seed, "shuffles")
            self._plain = tested if tested.is_rna else without_tandem_repeats(tested)
            self._shuffles = shuffled_control(
                self._plain, random, _SHUFFLES_EACH * len(tested), _SHUFFLED_BASES
            )

    def test(
        self, candidate: Candidate, scanner: Scanner, threshold: float, uses_positions: bool = False
    ) -> Tests:
        """The candidate's sites are in the whole input. Unless sequences were held out, it needs its evidence."""
        design, comparison = self._design, self._design.comparison
        if comparison.is_held_out:
            against_chance = self.on_held_out(scanner, threshold, candidate.evidence, uses_positions)
            log10_choices = self._log10_tests
        else:
            assert candidate.evidence is not None
            against_chance, log10_choices = (
                log10_e_from_evidence(candidate.evidence),
                math.log10(COMMON_MOTIFS),
            )
        against_control = None
        if comparison.kind != "shuffled":
            window = _preferred_window(scanner, threshold, design.searched) if uses_positions else None
            log10_p = log10_p_against_control(candidate.motif, scanner, threshold, comparison, window)
            against_control = log10_p + log10_choices
        positives, negatives = scanner.best_scores(comparison.tested), scanner.best_scores(comparison.control)
        fold = np.mean(positives >= threshold) * (len(negatives) + 1) / (np.sum(negatives >= threshold) + 1)
        is_special = comparison.kind == "real" and fold >= _RUN_FOLD and (against_control or 0) < _RUN_LOG10_E
        if is_special and candidate.evidence == -math.inf:  # a run, which the evidence cannot weigh
            against_chance = min(against_chance, against_control or 0)
        is_fixed = uses_positions and _keeps_its_place(candidate.sites, design.sequences)
        return Tests(
            against_chance,
            against_control,
            area_under_curve(positives, negatives),
            describe_repeat(
                candidate, design.sequences, design.copied, is_special or is_fixed or design.sequences.is_rna
            ),
            is_codon_pattern(candidate.sites, design.sequences, float(fold)),
            uses_positions,
        )

    def on_held_out(
        self, scanner: Scanner, threshold: float, evidence: float | None, uses_positions: bool
    ) -> float:
        """The log10 E-value of the held-out sequences against their shuffles."""
        tested = self._design.comparison.tested
        log10_p = log10_p_of_enrichment(
            scanner.best_scores(self._plain), scanner.best_scores(self._shuffles), threshold
        )
        if uses_positions:  # either test may speak for the motif, so each gets half the allowance
            sites = scanner.sites(tested, threshold)
            log10_p = min(log10_p, log10_p_of_preference(sites, tested)) + math.log10(2)
        # Evidence from the searched sequences is independent of this test, so it may pay for the choice of motif.
        paid = 0.0 if evidence is None else -log10_e_from_evidence(evidence)
        paid = min(max(0.0, paid), self._log10_tests) + min(max(0.0, paid - _OVERWHELMING), _MOST_CREDIT)
        return log10_p + self._log10_tests - paid


def _keeps_its_place(sites: SiteTable, sequences: SequenceSet) -> bool:
    fit = fit_sites(sites, sequences)
    return (
        fit is not None
        and fit.model != "uniform"
        and fit.chosen.sd <= _FIXED_SD
        and fit.log10_p < _RUN_LOG10_E
    )


def _preferred_window(
    scanner: Scanner, threshold: float, sequences: SequenceSet
) -> tuple[float, float] | None:
    fit = fit_sites(scanner.sites(sequences, threshold), sequences)
    if fit is None or fit.model == "uniform":
        return None
    return fit.chosen.mean - _WINDOW_SDS * fit.chosen.sd, fit.chosen.mean + _WINDOW_SDS * fit.chosen.sd
