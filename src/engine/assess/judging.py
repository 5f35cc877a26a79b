"""The assessment that every motif of every method passes through."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.method import Candidate, Findings, Search, distinct
from ..core.motif import Motif
from ..core.result import Assessment, FoundMotif, Settings, Verdict
from ..core.scanning import Scanner
from ..core.similarity import is_copy
from ..core.sites import SiteTable
from ..evidence import Fitter
from ..positions.preference import log10_p_of_preference
from .design import Design
from .repeats import describe_repeat
from .roc import area_under_curve
from .significance import SIGNIFICANT_BELOW, log10_e_from_evidence, log10_p_of_enrichment, weigh
from .site_calling import complete_sites, threshold_like, trim_flanks

SUGGESTIVE_BELOW = 1.0
_MOST_BASES_FOR_EVIDENCE = 1_000_000

_MEANINGS = {
    Verdict.SIGNIFICANT: "A search like this one would rarely find so strong a motif by chance.",
    Verdict.SUGGESTIVE: "It may be real, but chance sometimes does as well. More sequences would settle it.",
    Verdict.CHANCE: "A search of unrelated sequences would often find a motif as strong as this.",
}


class _Judged(NamedTuple):
    candidate: Candidate  # with its sites in the whole input
    threshold: float
    assessment: Assessment
    best_version: Motif  # two rough proposals with the same best version are one motif


def judge(findings: Findings, search: Search, design: Design, settings: Settings) -> tuple[FoundMotif, ...]:
    """The distinct motifs by verdict, and within a verdict in the method's own order."""
    if not findings.candidates:
        return ()
    assessor = _Assessor(findings, search, design, settings)
    judged = search.workers.map(assessor.judge, findings.candidates, search.progress, "Assessing the motifs")
    judged.sort(key=lambda each: list(Verdict).index(each.assessment.verdict))
    unlike: dict[Candidate, _Judged] = {}
    for each in judged:
        if not any(is_copy(each.best_version, other.best_version) for other in unlike.values()):
            unlike[each.candidate] = each
    kept = [unlike[each] for each in distinct(unlike, design.sequences, len(judged))]
    shown = kept[: settings.motif_count]
    repeats = [each for each in kept[settings.motif_count :] if each.assessment.verdict is Verdict.REPEAT]
    if repeats and len(shown) > 1 and shown[-1].assessment.verdict in (Verdict.SUGGESTIVE, Verdict.CHANCE):
        shown[-1] = repeats[0]  # a repeat is at least a fact about the input
    return tuple(
        FoundMotif(
            f"motif_{rank}", candidate.motif, candidate.sites, threshold, assessment, candidate.cluster
        )
        for rank, (candidate, threshold, assessment, _) in enumerate(shown, 1)
    )


class _Assessor:
    def __init__(self, findings: Findings, search: Search, design: Design, settings: Settings) -> None:
        self._search, self._design, self._settings = search, design, settings
        self._log10_tests = math.log10(len(findings.candidates))
        everything = search.sequences
        self._seen_indices = np.arange(len(everything)) if findings.searched is None else findings.searched
        self._seen = (
            everything
            if len(self._seen_indices) == len(everything)
            else everything.subset(self._seen_indices)
        )
        self._uses_positions = findings.uses_positions
        self._fitter = None
        if not design.comparison.is_held_out and any(each.evidence is None for each in findings.candidates):
            self._fitter = Fitter(
                replace(search, sequences=search.sample(_MOST_BASES_FOR_EVIDENCE).sequences)
            )

    def judge(self, proposed: Candidate) -> _Judged:
        frequencies = self._search.background.frequencies
        trimmed = trim_flanks(proposed, frequencies)
        motif = replace(trimmed.motif, found_by=trimmed.motif.found_by or (self._settings.method,))
        own_sites = replace(
            trimmed.sites, sequence=np.searchsorted(self._seen_indices, trimmed.sites.sequence)
        )
        if (
            trimmed.evidence is None and motif.fitted is None
        ):  # else the method has weighed every window already
            own_sites = complete_sites(motif, own_sites, self._seen, frequencies, self._search.both_strands)
            motif = own_sites.to_motif(self._seen, motif)
        scanner = Scanner.from_motif(motif, frequencies, self._search.both_strands)
        threshold = threshold_like(scanner, own_sites, self._seen)
        final = replace(trimmed, motif=motif, sites=scanner.sites(self._design.sequences, threshold))
        best_version = motif
        if self._fitter and final.evidence is None:
            evidence, best_version = weigh(final, self._fitter)
            final = replace(final, evidence=evidence)
        return _Judged(final, threshold, self._assess(final, scanner, threshold), best_version)

    def _assess(self, candidate: Candidate, scanner: Scanner, threshold: float) -> Assessment:
        comparison, shuffles = self._design.comparison, self._design.shuffles
        positives, negatives = scanner.best_scores(comparison.tested), scanner.best_scores(comparison.control)
        log10_e = log10_p_of_enrichment(positives, negatives) + self._log10_tests
        if comparison.is_held_out or candidate.evidence is None:
            if shuffles is not comparison.control:
                log10_p = log10_p_of_enrichment(positives, scanner.best_scores(shuffles))
                log10_e = max(log10_e, log10_p + self._log10_tests)
            if self._uses_positions:  # either test may speak for the motif, so each gets half the allowance
                log10_p = log10_p_of_preference(
                    scanner.sites(comparison.tested, threshold), comparison.tested
                )
                log10_e = min(log10_e, log10_p + self._log10_tests) + math.log10(2)
            basis = f"Tested on {len(positives):,} sequences that were set aside before the search."
        else:
            from_evidence = log10_e_from_evidence(candidate.evidence)
            log10_e = max(log10_e, from_evidence) if self._settings.control else from_evidence
            basis = "The E-value allows for every motif that the search could have tried."

        if self._uses_positions:
            basis += " A preferred position counts in its favour."
        auc = area_under_curve(positives, negatives)
        if repeat := describe_repeat(candidate, self._design.sequences, self._design.copied):
            return Assessment(Verdict.REPEAT, max(log10_e, 0.0), auc, repeat)
        verdict = _verdict(log10_e)
        return Assessment(verdict, log10_e, auc, f"{_MEANINGS[verdict]} {basis}")


def assess_given(motif: Motif, scanner: Scanner, design: Design, tests: int) -> Assessment:
    """For a motif that came from elsewhere: a plain test of enrichment, corrected for the number of motifs given."""
    comparison = design.comparison
    positives, negatives = scanner.best_scores(comparison.tested), scanner.best_scores(comparison.control)
    controls = (
        [negatives]
        if design.shuffles is comparison.control
        else [negatives, scanner.best_scores(design.shuffles)]
    )
    log10_e = max(log10_p_of_enrichment(positives, each) for each in controls) + math.log10(tests)
    auc = area_under_curve(positives, negatives)
    if repeat := describe_repeat(Candidate(motif, SiteTable.create()), design.sequences, design.copied):
        return Assessment(Verdict.REPEAT, max(log10_e, 0.0), auc, repeat)
    meaning = (
        "It is commoner than in the control."
        if _verdict(log10_e) is Verdict.SIGNIFICANT
        else "It is not clearly commoner than in the control."
    )
    caution = "If the motif was discovered in these same sequences, this E-value is far too good."
    return Assessment(_verdict(log10_e), log10_e, auc, f"{meaning} {caution}")


def _verdict(log10_e: float) -> Verdict:
    if log10_e < math.log10(SIGNIFICANT_BELOW):
        return Verdict.SIGNIFICANT
    return Verdict.SUGGESTIVE if log10_e < math.log10(SUGGESTIVE_BELOW) else Verdict.CHANCE
