"""The sites of a library's families in a few sequences: one for each place, whichever member fits it best."""

from functools import lru_cache

import numpy as np

from ..core.library import Library
from ..core.sequences import SequenceSet
from ..core.sites import best_of_each_place
from ..runtime.arrays import Floats, Integers
from .families import by_specificity, family_leaders
from .library_scanner import USUAL_STRINGENCY, LibraryScanner, LibrarySites


class KnownFactors:
    """Takes a second or two to make for a large library, and is then quick."""

    def __init__(self, library: Library, frequencies: Floats, both_strands: bool) -> None:
        self.library, self.leaders = library, _families(library, both_strands)
        self.scanner = LibraryScanner(library, frequencies, both_strands)

    def sites(self, sequences: SequenceSet, stringency: int = USUAL_STRINGENCY) -> LibrarySites:
        """In order of family, sequence and start."""
        scanned = (
            sequences.unrolled(int(self.scanner.widths.max()) - 1) if sequences.has_circles else sequences
        )
        sites = self.scanner.sites(scanned, stringency)
        sites = sites.take(sites.start < sequences.lengths[sites.sequence])
        owners = self.leaders[sites.row] * len(sequences) + sites.sequence
        order = np.lexsort((sites.start, owners))
        sites, owners = sites.take(order), owners[order]
        by_merit = np.lexsort((-sites.strand, -sites.score, -sites.stringency))
        return sites.take(
            best_of_each_place(by_merit, owners, sites.start, sites.end, np.arange(len(owners)))
        )


@lru_cache(maxsize=4)
def _families(library: Library, both_strands: bool) -> Integers:
    return family_leaders(library, by_specificity(library), both_strands)
