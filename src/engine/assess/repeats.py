"""Telling poly-A and microsatellites from motifs."""

import numpy as np

from ..core.alphabet import BASES
from ..core.arrays import Flags
from ..core.method import Candidate
from ..core.motif import Motif
from ..core.sequences import SequenceSet

_LONGEST_UNIT = 5
_LEAST_UNITS = 3
_ELEMENT_BITS, _ELEMENT_WIDTH = 24, 28  # the richer and wider a motif, the fewer sites in copies give it away
_EXPLAINED = 0.85
_EXPLAINED_FOR_AT_TRACTS = 0.68  # they are everywhere, and rarely pure


def describe_repeat(candidate: Candidate, sequences: SequenceSet, copied: Flags) -> str | None:
    """Why this is a repeat and no motif, if it is. `copied` marks the stretches that repeat earlier ones."""
    if unit := repeat_unit(candidate.motif):
        return f"This is a run of {unit}. Such repeats are common in genomes, and seldom a factor's site."
    if candidate.motif.to_information().sum() >= _ELEMENT_BITS and len(candidate.sites):
        outside = 1 - candidate.sites.lie_on(copied, sequences).mean()
        if outside < (0.8 if candidate.motif.width >= _ELEMENT_WIDTH else 0.45) * (1 - copied.mean()):
            return "This is part of a longer stretch that recurs in the input, such as an Alu or Ty element."
    return None


def repeat_unit(motif: Motif) -> str | None:
    """The short unit whose repetition holds nearly all of the motif's information, if there is one."""
    bits = motif.to_information()
    informative = np.flatnonzero(bits >= min(0.4, bits.max()))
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
