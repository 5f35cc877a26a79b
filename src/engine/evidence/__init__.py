"""How much better the sequences are explained with a motif than without: one scale for all motifs.

The evidence is a variational lower bound on the log Bayes factor of "some motif, somewhere" against the null
model. Every choice that a search makes (bases, width, gaps, sites) is paid for by its prior, so the evidence
cannot be inflated by searching harder.
"""

from .fitting import Fit, Fitter
from .profile import Occurrence, Profile

__all__ = ["Fit", "Fitter", "Occurrence", "Profile"]
