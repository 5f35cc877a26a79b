"""Auto: one button and no parameters, from three promoters to a hundred thousand peaks."""

from .search import AUTO, AutoParameters

__all__ = ["AUTO", "AutoParameters"]
