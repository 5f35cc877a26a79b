"""What a motif is called in the views, and its colour on the tracks."""

import re

from ....engine.core.result import FoundMotif
from ...widgets.theme import colours


def given_name(found: FoundMotif) -> str:
    """The name from the user or from a file; nothing for a motif that is only numbered."""
    return "" if re.fullmatch(r"motif_\d+", found.id) else found.id


def motif_title(found: FoundMotif, index: int) -> str:
    """Such as "Motif 2", "Motif 2 (like GAL4)" or the given name."""
    likeness = f" (like {found.best_match.label})" if found.best_match else ""
    return given_name(found) or f"Motif {index + 1}{likeness}"


def motif_colour(index: int) -> str:
    palette = colours().motifs
    return palette[index % len(palette)]
