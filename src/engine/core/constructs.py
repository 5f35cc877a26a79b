"""What a GenBank, EMBL or SnapGene record holds besides its bases."""

from dataclasses import dataclass
from typing import NamedTuple

from ..runtime.arrays import Codes


class Feature(NamedTuple):
    label: str
    kind: str  # such as "promoter"
    parts: tuple[
        tuple[int, int], ...
    ]  # 0-based and half-open; several for exons, or across a circle's origin
    strand: int  # +1, -1, or 0 if it has none


@dataclass(frozen=True, eq=False)
class Construct:
    """On a circular one, a site across the origin starts in the sequence and ends beyond its length."""

    is_circular: bool
    features: tuple[Feature, ...] = ()  # those worth drawing
    genbank: Codes | None = None  # the whole record as GenBank text, compressed by zlib, for the export
