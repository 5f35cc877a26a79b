"""Spaced word pairs, after dyad-analysis (van Helden, Rios and Collado-Vides 2000)."""

from .search import DYAD, DyadParameters

__all__ = ["DYAD", "DyadParameters"]
