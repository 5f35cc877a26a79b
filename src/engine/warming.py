"""Compiles the kernels, or loads them from the cache, by using them on a toy input."""

import numpy as np

from .analysis import find_motifs, scan_motifs, with_enrichment
from .core.library import Library
from .core.method import random_generator
from .core.motif import Motif
from .core.result import Settings
from .core.sequences import SequenceSet
from .core.similarity import similarity_matrix
from .factors.site_map import map_sites
from .formats.results.folder import OUTPUTS
from .methods import METHODS
from .runtime.progress import Progress

_WORD = "TGACGTCATT"
# This runs at every launch, and the members of these get their own turn.
_BRIEF = {"motifvoter": {"members": "words,dyad", "top": "5"}, "enspart": {"members": "words,dyad"}}
# The share of a first launch's compiling that is done by the end of the views' kernels, and of Auto's.
_AFTER_VIEWS, _AFTER_AUTO = 0.25, 0.75


def warm_up(progress: Progress) -> None:
    """First what loading and the views need, since they would wait for the compiler; then Auto; then the rest."""
    random, starts = random_generator(0), range(0, 60, 10)
    texts = ("".join(random.choice(list("ACGT"), 60)) for _ in starts)
    toy = SequenceSet.from_strings(
        text[:start] + _WORD + text[start:] for text, start in zip(texts, starts, strict=True)
    )
    toy = toy.subset(np.arange(len(toy)))
    scanned = scan_motifs(toy, [Motif.from_consensus(_WORD)], Settings(background="uniform"))
    similarity_matrix([scanned.motifs[0].motif] * 2)
    for format_file in OUTPUTS.values():
        progress.report(_AFTER_VIEWS / 2, "")
        format_file(scanned)
    ends = np.linspace(_AFTER_AUTO, 1, len(METHODS)).tolist()
    for name, start, end in zip(METHODS, [_AFTER_VIEWS, *ends[:-1]], ends, strict=True):
        parameters = METHODS[name].parameters.from_text(_BRIEF.get(name, {}))
        find_motifs(toy, Settings(name, parameters, motif_count=2), progress.part(start, end), 1)
    known = Library.of_motifs("", (scanned.motifs[0].motif,))
    with_enrichment(scanned, known, progress.part(1, 1), 1)
    map_sites(toy, known)
