"""The assessment that every motif of every method passes through."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.method import Candidate, Findings, Search, distinct
from ..core.motif import Detail, Motif
from ..core.result import Assessment, FoundMotif, Settings, Verdict
from ..core.scanning import Scanner
from ..core.sequences import SequenceSet
from ..core.similarity import is_copy
from ..core.sites import SiteTable
from ..evidence import Fitter
from ..positions.preference import positional_evidence
from .borrowed import StrongerSites
from .design import Design
from .motif_tests import MotifTester
from .significance import MOST_BASES_FOR_EVIDENCE, SIGNIFICANT_EVIDENCE, weigh
from .site_calling import complete_sites, threshold_like, trim_flanks
from .verdicts import Tests, assess

_LEAST_AUC_GAIN = 0.01  # a rare motif has an AUC of about 0.5


class _Judged(NamedTuple):
    candidate: Candidate  # with its sites in the whole input
    threshold: float
    tests: Tests
    assessment: Assessment
    best_version: Motif  # two rough proposals with the same best version are one motif


def judge(findings: Findings, search: Search, design: Design, settings: Settings) -> tuple[FoundMotif, ...]:
    """The distinct motifs, best first; or, as published, all that were asked for in the method's own order."""
    if settings.as_published:
        findings = replace(findings, candidates=findings.candidates[: settings.motif_count])
    if not findings.candidates:
        return ()
    assessor = _Assessor(findings, search, design, settings)
    judged = search.workers.map(assessor.judge, findings.candidates, search.progress, "Assessing the motifs")
    if not settings.as_published:
        judged = _ranked(judged, design, findings.is_ranked_by_votes)
        judged = _ranked(assessor.without_borrowing(judged), design, findings.is_ranked_by_votes)
        significant = sum(each.assessment.verdict is Verdict.SIGNIFICANT for each in judged)
        judged = _shortlist(judged, max(settings.motif_count, significant * settings.all_significant))
    return tuple(
        FoundMotif(
            f"motif_{rank}", candidate.motif, candidate.sites, threshold, assessment, candidate.cluster
        )
        for rank, (candidate, threshold, _, assessment, _) in enumerate(judged, 1)
    )


def _ranked(judged: list[_Judged], design: Design, is_ranked_by_votes: bool) -> list[_Judged]:
    """By verdict, without copies. Against real DNA, Significant motifs are reordered; others keep their order.

    Among doubtful motifs, the agreement of several finders says more than which side of 1 the E-value falls.
    """

    def rank(each: _Judged) -> tuple[int, float]:
        verdict = each.assessment.verdict
        if is_ranked_by_votes and verdict is Verdict.CHANCE:
            verdict = Verdict.SUGGESTIVE
        is_special = verdict is Verdict.SIGNIFICANT and design.comparison.kind == "real"
        return list(Verdict).index(verdict), -_distinction(each) if is_special else 0.0

    unlike: dict[Candidate, _Judged] = {}
    for each in sorted(judged, key=rank):
        if not any(is_copy(each.best_version, other.best_version) for other in unlike.values()):
            unlike[each.candidate] = each
    return [unlike[each] for each in distinct(unlike, design.sequences, len(judged))]


def _distinction(judged: _Judged) -> float:
    """How well a Significant motif sets the input apart: how surely, how broadly, and to how many finders."""
    tests, finders = judged.tests, len(judged.candidate.motif.found_by)
    sureness = math.sqrt(tests.against_chance * (tests.against_control or 0))
    return sureness * max(tests.auc - 0.5, _LEAST_AUC_GAIN) * finders


def _shortlist(ranked: list[_Judged], count: int) -> list[_Judged]:
    """The first `count`. A common motif and a repeat are facts about the input, so each may displace a doubtful one."""
    shown = list(range(min(count, len(ranked))))
    verdicts = [each.assessment.verdict for each in ranked]
    for fact in (Verdict.REPEAT, Verdict.COMMON):
        doubtful = [row for row in shown[1:] if verdicts[row] in (Verdict.SUGGESTIVE, Verdict.CHANCE)]
        if fact in verdicts and verdicts.index(fact) not in shown and doubtful:
            shown[shown.index(doubtful[-1])] = verdicts.index(fact)
    return [ranked[row] for row in sorted(shown)]


class _Assessor:
    """Gives each of a method's candidates its final matrix, sites and verdict."""

    def __init__(self, findings: Findings, search: Search, design: Design, settings: Settings) -> None:
        self._search, self._design, self._settings = search, design, settings
        self._motif_count = len(findings.candidates)
        self._tester = MotifTester(design, settings.seed, self._motif_count)
        self._uses_positions = findings.uses_positions
        everything = search.sequences
        self._seen_indices = np.arange(len(everything)) if findings.searched is None else findings.searched
        is_all_seen = len(self._seen_indices) == len(everything)
        self._seen = everything if is_all_seen else everything.subset(self._seen_indices)
        # As published, a method weighs its motifs with every copy of a repeated stretch counted.
        self._trusts_evidence = not (settings.as_published and design.copied.any())
        self._fitter = None
        if not design.comparison.is_held_out and not all(map(self._is_weighed, findings.candidates)):
            sample = search.sample_of(design.comparison.tested, MOST_BASES_FOR_EVIDENCE)
            self._fitter = Fitter(replace(search, sequences=sample.sequences))

    def judge(self, proposed: Candidate) -> _Judged:
        motif = replace(proposed.motif, found_by=proposed.motif.found_by or (self._settings.method,))
        proposed = replace(proposed, motif=motif)
        final, threshold = (
            self._as_proposed(proposed) if self._settings.as_published else self._tidied(proposed)
        )
        best_version = final.motif
        if self._fitter and not self._is_weighed(final):
            evidence, refit = weigh(final, self._fitter)
            if self._uses_positions:
                unique = self._fitter.sequences
                evidence += positional_evidence(self._scanner(final.motif).sites(unique, threshold), unique)
            final, best_version = replace(final, evidence=evidence), refit.motif if refit else best_version
            if (
                refit
                and not self._settings.as_published
                and evidence < SIGNIFICANT_EVIDENCE <= (refit.evidence or 0)
            ):
                final, threshold = self._replaced_by(refit, final, self._fitter.sequences)
        tests = self._tester.test(final, self._scanner(final.motif), threshold, self._uses_positions)
        return _Judged(final, threshold, tests, assess(tests, self._design.comparison), best_version)

    def without_borrowing(self, judged: list[_Judged]) -> list[_Judged]:
        """In the same order. A motif that overlaps stronger ones' sites must also pass with those hidden."""
        stronger = StrongerSites(self._search, self._design, self._settings.seed, self._motif_count)
        judged = list(judged)
        for row in sorted(range(len(judged)), key=lambda each: judged[each].tests.against_chance):
            candidate, threshold, tests, assessment, _ = judged[row]
            is_run = candidate.evidence == -math.inf  # which the evidence cannot weigh
            if is_run or assessment.verdict not in (Verdict.SIGNIFICANT, Verdict.SUGGESTIVE):
                continue
            scanner = self._scanner(candidate.motif)
            shares_position = self._uses_positions and stronger.overlap_sites(scanner, threshold)
            if shares_position or stronger.overlap_best_matches(scanner):
                alone = stronger.against_chance(candidate, scanner, threshold, self._uses_positions)
                tests = tests._replace(against_chance=max(tests.against_chance, alone))
                assessment = assess(tests, self._design.comparison)
                judged[row] = judged[row]._replace(tests=tests, assessment=assessment)
            if assessment.verdict is Verdict.SIGNIFICANT:
                stronger.hide(scanner, threshold)
        return judged

    def _is_weighed(self, candidate: Candidate) -> bool:
        return candidate.evidence is not None and self._trusts_evidence

    def _scanner(self, motif: Motif) -> Scanner:
        return Scanner.from_motif(motif, self._search.background.frequencies, self._search.both_strands)

    def _in_seen(self, sites: SiteTable) -> SiteTable:
        return replace(sites, sequence=np.searchsorted(self._seen_indices, sites.sequence))

    def _as_proposed(self, proposed: Candidate) -> tuple[Candidate, float]:
        """With the method's own sites, scored by its matrix; and the threshold at which a scan is most like them."""
        scanner = self._scanner(proposed.motif)
        sites = scanner.scored(proposed.sites, self._design.sequences).in_order()
        return replace(proposed, sites=sites), threshold_like(
            scanner, self._in_seen(proposed.sites), self._seen
        )

    def _tidied(self, proposed: Candidate) -> tuple[Candidate, float]:
        """Trimmed, recounted if the method kept only its best sites, and scanned for in the whole input."""
        frequencies = self._search.background.frequencies
        trimmed = trim_flanks(proposed, frequencies)
        motif, sites = trimmed.motif, self._in_seen(trimmed.sites)
        if (
            trimmed.evidence is None and motif.fitted is None
        ):  # else the method has weighed every window already
            sites = complete_sites(motif, sites, self._seen, frequencies, self._search.both_strands)
            motif = sites.to_motif(self._seen, motif)
        return self._scanned(replace(trimmed, motif=motif, sites=sites), self._seen)

    def _replaced_by(
        self, refit: Candidate, rough: Candidate, fitted_on: SequenceSet
    ) -> tuple[Candidate, float]:
        """A proposal that is significant only once refitted is shown refitted, so that the E-value is its own."""
        details = (Detail("Refitted from", rough.motif.to_consensus()), *rough.motif.details)
        motif = replace(refit.motif, found_by=rough.motif.found_by, details=details)
        trimmed = trim_flanks(
            replace(refit, motif=motif, cluster=rough.cluster), self._search.background.frequencies
        )
        return self._scanned(trimmed, fitted_on)

    def _scanned(self, candidate: Candidate, sequences: SequenceSet) -> tuple[Candidate, float]:
        """The candidate's sites, which lie in `sequences`, set the threshold for a scan of the whole input."""
        scanner = self._scanner(candidate.motif)
        threshold = threshold_like(scanner, candidate.sites, sequences)
        return replace(candidate, sites=scanner.sites(self._design.sequences, threshold)), threshold
