"""Many inputs, each searched by itself with the same recipe: on this computer, or on a Dask cluster."""

from .running import run_batch
from .summary import SUMMARY, Entry, Headline, Status, describe_outcome

__all__ = ["SUMMARY", "Entry", "Headline", "Status", "describe_outcome", "run_batch"]
