"""Reads whatever the user brings, recognised by its content."""

from collections.abc import Sequence
from pathlib import Path

from ..core.sequences import SequenceSet
from .fasta import read_fasta
from .files import decode_text, read_bytes
from .records import Imported


def read_sequences(paths: Sequence[Path]) -> Imported:
    """The sequences of all these files, as one set. Raises `InputError` if any cannot be read."""
    parts = [read_text(decode_text(read_bytes(path), path.name), path.name) for path in paths]
    notes = [
        f"{path.name}: {note}" if len(paths) > 1 else note
        for path, part in zip(paths, parts, strict=True)
        for note in part.notes
    ]
    return Imported(SequenceSet.concatenate([part.sequences for part in parts]), tuple(notes))


def read_text(text: str, source: str = "The pasted text") -> Imported:
    return read_fasta(text, source)
