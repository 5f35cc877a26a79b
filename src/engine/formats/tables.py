"""Tab-separated tables of motifs and of sites, for people and spreadsheets."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import Any

import numpy as np

from ..core.arrays import Floats, Integers
from ..core.result import FoundMotif, Result
from ..core.sequences import SequenceSet
from ..core.sites import SiteTable
from ..core.statistics import power_of_ten
from ..positions import fit_sites
from .files import spreadsheet_text, tab_separated

FLANK = 10
MOTIF_COLUMNS = (
    "id", "consensus", "verdict", "e_value", "auc", "sites", "sequences", "found_by", "best_match",
    "position_model", "position_mean", "position_sd", "position_p_value", "auc_held_out", "threshold",
    "matrix",
)  # fmt: skip
SITE_COLUMNS = (
    "motif", "sequence", "start", "end", "strand", "position", "left_flank", "site", "right_flank", "score",
    "p_value", "chromosome", "genome_start", "genome_end", "genome_strand",
)  # fmt: skip


def format_motif_table(result: Result) -> str:
    return tab_separated([MOTIF_COLUMNS, *motif_rows(result, spreadsheet_text)])


def format_site_table(result: Result) -> str:
    return tab_separated(chain([SITE_COLUMNS], site_rows(result, spreadsheet_text)))


def motif_rows(result: Result, as_cell: Callable[[str], str]) -> Iterator[tuple[object, ...]]:
    """`as_cell` makes a user's text safe for the file that it goes into."""
    for found in result.motifs:
        yield (
            as_cell(found.id),
            found.motif.to_consensus(),
            found.assessment.verdict.value,
            found.assessment.e_value_text,
            f"{found.assessment.auc:.3f}",
            len(found.sites),
            found.sites.sequence_count,
            ",".join(found.motif.found_by),
            as_cell(found.best_match.motif.name) if found.best_match else "",
            *_position_cells(found, result.sequences),
            "yes" if result.comparison.is_held_out else "no",
            f"{found.threshold:.2f}",
            "counts" if found.motif.fitted is None else "fitted",
        )


def site_rows(result: Result, as_cell: Callable[[str], str]) -> Iterator[tuple[object, ...]]:
    """Coordinates are 1-based and inclusive. Bases and flanks read along the site's own strand."""
    ids = list(map(as_cell, result.sequences.ids))
    return chain.from_iterable(_site_rows(found, result.sequences, ids, as_cell) for found in result.motifs)


def _position_cells(found: FoundMotif, sequences: SequenceSet) -> tuple[str, ...]:
    fit = fit_sites(found.sites_anywhere, sequences)
    if fit is None:
        return ("",) * 4
    return fit.model, f"{fit.chosen.mean:.1f}", f"{fit.chosen.sd:.1f}", power_of_ten(fit.log10_p)


def _site_rows(
    found: FoundMotif, sequences: SequenceSet, ids: list[str], as_cell: Callable[[str], str]
) -> Iterator[tuple[object, ...]]:
    sites, count = found.sites, len(found.sites)
    widths = sites.end - sites.start
    room = np.minimum([sites.start, sequences.lengths[sites.sequence] - sites.end], FLANK)
    before, after = np.where(sites.strand > 0, room, room[::-1])
    letters = sequences.letters
    columns = (
        [as_cell(found.id)] * count,
        map(ids.__getitem__, sites.sequence.tolist()),
        (sites.start + 1).tolist(),
        sites.end.tolist(),
        _formatted(sites.strand, _sign),
        _formatted(sites.positions(sequences), "{:.10g}".format),
        _stretches(sites, sequences, -before, before, f"{letters}N".lower()),
        _stretches(sites, sequences, np.zeros_like(widths), widths, f"{letters}N"),
        _stretches(sites, sequences, widths, after, f"{letters}N".lower()),
        _formatted(sites.score, "{:.2f}".format),
        _formatted(sites.p_value, "{:.2e}".format),
        *_genome_columns(sites, sequences, as_cell),
    )
    return zip(*columns, strict=True)


def _formatted(values: Floats | Integers, format_value: Callable[[Any], str]) -> list[str]:
    """There are few distinct values, so each is formatted once."""
    distinct, which = np.unique(values, return_inverse=True)
    texts: list[str] = np.array([format_value(value) for value in distinct.tolist()], dtype=object)[
        which
    ].tolist()
    return texts


def _stretches(
    sites: SiteTable, sequences: SequenceSet, firsts: Integers, lengths: Integers, letters: str
) -> list[str]:
    """For each site, the text of `lengths` bases from `firsts` bases after its 5' end."""
    columns = np.arange(int(lengths.max(initial=1)))
    characters = np.array([*map(ord, letters)], dtype=np.uint32)[
        sites.read(sequences, firsts[:, None] + columns)
    ]
    characters *= columns < lengths[:, None]  # NumPy ends a string at its trailing zeros
    texts: list[str] = characters.view(f"U{len(columns)}").ravel().tolist()
    return texts


def _genome_columns(
    sites: SiteTable, sequences: SequenceSet, as_cell: Callable[[str], str]
) -> Iterable[Sequence[object]]:
    if not sequences.regions or not len(sites):
        return [[""] * len(sites)] * 4
    as_cell, cells = cache(as_cell), []
    rows = (column.tolist() for column in (sites.sequence, sites.start, sites.end, sites.strand))
    for sequence, start, end, strand in zip(*rows, strict=True):
        place = (region := sequences.regions[sequence]) and region.locate(start, end, strand)
        cells.append(
            (as_cell(place.chromosome), place.start + 1, place.end, _sign(place.strand))
            if place
            else ("",) * 4
        )
    return zip(*cells, strict=True)


def _sign(strand: int) -> str:
    return "+" if strand > 0 else "-"
