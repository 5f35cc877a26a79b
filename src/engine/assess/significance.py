"""E-values that survive the search that found the motif."""

import math

import numpy as np

from ..core.arrays import Floats
from ..core.method import Candidate
from ..core.motif import Motif
from ..core.similarity import align
from ..core.statistics import log_hypergeometric_tail
from ..evidence import Fitter, Profile

# The evidence counts one mode of the posterior, and bounds even that from below. This many nats are added back:
# on shuffled promoters and on those of unrelated genes, at most one search in twenty then gives E < 0.05.
_EVIDENCE_SHORTFALL = 7.0
SIGNIFICANT_BELOW = 0.05
SIGNIFICANT_EVIDENCE = -math.log(SIGNIFICANT_BELOW) - _EVIDENCE_SHORTFALL
_LARGEST_LOG10_E = 3.0
_SAME_MOTIF = 0.75
_SPECIFIC_BITS = 10
_TOP_SHARES = (0.01, 0.03, 0.1, 0.25, 0.5)


def weigh(candidate: Candidate, fitter: Fitter) -> tuple[float, Motif]:
    """The evidence for a motif, and the best-fitting version of it, which is what that evidence is about.

    A fit lends its evidence only if it is still the same motif: a vague one must not shine by drifting to a real one.
    """
    profile, bits = Profile.from_motif(candidate.motif), candidate.motif.to_information().sum()
    fits = filter(None, (fitter.fit(profile, rounds=1, iterations=1), fitter.polish(profile)))
    for fit in sorted(fits, key=lambda each: -each.evidence):
        refined = fitter.to_candidate(fit)
        is_alike = refined and align(candidate.motif, refined.motif).similarity >= _SAME_MOTIF
        if refined and is_alike and bits >= min(_SPECIFIC_BITS, 0.75 * fit.profile.bits):
            return fit.evidence, refined.motif
    return -math.inf, candidate.motif


def log10_e_from_evidence(evidence: float) -> float:
    """For sequences that the search saw. The reciprocal of a Bayes factor is a p-value, by Markov's inequality."""
    return min(_LARGEST_LOG10_E, -(evidence + _EVIDENCE_SHORTFALL) / math.log(10))


def evidence_from_log10_e(log10_e: float) -> float:
    """For a method that corrects for its own search: the evidence that stands for its E-value."""
    return -log10_e * math.log(10) - _EVIDENCE_SHORTFALL


def log10_p_of_enrichment(positives: Floats, negatives: Floats) -> float:
    """Fisher's test on the sequences' best scores, at the best of a few cut-offs and corrected for them."""
    pooled = np.sort(np.concatenate([positives, negatives]))[::-1]
    log_p = 0.0
    for share in _TOP_SHARES:
        # A share of the positives' number, not of the pool: the control may be a hundred times larger.
        for cut in {pooled[int(share * (len(pooled) - 1))], pooled[int(2 * share * (len(positives) - 1))]}:
            hits, other_hits = int((positives >= cut).sum()), int((negatives >= cut).sum())
            log_p = min(log_p, log_hypergeometric_tail(hits, len(positives), other_hits, len(negatives)))
    return min(0.0, (log_p + math.log(2 * len(_TOP_SHARES))) / math.log(10))
