"""Methods that run several finders and combine what they propose."""

from ..core.method import Method
from .auto import AUTO

ENSEMBLES: tuple[Method, ...] = (AUTO,)
