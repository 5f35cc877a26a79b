"""What a substitution would do to the sites, and the smallest one that destroys only the chosen site."""

import itertools
from typing import NamedTuple

import numpy as np

from ..core.alphabet import UNKNOWN, decode, encode
from ..core.result import FoundMotif, Result
from ..core.sequences import SequenceSet
from ..runtime.arrays import Codes
from ..runtime.errors import InputError
from .known_factors import KnownFactors

MOST_CHANGES = 4
_SINGLE_CHANGES_COMBINED = 14
_MARGIN_BITS = 2.0  # a site just under the threshold probably still binds


class Change(NamedTuple):
    position: int  # 0-based, on the given strand; near a circle's origin it may lie beyond either end
    old: str
    new: str


class Effect(NamedTuple):
    """One site that the substitution destroys or creates. Coordinates are 0-based and half-open."""

    motif: int  # its index in the result; or, from `known_effects`, its row in the library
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
        or not (sequences.is_circular[sequence] or 0 <= start <= sequences.lengths[sequence] - len(codes))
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


def known_effects(
    factors: KnownFactors, sequences: SequenceSet, sequence: int, changes: tuple[Change, ...]
) -> tuple[Effect, ...]:
    """For every family of a library, at the usual stringency. Created sites come first, then the stronger."""
    caused = _known_effects_of_each(factors, sequences, sequence, [changes])[0] if changes else ()
    return tuple(sorted(caused, key=lambda each: (not each.is_created, -each.score)))


def smallest_knockout(
    result: Result, index: int, row: int, factors: KnownFactors | None = None
) -> tuple[Change, ...] | None:
    """The fewest changes, up to four, that put this site well below its threshold and affect no other site.

    With `factors`, the changes also create no known site, and of such changes destroy the fewest. They cannot
    spare them all, since related factors' sites lie on the same bases.
    """
    found = result.motifs[index]
    sequence, start, end = (
        int(column[row]) for column in (found.sites.sequence, found.sites.start, found.sites.end)
    )
    original, letters = result.sequences.text(sequence, start, end), result.sequences.letters
    scanner = result.scanner(found.motif)

    def scores(options: list[tuple[Change, ...]]) -> list[float]:
        best: list[float] = scanner.best_scores(
            _mutants(result.sequences.stretch(sequence, start, end), start, options)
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
        clean = [
            changes
            for changes, caused in zip(enough, _effects_of_each(result, sequence, enough), strict=True)
            if any(each.motif == index and each.start == start for each in caused)
            and all(
                each.motif == index and not each.is_created and _overlap(each, start, end) for each in caused
            )
        ]
        if clean and factors:
            known = zip(
                clean, _known_effects_of_each(factors, result.sequences, sequence, clean), strict=True
            )
            clean = _least_harmful(list(known), start, end)
        if clean:
            return clean[0]
    return None


def _least_harmful(
    options: list[tuple[tuple[Change, ...], tuple[Effect, ...]]], start: int, end: int
) -> list[tuple[Change, ...]]:
    """Those that create no site, in order of how many they destroy other than on the bases from `start` to `end`."""
    harm = {
        changes: sum(not _overlap(each, start, end) for each in caused)
        for changes, caused in options
        if not any(each.is_created for each in caused)
    }
    return sorted(harm, key=harm.__getitem__)


def _mutants(codes: Codes, first: int, options: list[tuple[Change, ...]]) -> SequenceSet:
    rows = np.tile(codes, (len(options), 1))
    for row, changes in zip(rows, options, strict=True):
        for change in changes:
            row[change.position - first] = encode(change.new)[0]
    return SequenceSet(rows.ravel(), np.arange(len(options) + 1) * len(codes), ("",) * len(options))


def _surroundings(
    sequences: SequenceSet, sequence: int, options: list[tuple[Change, ...]], reach: int
) -> tuple[SequenceSet, int]:
    """The bases around the changes, as they are and then with each option; and where they start."""
    positions = [change.position for changes in options for change in changes]
    first = min(positions) - reach if sequences.is_circular[sequence] else max(0, min(positions) - reach)
    return _mutants(sequences.stretch(sequence, first, max(positions) + reach), first, [(), *options]), first


def _effects_of_each(
    result: Result, sequence: int, options: list[tuple[Change, ...]]
) -> list[tuple[Effect, ...]]:
    """Only a listed site can be destroyed, and a new one counts only in its motif's position range."""
    if not options:
        return []
    reach = 3 * max(found.motif.width for found in result.motifs)
    mutants, first = _surroundings(result.sequences, sequence, options, reach)
    caused: list[list[Effect]] = [[] for _ in options]
    for index, found in enumerate(result.motifs):
        sites = result.scanner(found.motif).sites(mutants, found.threshold, overlapping=True)
        held: list[list[Effect]] = [[] for _ in range(len(mutants))]
        columns = (sites.sequence, sites.start + first, sites.end + first, sites.strand, sites.score)
        for mutant, *fields in zip(*(column.tolist() for column in columns), strict=True):
            held[mutant].append(Effect(index, False, *fields))
        own_sites = found.sites.take(found.sites.sequence == sequence)
        widths, length = own_sites.end - own_sites.start, int(result.sequences.lengths[sequence])
        places = set(zip(own_sites.start.tolist(), widths.tolist(), own_sites.strand.tolist(), strict=True))
        listed = [
            site for site in held[0] if (site.start % length, site.end - site.start, site.strand) in places
        ]
        for own, after in zip(caused, held[1:], strict=True):
            own += [site for site in listed if not _survives(site, after)]
            known = list(held[0])
            for site in sorted(after, key=lambda each: -each.score):
                if not _survives(site, known) and _is_in_range(site, found, result.sequences, sequence):
                    own.append(site._replace(is_created=True))
                    known.append(site)
    return [tuple(own) for own in caused]


def _known_effects_of_each(
    factors: KnownFactors, sequences: SequenceSet, sequence: int, options: list[tuple[Change, ...]]
) -> list[tuple[Effect, ...]]:
    mutants, first = _surroundings(sequences, sequence, options, 2 * int(factors.scanner.widths.max()))
    # Every window, since another member of a family may keep a site that its best member loses.
    sites = factors.scanner.sites(mutants)
    sites = sites.take(np.lexsort((-sites.score, -sites.stringency)))
    held: list[dict[int, list[Effect]]] = [{} for _ in range(len(mutants))]
    for row, mutant, start, end, strand, score, _ in zip(*(column.tolist() for column in sites), strict=True):
        site = Effect(row, False, start + first, end + first, strand, score)
        held[mutant].setdefault(int(factors.leaders[row]), []).append(site)
    return [
        (*_missing(held[0], after), *(site._replace(is_created=True) for site in _missing(after, held[0])))
        for after in held[1:]
    ]


def _missing(sites: dict[int, list[Effect]], others: dict[int, list[Effect]]) -> list[Effect]:
    """Of each family's `sites`, best first, those that `others` lack: one for each place."""
    missing = []
    for family, own in sites.items():
        seen = list(others.get(family, ()))
        for site in own:
            if not _survives(site, seen):
                missing.append(site)
                seen.append(site)
    return missing


def _is_in_range(site: Effect, found: FoundMotif, sequences: SequenceSet, sequence: int) -> bool:
    position = (site.start + site.end - 1) / 2 - sequences.anchor_indices[sequence]
    return found.position_range is None or found.position_range[0] <= position <= found.position_range[1]


def _survives(site: Effect, others: list[Effect]) -> bool:
    """Whether one of the others is in its place, if shifted or reversed."""
    return any(_overlap(site, other.start, other.end) for other in others)


def _overlap(site: Effect, start: int, end: int) -> bool:
    """Whether they share more than half of the shorter."""
    return 2 * (min(site.end, end) - max(site.start, start)) > min(site.end - site.start, end - start)
