"""The species, genes and examples that come with the application."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path

import numpy as np

from .core.background import Background
from .core.resources import resource_path
from .core.sequences import Anchor, SequenceSet
from .formats.reading import read_sequences

SPECIES = {
    "yeast": "Yeast upstream regions",
    "ecoli": "E. coli upstream regions",
    "fly": "Fly upstream regions",
    "human": "Human core promoters",
    "mouse": "Mouse core promoters",
}
GENE_SPECIES = {"yeast": "yeast", "ecoli": "E. coli"}  # those whose upstream regions are bundled


@dataclass(frozen=True)
class Example:
    name: str
    title: str
    description: str
    background: str  # to search it with: a species, or "auto"
    load: Callable[[], SequenceSet]


EXAMPLES = (
    Example(
        "GAL",
        "Yeast GAL genes",
        "Galactose genes, switched on by Gal4: a motif in two halves, 11 bases apart.",
        "yeast",
        lambda: upstream_regions("yeast", ("GAL1", "GAL2", "GAL3", "GAL7", "GAL80", "GCY1")),
    ),
    Example(
        "MET",
        "Yeast MET genes",
        "Sulphur metabolism genes, with two motifs: one for Cbf1 and one for Met31/Met32.",
        "yeast",
        lambda: upstream_regions("yeast", [f"MET{n}" for n in (1, 2, 3, 5, 6, 10, 14, 16, 17, 28, 30, 32)]),
    ),
    Example(
        "SOS",
        "E. coli SOS genes",
        "DNA damage genes, repressed by LexA: a long palindrome.",
        "ecoli",
        lambda: upstream_regions(
            "ecoli",
            ("lexA", "recA", "recN", "sulA", "umuD", "uvrA", "uvrB", "uvrD", "dinB", "dinD", "dinI", "ruvA"),
        ),
    ),
    Example(
        "CTCF",
        "Human CTCF peaks",
        "500 ChIP-seq peaks of the insulator protein CTCF: a long motif near their centres.",
        "auto",
        lambda: _example_file("ctcf", "centre"),
    ),
    Example(
        "Fly",
        "Fly promoters",
        "2,000 promoters that end at the transcription start: motifs that keep their distance from it.",
        "auto",
        lambda: _example_file("fly", "end"),
    ),
)


def species_background(species: str) -> Background:
    with np.load(resource_path("backgrounds", f"{species}.npz")) as stored:
        word_counts = stored["word_counts"].astype(np.float64)
    reference = partial(_intergenic_regions, species) if _gene_file(species).exists() else None
    return Background(SPECIES[species], word_counts, reference)


def upstream_regions(species: str, genes: Sequence[str]) -> SequenceSet:
    """The regions that end at the start codons of these genes, given by standard name."""
    regions = bundled_upstream_regions(species)
    chosen = regions.subset(np.array([bundled_gene_index(species)[gene.lower()] for gene in genes]))
    return replace(chosen, names=tuple(genes))


@cache
def bundled_gene_index(species: str) -> dict[str, int]:
    """The row of `bundled_upstream_regions` for each standard and systematic name, in lower case."""
    names = bundled_upstream_regions(species).names
    return {
        name.lower(): index
        for column in (1, 0)
        for index, label in enumerate(names)
        for name in label.split()[column : column + 1]
    }


def intergenic_parts(regions: SequenceSet) -> SequenceSet:
    """Of each bundled upstream region, the part that lies in no other gene."""
    lengths = np.array([int(name.rpartition("intergenic=")[2]) for name in regions.names])
    kept = np.flatnonzero(lengths)
    return regions.cut(kept, (regions.lengths - lengths)[kept], lengths[kept])


def _example_file(name: str, anchor: Anchor) -> SequenceSet:
    return replace(read_sequences([resource_path("examples", f"{name}.fasta.gz")]).sequences, anchor=anchor)


def _gene_file(species: str) -> Path:
    return resource_path("genes", f"{species}.fasta.gz")


@cache
def bundled_upstream_regions(species: str) -> SequenceSet:
    return read_sequences([_gene_file(species)]).sequences


@cache
def _intergenic_regions(species: str) -> SequenceSet:
    return intergenic_parts(bundled_upstream_regions(species))
