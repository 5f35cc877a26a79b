"""From a method's proposal to a trimmed matrix, a score threshold and the sites above it."""

import math
from dataclasses import replace

import numpy as np

from ..core.method import Candidate
from ..core.motif import UNIFORM, Motif
from ..core.scanning import Scanner
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..runtime.arrays import Floats

_NARROWEST = 5
_CAUTION = 1.0  # bits, since scores assume independent bases and real DNA has more lucky matches
_FLAT_BITS = 0.1
_FLAT_FITTED_BITS = 0.05  # a fitted column's small weights are there because they help
_CHANCE_DEVIANCE, _SURE_DEVIANCE = 4.5, 11.3  # a flat column exceeds these one time in 5, and in 100
_MOST_SITES_PER_BASE = 0.01
_RECALL_WEIGHT = 2.5  # β²: a method's sites are its surer ones, so others like them may be real too


def trim_flanks(candidate: Candidate, frequencies: Floats) -> Candidate:
    """Without the end columns that are flat, or no further from the background than chance would put them."""
    motif = candidate.motif
    bits = _divergence(motif.to_probabilities(), (frequencies + UNIFORM) / 2)
    deviance = 2 * math.log(2) * motif.site_count * bits
    if motif.fitted is not None:
        telling = (_divergence(motif.fitted, UNIFORM) >= _FLAT_FITTED_BITS) & (deviance >= _SURE_DEVIANCE)
    elif candidate.evidence is None:
        telling = (bits >= _FLAT_BITS) & (deviance >= _CHANCE_DEVIANCE)
    else:  # the fit has weighed each column against chance
        telling = bits >= _FLAT_BITS
    for spacer in motif.spacers:  # a variable spacer keeps a column on each side
        telling[[spacer.start - 1, spacer.end]] = True
    kept = np.flatnonzero(telling)
    if not len(kept) or kept[-1] + 1 - kept[0] < _NARROWEST:
        return candidate
    start, end = int(kept[0]), int(kept[-1]) + 1
    return replace(
        candidate, motif=motif.columns(start, end), sites=candidate.sites.trimmed(start, motif.width - end)
    )


def complete_sites(
    motif: Motif, sites: SiteTable, sequences: SequenceSet, frequencies: Floats, both_strands: bool
) -> SiteTable:
    """A method's sites as its matrix finds them, with any others that are more likely real than not."""
    scanner = Scanner.from_motif(motif, frequencies, both_strands)
    even_odds = math.log2(sequences.known_length * (1 + both_strands) / len(sites))
    found = scanner.sites(sequences, min(threshold_like(scanner, sites, sequences), even_odds + _CAUTION))
    return found if len(found) else sites


def threshold_like(scanner: Scanner, sites: SiteTable, sequences: SequenceSet) -> float:
    """The score above which a scan of `sequences` agrees best, by an F-score, with these sites."""
    rate = min(_MOST_SITES_PER_BASE, 4 * len(sites) / sequences.total_length)
    hits = scanner.sites(sequences, scanner.threshold_for(rate))
    if not len(hits):
        return scanner.best_score
    marked = sites.to_mask(sequences)
    order = np.argsort(-hits.score, kind="stable")
    scores, agreeing = hits.score[order], np.cumsum(hits.lie_on(marked, sequences)[order])
    is_cut = np.append(scores[:-1] > scores[1:], True)
    return float(
        scores[np.argmax(is_cut * agreeing / (np.arange(1, len(hits) + 1) + _RECALL_WEIGHT * len(sites)))]
    )


def _divergence(probabilities: Floats, frequencies: Floats) -> Floats:
    bits: Floats = (probabilities * np.log2(np.maximum(probabilities, 1e-300) / frequencies)).sum(axis=1)
    return bits
