"""Where sites sit relative to the anchor: the positional models of Scherschel (2009)."""

from .preference import PositionFit, fit_sites
from .words import WordFits, fit_words

__all__ = ["PositionFit", "WordFits", "fit_sites", "fit_words"]
