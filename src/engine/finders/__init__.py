"""The motif finders. Adding one takes a module that defines a `Method`, and a line here."""

from .space import SPACE

FINDERS = (SPACE,)
