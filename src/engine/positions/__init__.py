"""Where sites sit relative to the anchor: the positional models of Scherschel (2009).

A position is a site's centre, in bases from the anchor. `models` fits a uniform, a normal and a mixture of the two,
`scan_statistic` says whether any preference is more than chance, and two SVMs in `classifiers` choose among the fits.
"""

from .preference import PositionFit, fit_sites
from .words import WordFits, fit_words

__all__ = ["PositionFit", "WordFits", "fit_sites", "fit_words"]
