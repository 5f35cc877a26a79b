"""Many inputs, each searched by itself with the same recipe: on this computer, or on a Dask cluster.

`running` turns each input into a `Task`. The `manifest` records a fingerprint of the input and the recipe with each
result, so that a second run skips what is done.
"""

from .running import run_batch
from .summary import SUMMARY, Entry, Headline, Status, describe_outcome

__all__ = ["SUMMARY", "Entry", "Headline", "Status", "describe_outcome", "run_batch"]
