"""Which known motifs are enriched? Every motif of a library, put to the two tests. See docs/evidence.md."""

import math
from typing import NamedTuple

import numpy as np

from ..assess.codons import is_codon_pattern
from ..assess.design import HOLD_OUT_FROM, Design
from ..assess.enrichment import log10_p_of_enrichment, log10_p_of_ranks
from ..assess.repeats import describe_repeat, repeat_unit
from ..assess.verdicts import Tests, verdict_of
from ..core.background import Background
from ..core.library import Library
from ..core.method import Candidate
from ..core.motif import Motif
from ..core.result import Enrichment, Verdict
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Floats, Integers
from ..runtime.progress import Progress
from ..runtime.window_scores import windows_above
from ..runtime.workers import Workers
from .families import family_leaders
from .library_scanner import USUAL_STRINGENCY, LibraryScanner
from .likelihoods import NullScored, log_bayes_factor

_BLUR = 0.02  # the share of a known matrix that is replaced by the background: real sites stray from it
_WEAKEST_ODDS = 1 / 32  # of a window that still adds to its sequence's likelihood ratio
_BITS_BELOW_BEST = 3.0  # so that a short motif's best windows count in a long sequence
_FEW, _CONTROLS_FOR_RANKS = (
    20,
    50,
)  # up to so many sequences, with so many controls each, are tested by their ranks
_MOST_EXAMINED = 40  # families that may explain a weaker one
_OVERLAPPING = 0.15  # of a motif's sites, that must lie on a stronger one's for that one to explain it


class _Row(NamedTuple):
    against_chance: float  # log10 E-values
    against_control: float | None
    input_share: float
    control_share: float

    @property
    def log10_e(self) -> float:
        return max(self.against_chance, -math.inf if self.against_control is None else self.against_control)


def rank_library(
    design: Design, library: Library, both_strands: bool, progress: Progress, workers: Workers
) -> Enrichment:
    """The whole input is tested, since no search chose these motifs."""
    tester = _Tester(design, library, both_strands)
    rows = workers.map(tester.test, range(len(library)), progress.part(0, 0.8), "Testing the known motifs")
    verdicts = [verdict_of(Tests(row.against_chance, row.against_control, 0.5)) for row in rows]
    for index, verdict in enumerate(verdicts):
        if verdict is not Verdict.CHANCE and repeat_unit(library.motif(index)):
            verdicts[index] = Verdict.REPEAT
    order = _best_first(rows, verdicts)
    leaders = family_leaders(library, order, both_strands)
    called = [row for row in order.tolist() if leaders[row] == row and verdicts[row] is Verdict.SIGNIFICANT]
    progress.report(0.9, "Looking for overlaps")
    explained_by = np.full(len(library), -1)
    independent: dict[int, SiteTable] = {}
    for row in called:
        progress.check()
        sites = tester.sites(row)
        if artefact := tester.artefact(row, sites, rows[row]):
            for member in np.flatnonzero(leaders == row).tolist():
                verdicts[member] = verdicts[member] if verdicts[member] is Verdict.CHANCE else artefact
        elif (stronger := tester.explanation(row, sites, independent)) is not None:
            explained_by[leaders == row] = stronger
        elif len(independent) < _MOST_EXAMINED:
            independent[row] = sites
    log10_e = np.array([row.log10_e for row in rows])
    is_set_aside = [verdict in (Verdict.REPEAT, Verdict.COMMON) for verdict in verdicts]
    log10_e = np.where(is_set_aside, np.maximum(log10_e, 0), log10_e)
    shares = np.array([(row.input_share, row.control_share) for row in rows])
    return Enrichment(
        library, _best_first(rows, verdicts), tuple(verdicts), log10_e, shares, leaders, explained_by
    )


def _best_first(rows: list[_Row], verdicts: list[Verdict]) -> Integers:
    """By verdict; then by both tests together, since the control's saturates on a few sequences."""
    evidence = [row.against_chance + (row.against_control or 0) for row in rows]
    ranks = {verdict: rank for rank, verdict in enumerate(Verdict)}
    return np.lexsort((evidence, [ranks[verdict] for verdict in verdicts]))


class _Tester:
    def __init__(self, design: Design, library: Library, both_strands: bool) -> None:
        self._design, self._log10_size = design, math.log10(len(library))
        self._scanner = LibraryScanner(library, design.background.frequencies, both_strands)
        self._thresholds = self._scanner.least_scores[:, USUAL_STRINGENCY].tolist()
        sequences, strands = design.sequences, 1 + both_strands
        own = Background.from_input(sequences, order=0)
        self._input = NullScored.of(sequences, design.background, own, strands).hiding(design.copied)
        self._control = NullScored.of(design.comparison.control, design.background, own, strands)
        copied = np.bincount(sequences.sequence_at(np.flatnonzero(design.copied)), minlength=len(sequences))
        self._counted = np.flatnonzero(copied < 0.9 * sequences.lengths)
        # Among many sequences, the slightest misfit of the Markov chain would pass for evidence.
        self._uses_control = design.comparison.kind != "shuffled" or len(self._counted) >= HOLD_OUT_FROM
        blurred = (1 - _BLUR) * Motif(library.counts).to_probabilities(
            1.0
        ) + _BLUR * design.background.frequencies
        self._log_probabilities = np.log(blurred)
        best = np.add.reduceat(self._scanner.matrices.max(axis=1).astype(np.int64), library.offsets[:-1])
        weakest_bits = math.log2(float(np.median(self._input.windows)) * _WEAKEST_ODDS)
        scales = self._scanner.scales
        self._weakest = (
            np.minimum(weakest_bits * scales, best - _BITS_BELOW_BEST * scales).astype(int).tolist()
        )

    def test(self, row: int, scored_input: NullScored | None = None) -> _Row:
        (ratios, with_site), (others, control_with_site) = (
            self._ratios(row, each) for each in (scored_input or self._input, self._control)
        )
        ratios = ratios[self._counted]
        against_chance = self._log10_size - max(0.0, log_bayes_factor(ratios)) / math.log(10)
        against_control = None
        if self._uses_control and len(ratios):
            is_few = len(ratios) <= _FEW and len(others) >= _CONTROLS_FOR_RANKS * len(ratios)
            test = log10_p_of_ranks if is_few else log10_p_of_enrichment
            against_control = self._log10_size + test(ratios, others)
        shares = with_site / len(self._design.sequences), control_with_site / len(others)
        return _Row(against_chance, against_control, *shares)

    def sites(self, row: int) -> SiteTable:
        sequences, matrix = self._design.sequences, self._scanner.matrix(row)
        tables = []
        for strand in (1, -1) if self._scanner.both_strands else (1,):
            own = matrix[::strand, ::strand].copy()
            hits = windows_above(sequences.codes, sequences.clear_run, own, self._thresholds[row])
            tables.append(SiteTable.from_flat_positions(sequences, hits[:, 0], len(own), strand))
        return SiteTable.concatenate(tables)

    def artefact(self, row: int, sites: SiteTable, tested: _Row) -> Verdict | None:
        """The verdict of a motif whose sites lie in repeats, or keep step with codons."""
        design = self._design
        if describe_repeat(
            Candidate(self._scanner.library.motif(row), sites), design.sequences, design.copied
        ):
            return Verdict.REPEAT
        fold = tested.input_share / max(tested.control_share, 1 / len(design.comparison.control))
        return Verdict.COMMON if is_codon_pattern(sites, design.sequences, fold) else None

    def explanation(self, row: int, sites: SiteTable, stronger: dict[int, SiteTable]) -> int | None:
        """The stronger motif that its sites overlap most, if it is not Significant without that one's sites."""
        sequences = self._design.sequences
        if not stronger or not len(sites):
            return None
        overlaps = {other: _share_on(sites, theirs, sequences) for other, theirs in stronger.items()}
        most = max(overlaps, key=overlaps.__getitem__)
        if overlaps[most] < _OVERLAPPING:
            return None
        rest = self.test(row, self._input.hiding(stronger[most].covered(sequences)))
        is_called = verdict_of(Tests(rest.against_chance, rest.against_control, 0.5)) is Verdict.SIGNIFICANT
        return None if is_called else most

    def _ratios(self, row: int, scored: NullScored) -> tuple[Floats, int]:
        scanner = self._scanner
        columns = self._log_probabilities[scanner.offsets[row] : scanner.offsets[row + 1]]
        return scored.ratios(
            scanner.matrix(row), columns, self._weakest[row], self._thresholds[row], scanner.both_strands
        )


def _share_on(sites: SiteTable, others: SiteTable, sequences: SequenceSet) -> float:
    """The share of `sites` that overlap one of `others`, which are all of one width."""
    if not len(others):
        return 0.0
    starts = np.sort(sequences.offsets[others.sequence] + others.start)
    shift, width = sequences.offsets[sites.sequence], others.end[0] - others.start[0]
    before_end = np.searchsorted(starts, shift + sites.end)
    return float(np.mean(before_end > np.searchsorted(starts, shift + sites.start - width, side="right")))
