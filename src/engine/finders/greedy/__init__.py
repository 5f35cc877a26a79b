"""Seeds from the top-ranked sequences, grown over all of them by a MAP score, after MDscan."""

from .search import GREEDY, GreedyParameters

__all__ = ["GREEDY", "GreedyParameters"]
