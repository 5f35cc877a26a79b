"""What a file holds, in a few figures."""

from pathlib import Path
from typing import NamedTuple

from .analysis import open_project
from .core.plurals import counted
from .formats.genes import GeneList
from .formats.intervals import Intervals
from .formats.reading import MotifList, ProjectFile, read_contents
from .inputs import GenomeNeeded, to_sequences


class Description(NamedTuple):
    kind: str  # sequences, intervals, motifs or project
    records: int
    total_length: int  # bases; for motifs, the sum of their widths
    first_id: str
    notes: tuple[str, ...] = ()


def describe_file(path: Path) -> Description:
    contents = read_contents([path])
    parts = [content for _, content in contents]
    if isinstance(parts[0], ProjectFile):
        datasets = open_project(parts[0]).datasets
        sets, runs = (
            [each.sequences for each in datasets],
            counted(sum(len(each.runs) for each in datasets), "run"),
        )
        return Description(
            "project", sum(map(len, sets)), sum(each.total_length for each in sets), sets[0].ids[0], (runs,)
        )
    if motifs := [motif for part in parts if isinstance(part, MotifList) for motif in part.motifs]:
        return Description("motifs", len(motifs), sum(motif.width for motif in motifs), motifs[0].name)
    if rows := [row for part in parts if isinstance(part, Intervals) for row in part.rows]:
        length = sum(row.region.end - row.region.start for row in rows)
        return Description("intervals", len(rows), length, rows[0].name or rows[0].region.chromosome)
    try:
        imported = to_sequences(contents)
    except GenomeNeeded as needed:
        assert isinstance(needed.content, GeneList)
        return Description("intervals", len(needed.content.names), 0, needed.content.names[0], (str(needed),))
    sequences = imported.sequences
    return Description("sequences", len(sequences), sequences.total_length, sequences.ids[0], imported.notes)
