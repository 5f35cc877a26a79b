"""Which names a list or a table means: its sheet, its column, and the rows that pass the cut-offs."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..core.wording import counted, listed
from ..formats.tables.cells import SAMPLED_ROWS, Table, is_missing
from ..formats.tables.genes import Expression, GeneList, is_word_list, name_columns, read_expression, words_of
from ..runtime.arrays import Flags
from ..runtime.errors import InputError
from .options import DIRECTIONS, InputOptions

# The share of some names that are known, from 0 to 1.
KnownShare = Callable[[Collection[str]], float]

_UNCHANGED_P, _UNCHANGED_LOG2_FOLD = 0.25, 0.5  # a gene that only just misses the cut-off is no control
_NEARLY_AS_MANY = 0.9  # a later column must have clearly more known genes to be preferred


class Selection(NamedTuple):
    names: list[str]  # in order
    unchanged: list[str]
    notes: list[str]
    rule: str = ""  # such as "up-regulated (padj < 0.05)"


def select_genes(genes: GeneList, options: InputOptions, known_share: KnownShare) -> Selection:
    """Raises `InputError` if the options name what the table lacks, or if no row passes."""
    table = choose_sheet(genes, options.sheet, known_share)
    notes = list(genes.notes)
    if others := [each.sheet for each in genes.sheets if each is not table]:
        notes.append(f"Sheet “{table.sheet}” was read. Left out: {listed(others)} (see --sheet).")
    if is_word_list(table) and not options.gene_column:
        _refuse_cut_offs(table, options, Expression(np.zeros(0), np.zeros(0), "", ""))
        return Selection(_rejoined(words_of(table), known_share), [], notes)
    column = choose_column(table, options.gene_column, known_share)
    if len(name_columns(table)) > 1:
        notes.append(f"The genes were read from “{table.label(column)}” (see --gene-column).")
    expression, cells = read_expression(table), np.array(table.column(column), dtype=object)
    _refuse_cut_offs(table, options, expression)
    passed, unchanged, rule = passing_rows(expression, options)
    if not passed.any():
        raise InputError(
            f"No gene of {table.source} is {rule}. Raise --max-padj, or take every row with --direction all."
        )
    if rule:
        notes.append(f"{int(passed.sum()):,} of {counted(len(passed), 'row')} were taken: those {rule}.")
    names = [cell for cell in cells[passed] if not is_missing(cell) or known_share([cell])]
    if blank := int(passed.sum()) - len(names):
        notes.append(f"{counted(blank, 'row')} without a name in “{table.label(column)}” left out.")
    return Selection(names, [cell for cell in cells[unchanged] if cell], notes, rule)


def choose_sheet(genes: GeneList, name: str | None, known_share: KnownShare) -> Table:
    """The one named, or else the first in which most names are known."""
    if name and (len(genes.sheets) > 1 or genes.sheets[0].sheet):
        named = [table for table in genes.sheets if table.sheet.lower() == name.lower()]
        if not named:
            sheets = listed([table.sheet for table in genes.sheets])
            raise InputError(f"{genes.source} has no sheet of genes named “{name[:40]}”. It has {sheets}.")
        return named[0]
    if len(genes.sheets) == 1:
        return genes.sheets[0]
    return max(genes.sheets, key=lambda table: min(0.5, known_share(sample_names(table, None, known_share))))


def choose_column(table: Table, name: str | None, known_share: KnownShare) -> int:
    """The one named, or else the one with most different known genes."""
    if name:
        named = [at for at in range(table.width) if name.lower() in (table.label(at).lower(), f"{at + 1}")]
        if not named:
            labels = listed([table.label(at) for at in range(table.width)])
            raise InputError(f"{table.source} has no column “{name[:40]}”. It has {labels}.")
        return named[0]
    samples = {at: set(table.sample(at)) for at in name_columns(table) or [0]}
    counts = {at: known_share(cells) * len(cells) for at, cells in samples.items()}
    return next(at for at, count in counts.items() if count >= _NEARLY_AS_MANY * max(counts.values()))


def sample_names(table: Table, column: str | None, known_share: KnownShare) -> list[str]:
    """Enough of a table's names to tell their organism."""
    if is_word_list(table) and not column:
        return _rejoined(words_of(table, SAMPLED_ROWS)[: 2 * SAMPLED_ROWS], known_share)
    return table.sample(choose_column(table, column, known_share))


def passing_rows(expression: Expression, options: InputOptions) -> tuple[Flags, Flags, str]:
    """The rows that are taken, those that clearly did not change, and the rule in words; "" if all are taken."""
    folds, p_values, fold_label, p_label = expression
    passed, unchanged, conditions = np.ones(len(folds), dtype=bool), np.ones(len(folds), dtype=bool), []
    if p_label:
        passed &= p_values < options.max_padj
        unchanged &= p_values >= max(_UNCHANGED_P, options.max_padj)
        conditions.append(f"{p_label} < {options.max_padj:g}")
    if fold_label:
        signed = {"up": folds, "down": -folds}.get(options.direction, np.abs(folds))
        if options.min_log2fc or options.direction in ("up", "down"):
            passed &= (signed >= options.min_log2fc) & (signed > 0)
            conditions.append(
                f"|log2 fold change| ≥ {options.min_log2fc:g}" if options.min_log2fc else f"by {fold_label}"
            )
        unchanged &= np.abs(folds) < _UNCHANGED_LOG2_FOLD
    if options.direction == "all" or not conditions:
        return np.ones(len(folds), dtype=bool), np.zeros(len(folds), dtype=bool), ""
    return passed, unchanged & ~passed, f"{DIRECTIONS[options.direction]} ({', '.join(conditions)})"


def _refuse_cut_offs(table: Table, options: InputOptions, expression: Expression) -> None:
    if (options.direction in ("up", "down") or options.min_log2fc) and not expression.fold_label:
        raise InputError(
            f"{table.source} has no column of fold changes, such as log2FoldChange or logFC, to choose by."
        )


def _rejoined(words: Sequence[str], known_share: KnownShare) -> list[str]:
    """With names such as yeast's ARG5,6 in one piece again."""
    names: list[str] = []
    for word in words:
        if names and re.fullmatch(r"\d\d?", word) and known_share([f"{names[-1]},{word}"]):
            names[-1] += f",{word}"
        elif not (names and re.fullmatch(r"\d\d?", word) and not names[-1].isdecimal()):  # else a count
            names.append(word)
    return names
