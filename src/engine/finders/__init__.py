"""The motif finders. Adding one takes a module that defines a `Method`, and a line here."""

from .discriminative import DISCRIMINATIVE
from .dyad import DYAD
from .em import EM
from .gibbs import GIBBS
from .greedy import GREEDY
from .prism import PRISM
from .space import SPACE
from .words import WORDS

FINDERS = (
    SPACE,
    PRISM,
    EM,
    GIBBS,
    WORDS,
    DYAD,
    GREEDY,
    DISCRIMINATIVE,
)
