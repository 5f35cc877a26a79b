"""The assessment that every motif of every method passes through."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.method import Candidate, Findings, Search, distinct
from ..core.result import Assessment, FoundMotif, Settings, Verdict
from ..core.scanning import Scanner
from ..evidence import Fitter
from .design import Design
from .repeats import repeat_unit
from .roc import area_under_curve
from .significance import log10_e_from_evidence, log10_p_of_enrichment
from .site_calling import threshold_like, trim_flanks

SIGNIFICANT_BELOW = 0.05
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


def judge(findings: Findings, search: Search, design: Design, settings: Settings) -> tuple[FoundMotif, ...]:
    """The distinct motifs by verdict, and within a verdict in the method's own order."""
    if not findings.candidates:
        return ()
    searched = np.arange(len(search.sequences)) if findings.searched is None else findings.searched
    seen = search.sequences if len(searched) == len(search.sequences) else search.sequences.subset(searched)
    fitter = None
    if not design.comparison.is_held_out and any(each.evidence is None for each in findings.candidates):
        fitter = Fitter(replace(search, sequences=search.sample(_MOST_BASES_FOR_EVIDENCE).sequences))

    def judge_one(proposed: Candidate) -> _Judged:
        trimmed = trim_flanks(proposed, search.background.frequencies)
        motif = replace(trimmed.motif, found_by=trimmed.motif.found_by or (settings.method,))
        scanner = Scanner.from_motif(motif, search.background.frequencies, search.both_strands)
        own_sites = replace(trimmed.sites, sequence=np.searchsorted(searched, trimmed.sites.sequence))
        threshold = threshold_like(scanner, own_sites, seen)
        assessment = _assess(
            trimmed, scanner, design, fitter, len(findings.candidates), bool(settings.control)
        )
        return _Judged(
            replace(trimmed, motif=motif, sites=scanner.sites(design.sequences, threshold)),
            threshold,
            assessment,
        )

    judged = search.workers.map(judge_one, findings.candidates, search.progress, "Assessing the motifs")
    judged.sort(key=lambda each: list(Verdict).index(each.assessment.verdict))
    by_candidate = {each.candidate: each for each in judged}
    kept = [by_candidate[each] for each in distinct(by_candidate, design.sequences, len(judged))]
    shown = kept[: settings.motif_count]
    repeats = [each for each in kept[settings.motif_count :] if each.assessment.verdict is Verdict.REPEAT]
    if repeats and len(shown) > 1 and shown[-1].assessment.verdict is Verdict.CHANCE:
        shown[-1] = repeats[0]  # a repeat is at least a fact about the input
    return tuple(
        FoundMotif(f"motif_{rank}", candidate.motif, candidate.sites, threshold, assessment)
        for rank, (candidate, threshold, assessment) in enumerate(shown, 1)
    )


def _assess(
    candidate: Candidate,
    scanner: Scanner,
    design: Design,
    fitter: Fitter | None,
    tests: int,
    has_own_control: bool,
) -> Assessment:
    comparison = design.comparison
    positives, negatives = scanner.best_scores(comparison.tested), scanner.best_scores(comparison.control)
    if comparison.is_held_out:
        log10_p = log10_p_of_enrichment(positives, negatives)
        if design.shuffles is not comparison.control:
            log10_p = max(log10_p, log10_p_of_enrichment(positives, scanner.best_scores(design.shuffles)))
        log10_e = log10_p + math.log10(tests)
        basis = f"Tested on {len(positives):,} sequences that were set aside before the search."
    else:
        log10_e = log10_e_from_evidence(candidate, fitter)
        if has_own_control:
            log10_e = max(log10_e, log10_p_of_enrichment(positives, negatives) + math.log10(tests))
        basis = "The E-value allows for every motif that the search could have tried."

    auc = area_under_curve(positives, negatives)
    if unit := repeat_unit(candidate.motif):
        meaning = f"This is a run of {unit}. Such repeats are common in genomes, and seldom a factor's site."
        return Assessment(Verdict.REPEAT, max(log10_e, 0.0), auc, meaning)
    if log10_e < math.log10(SIGNIFICANT_BELOW):
        verdict = Verdict.SIGNIFICANT
    else:
        verdict = Verdict.SUGGESTIVE if log10_e < math.log10(SUGGESTIVE_BELOW) else Verdict.CHANCE
    return Assessment(verdict, log10_e, auc, f"{_MEANINGS[verdict]} {basis}")
