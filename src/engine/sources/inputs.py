"""From anything that stands for sequences to the sequences: files, peaks with a genome, and gene names."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..core.method import random_generator
from ..core.sequences import Anchor, Region
from ..core.wording import counted
from ..formats.archives import MOST_BASES
from ..formats.fasta import format_fasta
from ..formats.files import write_atomically
from ..formats.genes import Gene, GeneList, read_annotation, room_upstream
from ..formats.peaks import Intervals
from ..formats.reading import KINDS, Content, join_sequences
from ..formats.records import Imported, Record, import_records
from ..runtime.errors import InputError
from ..runtime.folders import cache_folder
from ..runtime.progress import Progress
from .bundled import GENE_SPECIES, bundled_gene_index, bundled_upstream_regions, intergenic_lengths
from .genomes import cut_regions, file_key

DEFAULT_UPSTREAM = 800
_BACKGROUND_GENES = 5000
_LISTED_NAMES = 20


@dataclass(frozen=True)
class InputOptions:
    """How to turn peaks and gene names into sequences."""

    genome: Path | None = None
    annotation: Path | None = None  # GFF3 or GTF, for gene names
    around_summit: int | None = None  # bases on each side of a peak's summit or centre; None: the whole peak
    upstream: int | None = None  # bases before each gene; None: 800, or all that is bundled
    mask_lower_case: bool = False
    stop_at_neighbour: bool = False  # whether a gene's upstream region ends where another gene begins


class GenomeNeeded(InputError):
    """The input is coordinates, or genes that are not bundled, and the options name no genome for it."""

    def __init__(self, message: str, content: Intervals | GeneList) -> None:
        super().__init__(message)
        self.content = content


def to_sequences(
    contents: Sequence[tuple[str, Content]],
    options: InputOptions | None = None,
    progress: Progress | None = None,
) -> Imported:
    """`contents` is what `read_contents` gives. Peaks are anchored at their centres, and genes at their starts."""
    options, progress = options or InputOptions(), progress or Progress()
    parts = []
    for source, content in contents:
        if isinstance(content, Intervals):
            parts.append((source, _cut_peaks(content, options, progress)))
        elif isinstance(content, GeneList):
            parts.append(
                (
                    source,
                    _annotated_genes(content, options, progress)
                    if options.genome
                    else _bundled_genes(content, options),
                )
            )
        elif isinstance(content, Imported):
            parts.append((source, content))
        else:
            raise InputError(
                f"{source} holds {KINDS[type(content)]}, not sequences. Load sequences, peaks or gene names."
            )
    imported = join_sequences(parts)
    lower_case = imported.sequences.lower_case
    if options.mask_lower_case and lower_case is not None:
        if (lower_case | (imported.sequences.clear_run == 0)).all():
            raise InputError(
                "Every base is lower case, so masking would leave nothing. Load it without masking."
            )
        note = f"{counted(int(lower_case.sum()), 'lower-case base')} masked."
        return replace(
            imported, sequences=imported.sequences.masked(lower_case), notes=(*imported.notes, note)
        )
    return imported


def _cut_peaks(peaks: Intervals, options: InputOptions, progress: Progress) -> Imported:
    if options.genome is None:
        raise GenomeNeeded(
            f"{peaks.source} lists intervals. Give the genome that they lie on (--genome FILE).", peaks
        )
    regions, reach = [row.region for row in peaks.rows], options.around_summit
    if reach is not None:
        centres = [
            (row.region.start + row.region.end) // 2 if row.summit is None else row.summit
            for row in peaks.rows
        ]
        regions = [
            region._replace(start=centre - reach, end=centre + reach + 1)
            for region, centre in zip(regions, centres, strict=True)
        ]
    return _cut(peaks.source, [row.name for row in peaks.rows], regions, "centre", options.genome, progress)


def _cut(
    source: str,
    names: Sequence[str],
    regions: Sequence[Region],
    anchor: Anchor,
    genome: Path,
    progress: Progress,
) -> Imported:
    if sum(region.end - region.start for region in regions) > MOST_BASES:
        raise InputError(
            f"{source} spans more than the limit of {MOST_BASES // 10**6:,} Mb. Cut around the summits."
        )
    pieces = cut_regions(genome, regions, progress)
    kept = [(name, *piece) for name, piece in zip(names, pieces, strict=True) if piece]
    records = [Record(name or f"{at.chromosome}:{at.start + 1}-{at.end}", text, 1) for name, at, text in kept]
    imported, notes = import_records(records, genome.name), []
    if missing := [region for region, piece in zip(regions, pieces, strict=True) if piece is None]:
        notes.append(
            f"{counted(len(missing), 'region')} not in {genome.name} left out "
            f"(the first on {missing[0].chromosome[:40]})."
        )
    if clipped := sum(
        piece is not None and piece[0] != region for region, piece in zip(regions, pieces, strict=True)
    ):
        notes.append(f"{counted(clipped, 'region')} cut short at a chromosome's end.")
    sequences = replace(imported.sequences, regions=tuple(region for _, region, _ in kept), anchor=anchor)
    return Imported(sequences, (*notes, *imported.notes))


def _bundled_genes(genes: GeneList, options: InputOptions) -> Imported:
    known = {
        species: [name for name in genes.names if name.lower() in bundled_gene_index(species)]
        for species in GENE_SPECIES
    }
    species = max(known, key=lambda each: len(known[each]))
    if 2 * len(known[species]) < len(genes.names):
        raise GenomeNeeded(
            f"{genes.source} looks like gene names, but few are of yeast or E. coli ({_listed(genes.names)}). "
            "For another organism, give its genome and annotation (--genome FILE --annotation FILE).",
            genes,
        )
    rows = np.array(list(dict.fromkeys(bundled_gene_index(species)[name.lower()] for name in known[species])))
    regions = bundled_upstream_regions(species)
    lengths = np.minimum(regions.lengths[rows], options.upstream or MOST_BASES)
    longest, inside = lengths.max(), []
    if options.stop_at_neighbour:
        lengths = np.minimum(lengths, intergenic_lengths(regions)[rows])
        inside = _without_room([regions.ids[row] for row in rows], lengths.tolist(), genes.source)
        rows, lengths = rows[lengths > 0], lengths[lengths > 0]
    chosen = regions.cut(rows, regions.lengths[rows] - lengths, lengths)
    sequences = replace(
        chosen, names=tuple(" ".join(dict.fromkeys(name.split()[:2])) for name in chosen.names), anchor="end"
    )
    note = _regions_note(int(longest), f"{GENE_SPECIES[species]} gene", options)
    return Imported(sequences, (note, *inside, *_unknown_note(genes.names, known[species])), species)


def _annotated_genes(genes: GeneList, options: InputOptions, progress: Progress) -> Imported:
    if options.annotation is None or options.genome is None:
        raise GenomeNeeded(
            f"{genes.source} lists genes. Give the genome's annotation too (--annotation FILE).", genes
        )
    progress.report(0, f"Reading {options.annotation.name}")
    annotated, length = read_annotation(options.annotation), options.upstream or DEFAULT_UPSTREAM
    by_name = {name.lower(): gene for gene in reversed(annotated) for name in gene.names}
    known = [name for name in genes.names if name.lower() in by_name]
    if not known:
        raise InputError(
            f"None of the genes is in {options.annotation.name}: the list has “{genes.names[0]}”, and the annotation "
            f"“{next(iter(annotated[0].names), '')[:40]}”. Use the annotation's own names or identifiers."
        )

    def regions_of(chosen: Sequence[Gene]) -> list[Region]:
        lengths = (
            room_upstream(chosen, annotated, length) if options.stop_at_neighbour else [length] * len(chosen)
        )
        return [gene.upstream(each) for gene, each in zip(chosen, lengths, strict=True)]

    regions = regions_of([by_name[name.lower()] for name in known])
    inside = _without_room(known, [region.end - region.start for region in regions], genes.source)
    roomy = {name: region for name, region in zip(known, regions, strict=True) if region.end > region.start}
    imported = _cut(
        genes.source, list(roomy), list(roomy.values()), "end", options.genome, progress.part(0.1, 0.5)
    )
    background = (
        cache_folder()
        / f"{length}{'-intergenic' * options.stop_at_neighbour}-{file_key(options.genome, options.annotation)}"
        / "all upstream regions.fasta"
    )
    if not background.exists():
        chosen = np.sort(
            random_generator(0, "background genes").permutation(len(annotated))[:_BACKGROUND_GENES]
        )
        others = [
            each for each in regions_of([annotated[index] for index in chosen]) if each.end > each.start
        ]
        pool = _cut(genes.source, [""] * len(others), others, "end", options.genome, progress.part(0.5, 1))
        background.parent.mkdir(exist_ok=True)
        write_atomically(background, format_fasta(pool.sequences))
    notes = (
        _regions_note(length, "gene", options),
        *inside,
        *_unknown_note(genes.names, known),
        *imported.notes,
    )
    return Imported(imported.sequences, notes, str(background))


def _regions_note(length: int, gene: str, options: InputOptions) -> str:
    end = (
        "or up to the neighbouring gene" if options.stop_at_neighbour else "with any neighbouring gene's DNA"
    )
    return f"These are the {length:,} bases before each {gene}'s start, {end}."


def _without_room(names: Sequence[str], lengths: Sequence[int], source: str) -> list[str]:
    """A note on the genes that have no DNA of their own upstream, as within an operon."""
    inside = [name for name, length in zip(names, lengths, strict=True) if not length]
    if len(inside) == len(names):
        raise InputError(
            f"Every gene of {source} starts right after or inside another. Do not stop at the neighbouring gene."
        )
    note = f"{counted(len(inside), 'gene')} with no DNA before the neighbouring gene left out: {_listed(inside)}."
    return [note] if inside else []


def _unknown_note(names: Sequence[str], known: Sequence[str]) -> tuple[str, ...]:
    unknown = sorted(set(names) - set(known), key=names.index)
    return (f"{counted(len(unknown), 'unknown name')} left out: {_listed(unknown)}.",) if unknown else ()


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_LISTED_NAMES]) + (", …" if len(names) > _LISTED_NAMES else "")
