"""What a substitution would do to the sites, and the smallest one that destroys only the chosen site."""

import itertools
from typing import NamedTuple

import numpy as np

from ..core.alphabet import UNKNOWN, decode, encode
from ..core.result import Result
from ..core.sequences import SequenceSet
from ..runtime.arrays import Codes
from ..runtime.errors import InputError

MOST_CHANGES = 4
_SINGLE_CHANGES_COMBINED = 14
_MARGIN_BITS = 2.0  # a site just under the threshold probably still binds


class Change(NamedTuple):
    position: int  # 0-based, on the given strand
    old: str
    new: str


class Effect(NamedTuple):
    """One site that the substitution destroys or creates. Coordinates are 0-based and half-open."""

    motif: int  # its index in the result
    is_created: bool
    start: int
    end: int
    strand: int
    score: float


def changes_from_text(sequences: SequenceSet, sequence: int, start: int, bases: str) -> tuple[Change, ...]:
    """What it takes to make the given strand read `bases` from `start`."""
    codes = encode("".join(bases.split()))
    if (
        not len(codes)
        or (codes == UNKNOWN).any()
        or not 0 <= start <= sequences.lengths[sequence] - len(codes)
    ):
        raise InputError(
            f"Type one of {', '.join(sequences.letters)} for each base to replace, within the sequence."
        )
    pairs = zip(
        sequences.text(sequence, start, start + len(codes)), decode(codes, sequences.letters), strict=True
    )
    return tuple(Change(start + offset, old, new) for offset, (old, new) in enumerate(pairs) if old != new)


def effects(result: Result, sequence: int, changes: tuple[Change, ...]) -> tuple[Effect, ...]:
    """For every motif of the run, at its current threshold."""
    return _effects_of_each(result, sequence, [changes])[0] if changes else ()


def smallest_knockout(result: Result, index: int, row: int) -> tuple[Change, ...] | None:
    """The fewest changes, up to four, that put this site well below its threshold and affect no other site."""
    found = result.motifs[index]
    sequence, start, end = (
        int(column[row]) for column in (found.sites.sequence, found.sites.start, found.sites.end)
    )
    original, letters = result.sequences.text(sequence, start, end), result.sequences.letters
    scanner = result.scanner(found.motif)

    def scores(options: list[tuple[Change, ...]]) -> list[float]:
        best: list[float] = scanner.best_scores(
            _mutants(result.sequences[sequence][start:end], start, options)
        ).tolist()
        return best

    singles: list[tuple[Change, ...]] = [
        (Change(start + at, old, new),) for at, old in enumerate(original) for new in letters if new != old
    ]
    by_damage = [singles[each][0] for each in np.argsort(scores(singles), kind="stable")]
    for size in range(1, MOST_CHANGES + 1):
        pool = by_damage if size <= 2 else by_damage[: 2 * _SINGLE_CHANGES_COMBINED]
        options = [
            tuple(sorted(each))
            for each in itertools.combinations(pool, size)
            if len({c.position for c in each}) == size
        ]
        ranked = sorted(zip(scores(options), options, strict=True))
        enough = [changes for score, changes in ranked if score < found.threshold - _MARGIN_BITS][:300]
        for changes, caused in zip(enough, _effects_of_each(result, sequence, enough), strict=True):
            if [(each.motif, each.is_created) for each in caused] == [(index, False)]:
                return changes
    return None


def _mutants(codes: Codes, first: int, options: list[tuple[Change, ...]]) -> SequenceSet:
    rows = np.tile(codes, (len(options), 1))
    for row, changes in zip(rows, options, strict=True):
        for change in changes:
            row[change.position - first] = encode(change.new)[0]
    return SequenceSet(rows.ravel(), np.arange(len(options) + 1) * len(codes), ("",) * len(options))


def _effects_of_each(
    result: Result, sequence: int, options: list[tuple[Change, ...]]
) -> list[tuple[Effect, ...]]:
    if not options:
        return []
    reach = 3 * max(found.motif.width for found in result.motifs)
    positions = [change.position for changes in options for change in changes]
    first = max(0, min(positions) - reach)
    mutants = _mutants(result.sequences[sequence][first : max(positions) + reach], first, [(), *options])
    caused: list[list[Effect]] = [[] for _ in options]
    for index, found in enumerate(result.motifs):
        sites = result.scanner(found.motif).sites(mutants, found.threshold)
        held: list[list[Effect]] = [[] for _ in range(len(mutants))]
        columns = (sites.sequence, sites.start + first, sites.end + first, sites.strand, sites.score)
        for mutant, *site in zip(*(column.tolist() for column in columns), strict=True):
            held[mutant].append(Effect(index, False, *site))
        for own, after in zip(caused, held[1:], strict=True):
            own += [site for site in held[0] if not _survives(site, after)]
            own += [site._replace(is_created=True) for site in after if not _survives(site, held[0])]
    return [tuple(own) for own in caused]


def _survives(site: Effect, others: list[Effect]) -> bool:
    """Whether a site of the same motif covers more than half of it, if only shifted or reversed."""
    return any(
        2 * (min(site.end, other.end) - max(site.start, other.start)) > site.end - site.start
        for other in others
    )
