"""The motif finders. Adding one takes a module that defines a `Method`, and a line here."""

from .discriminative import DISCRIMINATIVE
from .em import EM
from .space import SPACE

FINDERS = (
    SPACE,
    EM,
    DISCRIMINATIVE,
)
