"""Tab-separated text put together a column at a time, since a row at a time takes seconds for a million sites."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..runtime.arrays import Codes, Floats, Integers
from ..runtime.kernels import kernel


class Column(NamedTuple):
    """The cell of row `i` is `characters[starts[i]:ends[i]]`, in UTF-8."""

    characters: Codes
    starts: Integers
    ends: Integers

    @classmethod
    def of_texts(cls, texts: Sequence[str]) -> Column:
        """No text may hold a line break."""
        characters = np.frombuffer(bytearray("\n".join([*texts, ""]).encode()), dtype=np.uint8)
        ends = np.flatnonzero(characters == ord("\n"))
        return cls(characters, np.append(0, ends + 1)[:-1], ends)

    @classmethod
    def of_values(cls, values: Floats | Integers, format_value: Callable[[Any], str] = str) -> Column:
        """Each distinct value is formatted once."""
        distinct, rows = np.unique(values, return_inverse=True)
        return cls.of_texts(list(map(format_value, distinct.tolist()))).take(rows)

    @classmethod
    def of_strands(cls, strands: Integers) -> Column:
        return cls.of_texts("-+").take((strands > 0).view(np.uint8))

    @classmethod
    def repeating(cls, text: str, count: int) -> Column:
        return cls.of_texts([text]).take(np.zeros(count, dtype=np.int64))

    def take(self, rows: Integers) -> Column:
        return Column(self.characters, self.starts[rows], self.ends[rows])


def join_columns(columns: Sequence[Column]) -> str:
    """A line for each row, with tabs between the cells."""
    lengths = np.sum([column.ends - column.starts + 1 for column in columns], axis=0)
    text, cursors = np.empty(lengths.sum(), dtype=np.uint8), np.cumsum(lengths) - lengths
    for column in columns:
        _append_cells(*column, text, cursors)
    text[cursors - 1] = ord("\n")
    return str(text.data, "utf-8")


@kernel
def _append_cells(
    characters: Codes, starts: Integers, ends: Integers, text: Codes, cursors: Integers
) -> None:
    """Write each row's cell and a tab at that row's cursor, and move the cursor on."""
    for row in range(len(cursors)):
        cursor, start, length = cursors[row], starts[row], ends[row] - starts[row]
        for index in range(length):
            text[np.uint64(cursor + index)] = characters[np.uint64(start + index)]
        text[cursor + length] = 9
        cursors[row] = cursor + length + 1
