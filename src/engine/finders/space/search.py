"""SPACE from end to end: candidates, mining, scoring, ranking."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.alphabet import decode, encode, reverse_complement
from ...core.method import Findings, Method, Search, distinct
from .candidates import candidate_windows
from .expectation import Expectation
from .instances import Corpus, build_corpus
from .mining import mine
from .ranking import rank_by_redundancy
from .scoring import ScoredPattern, Scorer, to_candidate
from .settings import Setting, SpaceParameters

MOST_BASES = 300_000
_SCORED_PER_SETTING = 20
_RANKED_PER_SETTING = 10
_INSTANCES_PER_TASK = 200_000  # first instances: keeps a kernel call well under a tenth of a second


def find_spaced_motifs(search: Search, parameters: SpaceParameters) -> Findings:
    sample = search.sample(MOST_BASES)
    sequences = sample.sequences
    settings = parameters.settings(int(np.count_nonzero(sequences.lengths)))
    search.require_width(max(parameters.submotif_length, min(s.least_coverage for s in settings)), "SPACE")
    corpus = build_corpus(sequences, search.both_strands, parameters.submotif_length, parameters.mismatches)
    mined = _mine_every_setting(search, corpus, settings)
    runs = _score_every_setting(search, corpus, settings, mined)
    if not any(runs):
        return Findings(
            (), ("No pattern is in enough of the sequences. Lower the quorum q or the coverage r.",)
        )

    ranked, passed = rank_by_redundancy(runs, search.both_strands)
    candidates = (to_candidate(corpus, sequences, scored) for scored in dict.fromkeys(ranked))
    notes = () if passed else ("No pattern passed SPACE's redundancy filter, so they are ranked by score.",)
    return sample.restore(Findings(distinct(candidates, sequences, search), notes))


def _mine_every_setting(
    search: Search, corpus: Corpus, settings: Sequence[Setting]
) -> dict[Setting, list[str]]:
    search.progress.report(0, "Choosing candidate windows")
    starts = candidate_windows(search, corpus, max(setting.length for setting in settings))
    first_instances = len(corpus.codes) * len(corpus.substitutions) / 4**corpus.submotif_length
    chunk = int(np.clip(_INSTANCES_PER_TASK / first_instances, 1, 500))
    tasks = [
        (
            [setting for setting in dict.fromkeys(settings) if setting.gap_tolerance == tolerance],
            starts[first : first + chunk],
        )
        for tolerance in sorted({setting.gap_tolerance for setting in settings})
        for first in range(0, len(starts), chunk)
    ]
    answers = search.workers.map(
        lambda task: mine(corpus, task[1], task[0], search.background, _SCORED_PER_SETTING),
        tasks,
        search.progress.part(0.1, 0.7),
        "Mining patterns",
    )
    estimates: dict[Setting, dict[str, float]] = {setting: {} for setting in settings}
    for (served, _), answer in zip(tasks, answers, strict=True):
        for setting, patterns in zip(served, answer, strict=True):
            estimates[setting] |= patterns
    return {
        setting: [
            _canonical(pattern, search)
            for pattern in sorted(found, key=lambda p: -found[p])[:_SCORED_PER_SETTING]
        ]
        for setting, found in estimates.items()
    }


def _score_every_setting(
    search: Search, corpus: Corpus, settings: Sequence[Setting], mined: dict[Setting, list[str]]
) -> list[list[ScoredPattern]]:
    scorer = Scorer(corpus, Expectation(search.background))

    def score_with_consensus(task: tuple[str, int]) -> list[ScoredPattern]:
        pattern, tolerance = task
        consensus = _canonical(scorer.consensus(pattern, tolerance), search)
        return [scorer.score(spelling, tolerance) for spelling in dict.fromkeys((pattern, consensus))]

    def task_for(pattern: str, setting: Setting) -> tuple[str, int]:
        return pattern, setting.gap_tolerance if "n" in pattern else 0

    tasks = list(
        dict.fromkeys(task_for(pattern, setting) for setting in settings for pattern in mined[setting])
    )
    answers = search.workers.map(
        score_with_consensus, tasks, search.progress.part(0.7, 0.95), "Scoring patterns"
    )
    spellings = dict(zip(tasks, answers, strict=True))
    runs = []
    for setting in settings:
        best = dict.fromkeys(
            max(spellings[task_for(pattern, setting)], key=lambda s: (s.support >= setting.quorum, s.score))
            for pattern in mined[setting]
        )
        runs.append(sorted(best, key=lambda scored: -scored.score)[:_RANKED_PER_SETTING])
    return runs


def _canonical(pattern: str, search: Search) -> str:
    """One spelling for a pattern and its reverse complement."""
    if not search.both_strands:
        return pattern
    return min(pattern, decode(reverse_complement(encode(pattern))).replace("N", "n"))


SPACE = Method(
    "space",
    "SPACE",
    "Motifs in several parts, with spacers of unknown number and length.",
    SpaceParameters,
    find_spaced_motifs,
)
