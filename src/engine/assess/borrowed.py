"""A motif that is a little like a stronger one can owe its significance to that one's sites."""

from dataclasses import replace

import numpy as np

from ..core.method import Candidate, Search
from ..core.scanning import Scanner
from ..evidence import Fitter
from ..positions.preference import positional_evidence
from .design import Design
from .motif_tests import MotifTester
from .significance import MOST_BASES_FOR_EVIDENCE, log10_e_from_evidence, weigh

_BEST_SHARE, _FEWEST_BEST = 0.25, 5  # of the sequences: those that match the motif best
# The share of the best matches that, lying on stronger motifs' sites, calls for a second test.
_LEAST_OVERLAP = 0.25
_LEAST_FOR_POSITION = 0.1  # likewise, of the sites: a few in one place pass for a preference


class StrongerSites:
    """Hides the sites of one motif after another, and tests the next on what is left."""

    def __init__(self, search: Search, design: Design, seed: int, motif_count: int) -> None:
        self._search, self._design, self._seed, self._motif_count = search, design, seed, motif_count
        self._left = design.comparison.tested

    def hide(self, scanner: Scanner, threshold: float) -> None:
        tested = self._design.comparison.tested
        self._left = self._left.masked(scanner.sites(tested, threshold).covered(tested))

    def overlap_best_matches(self, scanner: Scanner) -> bool:
        """Whether a motif's best match often lies on the hidden sites, in all sequences or in its best ones."""
        tested = self._design.comparison.tested
        if self._left is tested:
            return False
        before, after = scanner.best_scores(tested), scanner.best_scores(self._left)
        is_best = before >= np.sort(before)[-max(_FEWEST_BEST, int(_BEST_SHARE * len(before))) :][0]
        is_lowered = after < before
        return bool(max(is_lowered.mean(), is_lowered[is_best].mean()) >= _LEAST_OVERLAP)

    def overlap_sites(self, scanner: Scanner, threshold: float) -> bool:
        """Whether enough of a motif's sites lie on the hidden ones to lend it their preferred position."""
        tested = self._design.comparison.tested
        if self._left is tested:
            return False
        before, after = (len(scanner.sites(each, threshold)) for each in (tested, self._left))
        return before - after >= max(2, _LEAST_FOR_POSITION * before)

    def against_chance(
        self, candidate: Candidate, scanner: Scanner, threshold: float, uses_positions: bool
    ) -> float:
        """The motif's log10 E-value on what is left."""
        if self._design.comparison.is_held_out:
            design = replace(self._design, comparison=replace(self._design.comparison, tested=self._left))
            tester = MotifTester(design, self._seed, self._motif_count)
            return tester.on_held_out(scanner, threshold, None, uses_positions)
        left = self._search.sample_of(self._left, MOST_BASES_FOR_EVIDENCE).sequences
        if left.known_length < candidate.motif.width:
            return log10_e_from_evidence(-np.inf)
        evidence = weigh(candidate, Fitter(replace(self._search, sequences=left))).evidence
        if uses_positions:
            evidence += positional_evidence(scanner.sites(left, threshold), left)
        return log10_e_from_evidence(evidence)
