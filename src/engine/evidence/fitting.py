"""Fits a motif to the sequences by variational EM, choosing its width and its flat columns on the way."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.background import Background
from ..core.method import Candidate, Search
from ..core.motif import Motif, Spacer
from ..core.sites import SiteTable
from ..core.windows import windows_above
from .columns import Columns, empty_columns
from .frames import Strands, group_hits, iterate, read_frames
from .null_model import null_probabilities
from .occupancy import Hits, grid_prior
from .profile import Occurrence, Profile

WIDEST = 36
NARROWEST = 4
_USUAL_FRAME = 26
_STEPS_PER_NAT = 100
_LEAST_POSTERIOR = 0.01  # roughly, of a window that is worth a frame
_HITS_PER_SEQUENCE = 12
_SITE_POSTERIOR = 0.4  # about half the accuracy to be expected, which is the cut that maximises it
# The log prior of each kind of motif. A variable spacer also pays for its place and its length.
_PLAIN, _PALINDROME, _VARIABLE = math.log(0.65), math.log(0.3), math.log(0.05 / 40)


@dataclass(frozen=True, eq=False)
class Fit:
    evidence: float  # in nats
    profile: Profile
    positions: Integers  # of the likely sites' first columns, in the strands
    gaps: Integers  # their spacers' lengths
    posterior: Floats


class Fitter:
    """Holds the null model of one search, which all its fits share. Safe to use from several threads."""

    def __init__(self, search: Search, occurrence: Occurrence = "any", widest: int = WIDEST) -> None:
        self.sequences = sequences = search.sequences
        self.both_strands = search.both_strands
        self._widest = widest
        self._prior = grid_prior(occurrence == "one", occurrence != "any")
        own = Background.from_input(sequences)
        owners = np.repeat(np.arange(len(sequences), dtype=np.int32), sequences.lengths)
        self._known = np.bincount(owners[sequences.clear_run > 0], minlength=len(sequences)).astype(
            np.float64
        )
        if search.both_strands:
            sequences, own = sequences.with_reverse_strands(), own.symmetric()
            owners = np.concatenate([owners, owners[::-1]])
        self._frequencies = own.frequencies
        chances = null_probabilities(sequences, search.background, own)
        self.strands = Strands(
            sequences.codes,
            sequences.clear_run,
            owners,
            self.sequences.total_length,
            1 / chances,
            np.log(chances),
        )
        usual_windows = min(float(self._known.mean()), 1000) * (1 + search.both_strands)
        self._least_score = round(_STEPS_PER_NAT * math.log(max(2.0, usual_windows * _LEAST_POSTERIOR)))
        self._most_hits = 100 + _HITS_PER_SEQUENCE * max(
            len(self.sequences), self.sequences.total_length // 1000
        )
        self._scratch = threading.local()

    def fit(self, profile: Profile, rounds: int = 5, iterations: int = 4) -> Fit | None:
        """The best fit of a few rounds, each of which looks for sites afresh. None if there are none."""
        best = None
        for _ in range(rounds):
            fit = self._round(profile, iterations)
            if fit is None:
                break
            gain = math.inf if best is None else fit.evidence - best.evidence
            best, profile = fit if gain > 0 else best, fit.profile
            if gain < 0.2:
                break
        return best

    def polish(self, profile: Profile, palindromes: bool = True, spacers: bool = True) -> Fit | None:
        """The best of the plain fit, and of its refits as a palindrome and with a variable spacer."""
        fit = self.fit(profile)
        if fit is None:
            return None
        variants = [
            fit.profile.as_palindrome()
            if palindromes and self.both_strands and not profile.palindrome
            else None,
            fit.profile.with_loose_spacer() if spacers else None,
        ]
        refits = (self.fit(variant) for variant in variants if variant)
        return max((each for each in (fit, *refits) if each), key=lambda each: each.evidence)

    def centres(self, fit: Fit) -> set[int]:
        """The flat positions, on the forward strand, of the middles of the fit's probable sites."""
        middles = (fit.positions + (fit.profile.width + fit.gaps) // 2)[fit.posterior >= _SITE_POSTERIOR]
        return set(np.minimum(middles, 2 * self.strands.forward_length - 1 - middles).tolist())

    def to_candidate(self, fit: Fit) -> Candidate | None:
        """The motif of the fit's probable sites."""
        profile, forward_length = fit.profile, self.strands.forward_length
        spans = profile.width + fit.gaps
        is_whole = (fit.positions >= 0) & (self.strands.clear_run[fit.positions] >= spans)
        kept = is_whole & (fit.posterior >= min(_SITE_POSTERIOR, np.sort(fit.posterior)[-2:].min(initial=1)))
        if np.count_nonzero(kept) < 2:
            return None
        positions, spans, forward = fit.positions[kept], spans[kept], fit.positions[kept] < forward_length
        placed = SiteTable.from_flat_positions(
            self.sequences, np.where(forward, positions, 2 * forward_length - positions - spans), spans
        )
        is_variable = np.ptp(fit.gaps[kept]) > 0
        sites = SiteTable.create(
            placed.sequence,
            placed.start,
            placed.end,
            np.where(forward, 1, -1),
            fit.posterior[kept],
            spacer_lengths=fit.gaps[kept, None] if is_variable else None,
        ).without_overlaps(self.sequences)
        layout = (
            Motif(np.zeros((profile.width, 4)), (Spacer(profile.split, 0, (1.0,)),)) if is_variable else None
        )
        return Candidate(sites.to_motif(self.sequences, layout), sites, fit.evidence)

    def _round(self, profile: Profile, iterations: int) -> Fit | None:
        if profile.width < NARROWEST:
            return None
        margin = max(0, min(max(3, (_USUAL_FRAME - profile.width) // 2), (self._widest - profile.width) // 2))
        hits = self._find_hits(profile, margin)
        if hits is None:
            return None
        width, gaps = profile.width + 2 * margin, np.array(profile.gaps)
        frames = read_frames(self.strands, hits, width, margin, margin + profile.split, gaps)
        columns = empty_columns(width)
        columns.pseudocounts[:] = 1
        columns.pseudocounts[margin : width - margin] = 100 * profile.probabilities
        columns.conserved[margin : width - margin] = profile.conserved
        gap_counts, posterior = 10 * np.array(profile.gap_shares), np.zeros(len(hits.owners))
        strands = 1 + (self.both_strands and not profile.palindrome)
        windows = (
            np.where(self._known >= profile.width, self._known - profile.width + 1, self._known > 0) * strands
        )

        state = (columns, gap_counts, posterior)
        evidence = iterate(frames, hits, windows, self._prior, profile.palindrome, iterations, True, *state)
        fitted, first = self._to_profile(profile, columns, gap_counts, margin)
        group_posterior = np.bincount(hits.groups, posterior)[hits.groups]
        order = np.lexsort((-posterior, hits.groups))
        likely = order[(np.diff(hits.groups[order], prepend=-1) > 0) & (group_posterior[order] > 0.05)]
        # Letting the sites vouch for themselves is what maximises the bound, though it overrates them.
        evidence = max(
            evidence, iterate(frames, hits, windows, self._prior, profile.palindrome, 2, False, *state)
        )
        evidence += _PALINDROME if profile.palindrome else _VARIABLE if len(gaps) > 1 else _PLAIN

        hit_gaps = gaps[hits.gaps[likely]]
        positions = hits.positions[likely] + first + (hit_gaps if first >= margin + profile.split else 0)
        return Fit(evidence, fitted, positions, hit_gaps * (len(fitted.gaps) > 1), group_posterior[likely])

    def _find_hits(self, profile: Profile, margin: int) -> Hits | None:
        """The windows that the profile might match, grouped by overlap."""
        weights = np.rint(_STEPS_PER_NAT * np.log(profile.ratios(self._frequencies))).astype(np.int16)
        # A palindrome scores the same on both strands.
        end = self.strands.forward_length if profile.palindrome else len(self.strands.codes)
        found = []
        for index, gap in enumerate(profile.gaps):
            matrix = np.insert(weights, [profile.split] * gap, 0, axis=0) if gap else weights
            least = min(self._least_score, int(weights.max(axis=1).sum()))
            rows = windows_above(self.strands.codes[:end], self.strands.clear_run[:end], matrix, least)
            found.append(np.column_stack([rows[:, 0], np.full(len(rows), index), rows[:, 1]]))
        rows = np.concatenate(found)
        if not len(rows):
            return None
        rows = rows[np.argsort(-rows[:, 2], kind="stable")[: self._most_hits]]
        if not hasattr(self._scratch, "taken"):
            self._scratch.taken = np.full(self.strands.forward_length, -1, dtype=np.int32)
        centres, leaders = group_hits(
            rows, profile.width + np.array(profile.gaps), self.strands, self._scratch.taken
        )
        order = np.argsort(centres[leaders], kind="stable")
        groups = np.cumsum(np.diff(leaders[order], prepend=-1) != 0) - 1
        positions = rows[order, 0]
        return Hits(positions - margin, rows[order, 1], self.strands.owners[positions], groups)

    @staticmethod
    def _to_profile(old: Profile, columns: Columns, gap_counts: Floats, margin: int) -> tuple[Profile, int]:
        """The columns between the motif's likely ends, and the first one's place in the frame."""
        inside = np.flatnonzero(columns.inside >= min(0.5, columns.inside.max()))
        first, end = int(inside[0]), int(inside[-1]) + 1
        padded = (columns.counts + columns.pseudocounts)[first:end]
        probabilities, conserved = (
            padded / padded.sum(axis=1, keepdims=True),
            columns.conserved[first:end].copy(),
        )
        if len(old.gaps) == 1 or not first < margin + old.split < end:
            return Profile(probabilities, conserved, old.palindrome), first
        shares = (gap_counts + 0.5) / (gap_counts + 0.5).sum()
        split = margin + old.split - first
        return Profile(probabilities, conserved, False, split, old.gaps, tuple(shares.tolist())), first
