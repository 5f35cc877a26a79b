"""Reads whatever the user brings, recognised by its content."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ..core.motif import Motif
from ..core.sequences import SequenceSet
from ..runtime.errors import InputError
from .annotated import binary_format, read_annotated, text_format
from .archives import Member, rtf_text, unpack
from .fasta import read_fasta
from .files import decode_text
from .genes import GeneList, read_gene_list
from .matrices import is_headless_matrix, read_matrices
from .meme import read_meme
from .peaks import Intervals, read_intervals
from .project import is_project
from .records import Imported
from .sequence_tables import read_sequence_table, split_rows, workbook_sheets


@dataclass(frozen=True)
class MotifList:
    source: str
    motifs: tuple[Motif, ...]


@dataclass(frozen=True)
class ProjectFile:
    source: str
    content: bytes


Content = Imported | Intervals | GeneList | MotifList | ProjectFile
KINDS = {
    Imported: "sequences",
    Intervals: "intervals",
    GeneList: "gene names",
    MotifList: "motifs",
    ProjectFile: "a project",
}


def read_contents(paths: Sequence[Path]) -> list[tuple[str, Content]]:
    """What each file holds, with its name. A zip archive gives an entry for each file in it."""
    return [(member.name, _recognise(member)) for path in paths for member in unpack(path)]


def recognise_text(text: str, source: str) -> Content:
    """Tries each text format in turn, from the most particular to FASTA. `source` names the text in messages."""
    if text.startswith("{\\rtf"):
        text = rtf_text(text)
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if file_format := text_format(text):
        return read_annotated(text, file_format, source)
    has_headers = re.search(r'^[ \t\ufeff"]*>', text, re.MULTILINE)
    if motifs := read_meme(text, source):
        return MotifList(source, tuple(motifs))
    if not has_headers and not is_headless_matrix(text) and (intervals := read_intervals(text, source)):
        return intervals
    if motifs := read_matrices(text, source):
        return MotifList(source, tuple(motifs))
    if has_headers:
        return read_fasta(text, source)
    rows = split_rows(text)
    return (
        read_gene_list(text, rows, source)
        or (rows and read_sequence_table(rows, source))
        or read_fasta(text, source)
    )


def read_sequences(paths: Sequence[Path]) -> Imported:
    """The sequences of all these files, as one set. Raises `InputError` if any holds something else."""
    return join_sequences(
        [(source, _as_sequences(content, source)) for source, content in read_contents(paths)]
    )


def read_text(text: str, source: str = "The pasted text") -> Imported:
    """Raises `InputError` if it holds anything but sequences."""
    return _as_sequences(recognise_text(text, source), source)


def read_motifs(paths: Sequence[Path]) -> tuple[Motif, ...]:
    """Raises `InputError` if a file holds anything but motifs."""
    motifs: list[Motif] = []
    for source, content in read_contents(paths):
        if not isinstance(content, MotifList):
            raise InputError(
                f"{source} holds {KINDS[type(content)]}, not motifs. "
                "Choose a MEME, STREME, DREME, JASPAR, TRANSFAC, HOMER or CIS-BP file."
            )
        motifs += content.motifs
    return tuple(motifs)


def join_sequences(parts: Sequence[tuple[str, Imported]]) -> Imported:
    """Several (source, sequences) as one set, with all their notes."""
    notes = [f"{source}: {note}" if len(parts) > 1 else note for source, part in parts for note in part.notes]
    backgrounds = {part.background for _, part in parts}
    sequences = SequenceSet.concatenate([part.sequences for _, part in parts])
    return Imported(sequences, tuple(notes), backgrounds.pop() if len(backgrounds) == 1 else None)


def _as_sequences(content: Content, source: str) -> Imported:
    if not isinstance(content, Imported):
        raise InputError(
            f"{source} holds {KINDS[type(content)]}, not sequences. Choose a sequence file, such as FASTA."
        )
    return content


def _recognise(member: Member) -> Content:
    source, content = member
    if is_project(content):
        return ProjectFile(source, content)
    if file_format := binary_format(content):
        return read_annotated(content, file_format, source)
    if content.startswith(b"PK\x03\x04") and b"xl/workbook.xml" in content:
        sheets = [rows for rows in workbook_sheets(content, source) if any(map(any, rows))]
        tables = (read_sequence_table(rows, source) for rows in sheets)
        first = "\n".join("\t".join(row).rstrip() for row in (sheets[0] if sheets else ()))
        return next(filter(None, tables), None) or recognise_text(first, source)
    return recognise_text(decode_text(content, source), source)
