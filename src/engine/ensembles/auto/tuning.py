"""With many sequences, a matrix tuned against the control finds new sites better than a counted one."""

import os
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.ballot import Proposal
from ...core.method import Candidate, Search
from ...core.motif import UNIFORM
from ...core.sequences import SequenceSet
from ...finders.discriminative.contrast import Contrast, centred
from ...finders.discriminative.search import MOST_BASES

_WIDTH = 22


def tune(
    search: Search, weighed: SequenceSet, elected: Sequence[Candidate], proposals: Sequence[Proposal]
) -> tuple[Candidate, ...]:
    positives = search.sample(MOST_BASES).sequences
    contrast = Contrast(search, positives, search.contrast(positives), float(os.environ.get("PEN", 1)))

    def one(candidate: Candidate) -> Candidate:
        if candidate.motif.spacers:
            return candidate
        weights = 0.35 * np.log(candidate.motif.to_probabilities(0.1 * candidate.motif.site_count) / UNIFORM)
        fit = contrast.fit(
            centred(weights - weights.mean(axis=1, keepdims=True), max(_WIDTH, candidate.motif.width)),
            30,
            0.2,
        )
        tuned = Contrast(search, weighed, search.contrast(weighed), 1).to_candidate(fit.weights)
        if os.environ.get("DBG"):
            print(
                "   ",
                candidate.motif.to_consensus(),
                len(candidate.sites),
                round(candidate.evidence),
                tuned.motif.to_consensus(),
                round(fit.loss, 3),
            )
        return (
            replace(
                tuned,
                motif=replace(tuned.motif, found_by=candidate.motif.found_by),
                evidence=candidate.evidence,
                cluster=candidate.cluster,
            )
            if tuned
            else candidate
        )

    return (*search.map(one, elected[:3]), *elected[3:])
