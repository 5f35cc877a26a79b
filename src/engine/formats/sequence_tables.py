"""Names and sequences in columns: TSV, CSV, an Excel workbook, or cells pasted from a spreadsheet."""

import csv
import io
import re
import warnings
from collections import Counter

from ..core.wording import counted
from ..runtime.errors import InputError
from .records import Imported, Record, import_records

Rows = list[list[str]]

_DELIMITERS = "\t;,|"
_BASES = re.compile(r"(5\s*['’′]-?)?[ACGTUNRYSWKMBDHV\s-]{4,}(-?3\s*['’′])?", re.IGNORECASE)
_NAME_HEADING = re.compile(r"\b(name|id|gene|label|symbol)", re.IGNORECASE)
_LINES_TO_SNIFF = 200


def split_rows(text: str) -> Rows | None:
    """The cells, by whichever delimiter gives most lines the same number of them; None if none does."""
    lines = [line for line in text[:200_000].split("\n", _LINES_TO_SNIFF)[:_LINES_TO_SNIFF] if line.strip()]
    agreeing = {
        delimiter: max(Counter(filter(None, (line.count(delimiter) for line in lines))).values(), default=0)
        for delimiter in _DELIMITERS
    }
    delimiter = max(agreeing, key=lambda each: agreeing[each])
    if 2 * agreeing[delimiter] < len(lines) or not lines:
        return None
    csv.field_size_limit(2**31 - 1)
    try:
        return [
            [cell.strip() for cell in row]
            for row in csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        ]
    except csv.Error:
        return None


def workbook_sheets(content: bytes, source: str) -> list[Rows]:
    """Each sheet's cells as text; a formula gives its last value."""
    import openpyxl

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions that are not read
            workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                [
                    ["" if cell is None else str(cell).strip() for cell in row]
                    for row in sheet.iter_rows(values_only=True)
                ]
                for sheet in workbook.worksheets
            ]
    except Exception:  # openpyxl has no error type of its own for damage
        raise InputError(f"{source} is a damaged Excel workbook. Save it again, or as CSV.") from None


def read_sequence_table(rows: Rows, source: str) -> Imported | None:
    """The column with the most bases holds the sequences. None if no column does."""
    bases: Counter[int] = Counter()
    for row in rows[:_LINES_TO_SNIFF]:
        bases.update({column: len(cell) for column, cell in enumerate(row) if _is_dna(cell)})
    if not bases:
        return None
    column = bases.most_common(1)[0][0]
    cells = [row[column] if column < len(row) else "" for row in rows]
    first = next(index for index, cell in enumerate(cells) if _is_dna(cell))
    filled = [cell for cell in cells[first:] if cell]
    if 2 * sum(map(_is_dna, filled[:_LINES_TO_SNIFF])) < len(filled[:_LINES_TO_SNIFF]):
        return None
    name_column = _name_column(rows, first, column)
    records = [
        Record(
            row[name_column].lstrip(">") if name_column is not None and name_column < len(row) else "",
            cell,
            line,
        )
        for line, (row, cell) in enumerate(zip(rows, cells, strict=True), 1)
        if line > first and cell
    ]
    imported = import_records(records, source)
    notes = [f"The sequences were read from column {column + 1} of a table."]
    if len(bases) > 1 and bases.most_common(2)[1][1] > bases[column] / 4:
        notes.append(f"Column {bases.most_common(2)[1][0] + 1} also looks like DNA, and was left out.")
    if lacking := sum(any(row) and not cell for row, cell in zip(rows[first:], cells[first:], strict=True)):
        notes.append(f"{counted(lacking, 'row')} without a sequence left out.")
    return Imported(imported.sequences, (*notes, *imported.notes))


def _is_dna(cell: str) -> bool:
    return bool(_BASES.fullmatch(cell)) and len(re.findall("[ACGTUNacgtun]", cell[:200])) >= 0.6 * len(
        cell[:200]
    )


def _name_column(rows: Rows, first: int, sequence_column: int) -> int | None:
    """The one headed like a name; else the first that is not just numbers; else any."""
    others = [column for column, cell in enumerate(rows[first]) if cell and column != sequence_column]
    heading = next((row for row in reversed(rows[:first]) if any(row)), [])
    headed = [
        column
        for column in others
        if column < len(heading) and _NAME_HEADING.search(heading[column].replace("_", " "))
    ]
    return next(
        iter([*headed, *(column for column in others if not rows[first][column].isdigit()), *others]), None
    )
