"""Telling poly-A, microsatellites and pieces of mobile elements from motifs."""

import numpy as np

from ..core.alphabet import BASES
from ..core.method import Candidate
from ..core.motif import Motif
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable, count_bases
from ..core.tandem_repeats import tandem_repeats
from ..runtime.arrays import Flags
from .mobile_elements import element_family

_LONGEST_UNIT = 5
_LEAST_UNITS = 3
_ELEMENT_BITS, _ELEMENT_WIDTH = 24, 28  # the richer and wider a motif, the fewer sites in copies give it away
_OLD_ELEMENT_BITS, _LONGEST_SITE, _COMPARED_BASES = 20, 32, 16
_ALIKE = 0.15  # of the way from chance to identical; few sites need more
_MOST_SITES, _TANDEM_REACH = 500, 40  # how many sites are looked at, and how far around each
_LEAST_TANDEM_BASES = 3  # of a site that lies on a tandem repeat
_MOST_ON_REPEATS = 0.6  # the share of a motif's sites that may
_INFORMATIVE_BITS, _LONG_MOTIF, _SELF_LIKENESS = 0.4, 15, 0.55
_EXPLAINED = 0.85
_EXPLAINED_FOR_AT_TRACTS = 0.68  # they are everywhere, and rarely pure


def describe_repeat(
    candidate: Candidate, sequences: SequenceSet, copied: Flags, allows_runs: bool = False
) -> str | None:
    """Why this is a repeat and no motif, if it is. `copied` marks the stretches that repeat earlier ones.

    With `allows_runs`, something else speaks for the motif, and being a run of a short unit does not count against it.
    """
    common = "Such repeats are common in genomes, and seldom a factor's site."
    if unit := repeat_unit(candidate.motif):
        return None if allows_runs else f"This is a run of {unit}. {common}"
    if _lies_on_tandem_repeats(candidate.sites, sequences) or (
        not allows_runs and _is_decayed_microsatellite(candidate.motif)
    ):
        return f"Most of its sites lie in a microsatellite or at the edge of one. {common}"
    if family := element_family(candidate.motif, candidate.sites, sequences):
        return f"This is a piece of {family}, a repeated element: the DNA around its sites matches that too."
    if _lies_in_copies(candidate, sequences, copied) or _has_alike_surroundings(candidate, sequences, copied):
        return "This is part of a longer stretch that recurs in the input, such as a mobile element or a gene family."
    return None


def _lies_on_tandem_repeats(sites: SiteTable, sequences: SequenceSet) -> bool:
    if not len(sites):
        return False
    sites = sites.take(np.arange(0, len(sites), 1 + len(sites) // _MOST_SITES))
    widths = sites.end - sites.start
    bases = sites.read(sequences, np.arange(-_TANDEM_REACH, widths.max() + _TANDEM_REACH))
    surroundings = SequenceSet(bases.ravel(), np.arange(len(sites) + 1) * bases.shape[1], ("",) * len(sites))
    on_repeat = tandem_repeats(surroundings).reshape(bases.shape)[:, _TANDEM_REACH:-_TANDEM_REACH]
    return bool(np.mean(on_repeat.sum(axis=1) >= _LEAST_TANDEM_BASES) >= _MOST_ON_REPEATS)


def _is_decayed_microsatellite(motif: Motif) -> bool:
    """Whether a long motif is much like itself two columns on. Its sites are too rough to be marked one by one."""
    signal = motif.signal
    is_long = np.count_nonzero(motif.to_information() >= _INFORMATIVE_BITS) >= _LONG_MOTIF
    return bool(is_long and (signal[2:] * signal[:-2]).sum() >= _SELF_LIKENESS * np.square(signal).sum())


def _lies_in_copies(candidate: Candidate, sequences: SequenceSet, copied: Flags) -> bool:
    if candidate.motif.to_information().sum() < _ELEMENT_BITS or not len(candidate.sites):
        return False
    outside = 1 - candidate.sites.lie_on(copied, sequences).mean()
    return bool(outside < (0.8 if candidate.motif.width >= _ELEMENT_WIDTH else 0.45) * (1 - copied.mean()))


def _has_alike_surroundings(candidate: Candidate, sequences: SequenceSet, copied: Flags) -> bool:
    """Whether the sites agree further out than any factor reaches, as in an element too old to be seen as copies."""
    if candidate.motif.to_information().sum() < _OLD_ELEMENT_BITS or not len(candidate.sites):
        return False
    sites = candidate.sites.take(~candidate.sites.lie_on(copied, sequences))
    if sites.sequence_count < 3:
        return False
    distances = max(4, _LONGEST_SITE - candidate.motif.width) + np.arange(_COMPARED_BASES)
    for columns in (-1 - distances, (sites.end - sites.start)[:, None] + distances):
        counts = count_bases(sites.read(sequences, columns))
        known = counts.sum(axis=1)
        if known.mean() >= 4:
            identity = (counts * (counts - 1)).sum() / (known * (known - 1)).sum()
            by_chance = np.square(counts.sum(axis=0) / known.sum()).sum()
            if identity - by_chance > (1 - by_chance) * (_ALIKE + 1 / known.mean()):
                return True
    return False


def repeat_unit(motif: Motif) -> str | None:
    """The short unit whose repetition holds nearly all of the motif's information, if there is one."""
    bits = motif.to_information()
    informative = np.flatnonzero(bits >= min(_INFORMATIVE_BITS, bits.max()))
    core = slice(informative[0], informative[-1] + 1)
    probabilities, bits = motif.to_probabilities()[core], bits[core]
    if len(informative) < 0.7 * len(bits):  # half-sites with a spacer
        return None
    weights = np.sqrt(bits)  # so that a flat column does not blur the unit
    for period in range(1, min(_LONGEST_UNIT, len(bits) // _LEAST_UNITS) + 1):
        phases = np.arange(len(bits)) % period
        unit = Motif(
            np.array([weights[phases == phase] @ probabilities[phases == phase] for phase in range(period)])
        )
        letters = "".join(BASES[base] for base in unit.counts.argmax(axis=1))
        explained = float(weights @ unit.to_information()[phases]) / max(float(weights @ bits), 1e-9)
        is_at_tract = letters in ("A", "T", "AT", "TA") and len(bits) >= 5 * period  # a TATA box is shorter
        if explained >= (_EXPLAINED_FOR_AT_TRACTS if is_at_tract else _EXPLAINED):
            return letters
    return None
