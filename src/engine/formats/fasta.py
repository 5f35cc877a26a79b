"""FASTA, and bare sequences written one a line."""

import re

from ..core.errors import InputError
from ..core.sequences import SequenceSet
from .records import Imported, Record, import_records

_COMMENT = re.compile(r"^[ \t]*[;#].*", re.MULTILINE)
_HEADER_START = re.compile(r"\n[ \t\ufeff]*>")
_LINE_WIDTH = 80


def read_fasta(text: str, source: str) -> Imported:
    """`source` names the text in messages."""
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if ";" in text or "#" in text:
        text = _COMMENT.sub("", text)
    if not text.strip():
        raise InputError(f"{source} is empty. Choose a file with sequences in it.")
    title, *chunks = _HEADER_START.split("\n" + text)
    if not chunks:
        return _read_bare(text, source)

    records = []
    line = title.count("\n") + 1
    for chunk in chunks:
        name, _, body = chunk.partition("\n")
        records.append(Record(name.strip(), body, line + 1))
        line += chunk.count("\n") + 1
    imported = import_records(records, source)
    if title.strip():
        return Imported(imported.sequences, ("The text above the first “>” was skipped.", *imported.notes))
    return imported


def format_fasta(sequences: SequenceSet) -> str:
    lines = []
    for index, name in enumerate(sequences.names):
        text = sequences.text(index)
        lines += [
            f">{name}",
            *(text[start : start + _LINE_WIDTH] for start in range(0, len(text), _LINE_WIDTH)),
        ]
    return "\n".join(lines) + "\n"


def _read_bare(text: str, source: str) -> Imported:
    records = [Record("", row, line) for line, row in enumerate(text.split("\n"), 1) if row.strip()]
    first = records[0].text
    if len(re.findall("[ACGTUNacgtun]", first)) < 0.5 * len(re.sub(r"[\s\d'’′-]", "", first)) and not (
        first.strip().isalpha() and first.isupper()  # perhaps protein, which has its own message
    ):
        raise InputError(
            f"{source}, line {records[0].line}: this is not FASTA. "
            "Start each sequence with a line “>name”, and put its bases on the lines below."
        )
    imported = import_records(records, source)
    note = "There are no “>name” lines, so each line was read as one sequence."
    return Imported(imported.sequences, (note, *imported.notes))
