"""ENSPART (Choong 2020): finders search partitions of the input, and their motifs are merged."""

from .search import ENSPART, EnspartParameters, combine

__all__ = ["ENSPART", "EnspartParameters", "combine"]
