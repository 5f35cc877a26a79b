"""A short fit from every start, then a full fit of the best."""

from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from ...core.method import Candidate, Findings, Method, Search
from ...core.parameters import Parameters, Spec, parameter
from ...evidence import Fit, Fitter, Occurrence
from ...evidence.fitting import WIDEST
from ..shared.passes import find_in_passes
from .starts import starting_profiles

MOST_BASES = 120_000
_MOST_PASSES = 4
_NEAR = 6  # bases between the centres of two sites that count as one


@dataclass(frozen=True)
class EmParameters(Parameters):
    occurrence: str = parameter(
        "any",
        Spec(
            "Sites per sequence",
            "How many sites a sequence may have. “Any number” includes the other two, and lets the data choose.",
            str,
            choices={"any": "Any number", "zero-or-one": "Zero or one", "one": "Exactly one"},
        ),
    )
    longest: int = parameter(WIDEST, Spec("Longest motif", "The width is chosen up to this.", int, 6, WIDEST))
    palindromes: bool = parameter(
        True,
        Spec("Try palindromes", "Also fit each motif as its own reverse complement, as dimers bind.", bool),
    )
    starts: int = parameter(
        240, Spec("Starting words", "More find fainter motifs, and take longer.", int, 12, 5000)
    )


def find_by_em(search: Search, parameters: EmParameters) -> Findings:
    search.require_width(6, "EM")
    sample = search.sample(MOST_BASES)
    found = find_in_passes(
        search,
        sample.sequences,
        lambda step, _: _one_pass(step, parameters),
        most_passes=_MOST_PASSES,
        rank=lambda each: -cast(float, each.evidence),
    )
    return sample.restore(Findings(found))


def _one_pass(search: Search, parameters: EmParameters) -> list[Candidate]:
    fitter = Fitter(search, cast(Occurrence, parameters.occurrence), parameters.longest)
    starts = starting_profiles(search, fitter, parameters.starts, parameters.longest)
    if not parameters.palindromes:
        starts = [replace(profile, palindrome=False) for profile in starts]
    trials = search.workers.map(
        lambda profile: fitter.fit(profile, rescans=1),
        starts,
        search.progress.part(0.2, 0.6),
        "Trying starting words",
    )
    promising = _unlike(_best_first(trials), fitter, min(16, parameters.starts // 8) + search.motif_count)
    fitted = search.workers.map(
        lambda fit: fitter.fit(fit.profile), promising, search.progress.part(0.6, 0.8), "Fitting motifs"
    )
    ranked, refined_count = _best_first(fitted), min(4, parameters.starts // 60) + search.motif_count
    refined = search.workers.map(
        lambda fit: fitter.refine(fit, parameters.palindromes),
        ranked[:refined_count],
        search.progress.part(0.8, 1),
        "Trying palindromes and spacers",
    )
    fits = [*refined, *ranked[refined_count:]]
    return list(filter(None, (fitter.to_candidate(fit) for fit in fits)))


def _best_first(fits: list[Fit | None]) -> list[Fit]:
    return sorted(filter(None, fits), key=lambda fit: -fit.evidence)


def _unlike(fits: list[Fit], fitter: Fitter, count: int) -> list[Fit]:
    """The first fits of which no more than two earlier ones share most sites."""
    kept: list[Fit] = []
    places = np.zeros((count, fitter.sequences.total_length + 2 * _NEAR), dtype=bool)
    for fit in fits:
        centres = fitter.centres(fit)
        shared = np.count_nonzero(places[: len(kept), centres + _NEAR], axis=1)
        if np.count_nonzero(2 * shared > len(centres)) < 3:
            places[len(kept), centres[:, None] + np.arange(2 * _NEAR + 1)] = True
            kept.append(fit)
            if len(kept) == count:
                break
    return kept


EM = Method(
    "em",
    "EM",
    "Fits a matrix and chooses its width. The best single finder for a few promoters.",
    EmParameters,
    find_by_em,
)
