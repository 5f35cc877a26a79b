"""A matrix fitted to tell the input from the control, in the line of ANN-Spec and Dimont."""

from .search import DISCRIMINATIVE, DiscriminativeParameters

__all__ = ["DISCRIMINATIVE", "DiscriminativeParameters"]
