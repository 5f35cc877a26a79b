"""Site sampling on a Markov background, after AlignACE, MotifSampler and BioProspector."""

from .search import GIBBS, GibbsParameters

__all__ = ["GIBBS", "GibbsParameters"]
