"""Methods that run several finders and combine what they propose."""

from ..core.method import Method

ENSEMBLES: tuple[Method, ...] = ()
