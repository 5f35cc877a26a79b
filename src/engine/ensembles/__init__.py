"""Methods that run several finders and combine what they propose."""

from ..core.method import Method
from .auto import AUTO
from .enspart import ENSPART
from .motifvoter import MOTIFVOTER

ENSEMBLES: tuple[Method, ...] = (AUTO, MOTIFVOTER, ENSPART)
