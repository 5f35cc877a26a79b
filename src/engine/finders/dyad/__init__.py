"""Spaced word pairs, after dyad-analysis."""

from .search import DYAD, DyadParameters

__all__ = ["DYAD", "DyadParameters"]
