"""Expectation maximisation from many starting words, in the line of MEME."""

from .search import EM, EmParameters

__all__ = ["EM", "EmParameters"]
