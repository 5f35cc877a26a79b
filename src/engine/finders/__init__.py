"""The motif finders. Each maps a `Search` to `Findings`: candidate motifs with their sites, best first.

To add one, write a module that defines a `Method`, and add that to `FINDERS`. It then has its command-line name, its
settings form, its place in the ensembles and its verdicts. docs/architecture.md has a whole example.
"""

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
