"""SPACE (Wijaya 2008; Wijaya and Kanagasabai 2006): spaced motifs by frequent submotif mining."""

from .search import SPACE
from .settings import SpaceParameters

__all__ = ["SPACE", "SpaceParameters"]
