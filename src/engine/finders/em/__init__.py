"""Expectation maximisation from many starting words, after MEME (Bailey and Elkan 1994)."""

from .search import EM, EmParameters

__all__ = ["EM", "EmParameters"]
