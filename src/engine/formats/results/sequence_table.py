"""Which sequences have which motif: a row a sequence."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...core.result import Result
from ...core.sequences import SequenceSet
from ...core.sites import SiteTable
from ...runtime.arrays import Floats, Integers
from ..files import spreadsheet_text, tab_separated
from ..text_columns import Column, join_columns


class Holdings(NamedTuple):
    """One motif in each sequence. The score and the position are its best site's, or NaN."""

    counts: Integers
    scores: Floats
    positions: Floats

    @classmethod
    def of_sites(cls, sites: SiteTable, sequences: SequenceSet) -> "Holdings":
        best = sites.take(sites.best_of_each_sequence)
        scores, positions = np.full((2, len(sequences)), np.nan)
        scores[best.sequence], positions[best.sequence] = best.score, best.positions(sequences)
        return cls(np.bincount(sites.sequence, minlength=len(sequences)), scores, positions)


def sequence_columns(names: Sequence[str]) -> tuple[str, ...]:
    """The counts come first, so that they can be read as one block."""
    return ("sequence", *names, *(f"{name}_{part}" for name in names for part in ("best_score", "position")))


def format_sequence_table(result: Result) -> str:
    heading = sequence_columns([spreadsheet_text(found.id) for found in result.motifs])
    return tab_separated([heading]) + _lines(result, spreadsheet_text)


def sequence_rows(result: Result, as_cell: Callable[[str], str]) -> Iterator[tuple[object, ...]]:
    return (tuple(line.split("\t")) for line in _lines(result, as_cell).split("\n")[:-1])


def _lines(result: Result, as_cell: Callable[[str], str]) -> str:
    holdings = [Holdings.of_sites(found.sites, result.sequences) for found in result.motifs]
    columns = [Column.of_texts(list(map(as_cell, result.sequences.ids)))]
    columns += [Column.of_values(each.counts) for each in holdings]
    for each in holdings:
        columns += [_unless_missing(each.scores, ".2f"), _unless_missing(each.positions, ".10g")]
    return join_columns(columns)


def _unless_missing(values: Floats, style: str) -> Column:
    return Column.of_values(values, lambda value: format(value, style) if value == value else "")
