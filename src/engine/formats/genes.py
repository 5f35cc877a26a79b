"""Lists of gene names, and the GFF or GTF annotation that says where the genes are."""

import gzip
import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from ..core.sequences import Region
from ..runtime.errors import InputError

_NAME = re.compile(r"[A-Za-z][\w.()'-]{1,29}")
_HEADING = re.compile(r"(gene|name|id|symbol|orf|locus)s?([ _]?(name|id|symbol|list|tag)s?)?", re.IGNORECASE)
_ATTRIBUTE = re.compile(r'\b(Name|gene_name|gene|locus_tag|gene_id|ID|Alias)[= ]"?([^;"]+)')
_SEQUENCE = re.compile(r"\b[ACGTUN]{8}", re.IGNORECASE)
_FEATURES = ("gene", "transcript", "mRNA", "CDS")  # the first that an annotation has is used


@dataclass(frozen=True)
class GeneList:
    source: str
    names: tuple[str, ...]


class Gene(NamedTuple):
    names: tuple[str, ...]
    region: Region

    def upstream(self, length: int) -> Region:
        if self.region.strand > 0:
            return self.region._replace(start=self.region.start - length, end=self.region.start)
        return self.region._replace(start=self.region.end, end=self.region.end + length)


def room_upstream(chosen: Sequence[Gene], annotated: Sequence[Gene], most: int) -> list[int]:
    """How many bases, up to `most`, lie between each chosen gene's start and another gene.

    Features that share a name with the gene, such as its other transcripts, are not other genes.
    """
    _, chromosomes = np.unique(
        [gene.region.chromosome for gene in (*annotated, *chosen)], return_inverse=True
    )
    starts, ends = np.array([gene.region[1:3] for gene in annotated]).T
    rooms = []
    for gene, chromosome in zip(chosen, chromosomes[len(annotated) :], strict=True):
        window = gene.upstream(most)
        rows = np.flatnonzero(
            (starts < window.end) & (ends > window.start) & (chromosomes[: len(annotated)] == chromosome)
        )
        nearby = (annotated[row] for row in rows.tolist())
        others = [each.region for each in nearby if set(each.names).isdisjoint(gene.names)]
        gaps = (window.end - each.end if window.strand > 0 else each.start - window.start for each in others)
        rooms.append(max(0, min(gaps, default=most)))
    return rooms


def read_gene_list(text: str, rows: list[list[str]] | None, source: str) -> GeneList | None:
    """Names between any separators, or in a table's first column. None if it is prose, or holds sequences."""
    if len(text) > 2_000_000 or _SEQUENCE.search(text):
        return None
    words = re.findall(r'[^\s,;"]+', text)
    if rows and not all(map(_NAME.fullmatch, words)):
        words = [row[0] for row in rows if row and row[0]]
    elif "\n" in text.strip() and _HEADING.fullmatch(text.strip().partition("\n")[0].strip()):
        words = re.findall(r'[^\s,;"]+', text.strip().partition("\n")[2])
    names = [word for word in words if not _HEADING.fullmatch(word)]
    is_name_like = [
        bool(re.search(r"\d|[a-z][A-Z]", name)) or (name.isupper() and len(name) <= 8) for name in names
    ]
    if not names or not all(map(_NAME.fullmatch, names)) or 2 * sum(is_name_like) < len(names):
        return None
    if 2 * sum(
        bool(re.fullmatch(r"[ACGTUN]+\d*", name, re.IGNORECASE)) and len(name) >= 4 for name in names
    ) > len(names):
        return None
    return GeneList(source, tuple({name.lower(): name for name in names}.values()))


def read_annotation(path: Path) -> list[Gene]:
    by_feature: dict[str, list[Gene]] = {feature: [] for feature in _FEATURES}
    try:
        with path.open("rb") as stream:
            opener = gzip.open if stream.read(2) == b"\x1f\x8b" else open
        with opener(path, "rt", encoding="utf-8-sig", errors="replace") as lines:
            for line in lines:
                cells = line.rstrip("\n").split("\t")
                if (
                    len(cells) == 9
                    and cells[2] in by_feature
                    and cells[3].isdecimal()
                    and cells[4].isdecimal()
                ):
                    values = (
                        value for _, joined in _ATTRIBUTE.findall(cells[8]) for value in joined.split(",")
                    )
                    names = tuple(
                        dict.fromkeys(re.sub("^gene[:-]", "", unquote(value.strip())) for value in values)
                    )
                    region = Region(cells[0], int(cells[3]) - 1, int(cells[4]), -1 if cells[6] == "-" else 1)
                    by_feature[cells[2]].append(Gene(names, region))
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(
            f"The annotation {path.name} cannot be read ({error}). Choose a whole GFF or GTF file."
        ) from None
    genes = next(filter(None, by_feature.values()), None)
    if genes is None:
        raise InputError(f"{path.name} lists no genes. Choose the genome's annotation in GFF3 or GTF format.")
    return genes
