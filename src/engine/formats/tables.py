"""Tab-separated tables of motifs and of sites, for people and spreadsheets."""

from collections.abc import Callable, Iterator

import numpy as np

from ..core.alphabet import decode
from ..core.result import FoundMotif, Result
from ..core.sequences import SequenceSet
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
    return tab_separated([SITE_COLUMNS, *site_rows(result, spreadsheet_text)])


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
    return (row for found in result.motifs for row in _site_rows(found, result.sequences, as_cell))


def _position_cells(found: FoundMotif, sequences: SequenceSet) -> tuple[str, ...]:
    fit = fit_sites(found.sites_anywhere, sequences)
    if fit is None:
        return ("",) * 4
    return fit.model, f"{fit.chosen.mean:.1f}", f"{fit.chosen.sd:.1f}", power_of_ten(fit.log10_p)


def _site_rows(
    found: FoundMotif, sequences: SequenceSet, as_cell: Callable[[str], str]
) -> Iterator[tuple[object, ...]]:
    sites = found.sites
    widths = sites.end - sites.start
    row_length = int(widths.max(initial=0)) + 2 * FLANK
    text = decode(sites.read(sequences, np.arange(row_length) - FLANK), sequences.letters)
    room = np.minimum([sites.start, sequences.lengths[sites.sequence] - sites.end], FLANK)
    before, after = np.where(sites.strand > 0, room, room[::-1]).tolist()
    motif_id = as_cell(found.id)
    columns = (
        sites.sequence,
        sites.start,
        sites.end,
        sites.strand,
        sites.positions(sequences),
        sites.score,
        sites.p_value,
    )
    for row, (sequence, start, end, strand, position, score, p_value) in enumerate(
        zip(*(column.tolist() for column in columns), strict=True)
    ):
        first = row * row_length + FLANK
        last = first + end - start
        region = sequences.regions and sequences.regions[sequence]
        place = region and region.locate(start, end, strand)
        yield (
            motif_id,
            as_cell(sequences.ids[sequence]),
            start + 1,
            end,
            _sign(strand),
            f"{position:.10g}",
            text[first - before[row] : first].lower(),
            text[first:last],
            text[last : last + after[row]].lower(),
            f"{score:.2f}",
            f"{p_value:.2e}",
            *(
                (as_cell(place.chromosome), place.start + 1, place.end, _sign(place.strand))
                if place
                else ("",) * 4
            ),
        )


def _sign(strand: int) -> str:
    return "+" if strand > 0 else "-"
