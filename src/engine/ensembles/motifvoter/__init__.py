"""MotifVoter (Wijaya 2008): finders vote on sites."""

from .search import MOTIFVOTER, MotifVoterParameters, combine

__all__ = ["MOTIFVOTER", "MotifVoterParameters", "combine"]
