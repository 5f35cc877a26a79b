"""FASTA, and bare sequences written one a line."""

import re
from itertools import accumulate

from ..core.sequences import SequenceSet
from ..runtime.errors import InputError
from .records import Imported, Record, import_records, import_texts

_COMMENT = re.compile(r"^[ \t]*[;#].*", re.MULTILINE)
_HEADER = re.compile(r"\n[ \t\ufeff]*>(.*)")
_LINE_WIDTH = 80


def read_fasta(text: str, source: str) -> Imported:
    """`source` names the text in messages."""
    if "\r" in text:
        text = re.sub(r"\r*\n|\r", "\n", text)
    if ";" in text or "#" in text:
        text = _COMMENT.sub("", text)
    if not text.strip():
        raise InputError(f"{source} is empty. Choose a file with sequences in it.")
    title, *parts = _HEADER.split("\n" + text)
    if not parts:
        return _read_bare(text, source)

    # Each body starts with the line break of its header, and so on that header's line.
    names, bodies = list(map(str.strip, parts[::2])), parts[1::2]
    lines = accumulate((body.count("\n") + 1 for body in bodies), initial=title.count("\n") + 1)
    imported = import_texts(names, bodies, lines, source)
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
