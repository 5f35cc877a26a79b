"""Words with mismatches, after Weeder and MITRA, and long words that sequences share exactly."""

from .search import WORDS, WordsParameters

__all__ = ["WORDS", "WordsParameters"]
