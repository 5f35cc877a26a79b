"""Methods that run several finders and combine what they propose.

`members` runs the finders side by side. Auto refits every proposal on one scale of evidence, MotifVoter keeps the sites
that finders agree on, and ENSPART averages the matrices that recur in separate parts of the input.
"""

from ..core.method import Method
from .auto import AUTO
from .enspart import ENSPART
from .motifvoter import MOTIFVOTER

ENSEMBLES: tuple[Method, ...] = (AUTO, MOTIFVOTER, ENSPART)
