"""Every view that can be saved as a figure."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ..runtime.errors import InputError
from . import logo_rows, plots, tracks
from .canvas import DOTS_PER_INCH, Canvas, Size, figure_file
from .subject import Subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SMALLEST, LARGEST = Size(5, 3), Size(60, 60)
_COLUMN, _PAGE, _PAGE_HEIGHT = 8.5, 17, 22  # a journal's, in centimetres


@dataclass(frozen=True)
class View:
    """One kind of figure."""

    name: str
    label: str
    title_pattern: str  # may hold {motif}
    draw: Callable[[Canvas, Subject], None]
    natural_size: Callable[[Subject], Size]
    needs: Callable[[Subject], object] = lambda subject: True
    lack: str = ""  # what to say if that is missing

    def obstacle(self, subject: Subject) -> str:
        """Why this view cannot be drawn; empty if it can."""
        if not subject.result.motifs:
            return "This run has no motifs."
        return "" if self.needs(subject) else self.lack

    def title(self, subject: Subject) -> str:
        return self.title_pattern.format(motif=subject.found.id)

    @property
    def is_of_one_motif(self) -> bool:
        return "{motif}" in self.title_pattern


def _rows_size(count: int, pitch: float = 1.3, rest: float = 1.5) -> Size:
    return Size(_PAGE, round(min(max(rest + pitch * count, SMALLEST.height), _PAGE_HEIGHT), 1))


def _tracks_size(subject: Subject, rest: float) -> Size:
    count = len(subject.result.sequences)
    return _rows_size(min(count, 40), 0.65 if count <= 15 else 0.36, rest)


def _logo_size(subject: Subject) -> Size:
    return Size(round(min(max(2 + 0.6 * subject.found.motif.width, 6), _PAGE), 1), 4.5)


_ALL = (
    View("logo", "Logo", "{motif}", logo_rows.draw_one_logo, _logo_size),
    View(
        "motifs",
        "Logos of all motifs",
        "Motifs",
        logo_rows.draw_motif_list,
        lambda subject: _rows_size(len(subject.result.motifs), rest=1.1),
    ),
    View("tracks", "Site tracks", "Sites of {motif}", tracks.draw_tracks, lambda s: _tracks_size(s, 2.4)),
    View(
        "all_tracks",
        "Site tracks of all motifs",
        "Sites of each motif",
        tracks.draw_all_tracks,
        lambda subject: _tracks_size(subject, 3.4),
    ),
    View("roc", "ROC curve", "ROC curve of {motif}", plots.draw_roc, lambda _: Size(_COLUMN, 10)),
    View(
        "all_rocs",
        "ROC curves of all motifs",
        "ROC curves",
        plots.draw_all_rocs,
        lambda _: Size(_COLUMN, 10.5),
    ),
    View(
        "positions",
        "Site positions",
        "Positions of {motif} sites",
        plots.draw_positions,
        lambda _: Size(_PAGE, 7),
        lambda subject: len(subject.found.sites_anywhere),
        "This motif has no sites.",
    ),
    View(
        "spacers",
        "Spacer lengths",
        "Spacer lengths of {motif}",
        plots.draw_spacers,
        lambda _: Size(_COLUMN, 6),
        lambda subject: subject.found.motif.spacers and len(subject.found.sites),
        "This motif has no sites with a variable spacer.",
    ),
    View(
        "matches",
        "Best matches",
        "Known motifs most like {motif}",
        logo_rows.draw_matches,
        lambda subject: _rows_size(1 + min(len(subject.found.matches), logo_rows.MOST_MATCHES)),
        lambda subject: subject.found.matches,
        "This motif was not compared with known ones.",
    ),
    View(
        "proposals",
        "Ensemble: aligned logos",
        "Proposals behind {motif}",
        logo_rows.draw_proposals,
        lambda subject: _rows_size(1 + len(subject.found.cluster), 1.1),
        lambda subject: subject.result.ensemble and subject.found.cluster,
        "No ensemble merged proposals into this motif.",
    ),
    View(
        "heat_map",
        "Ensemble: heat map",
        "Proposals compared",
        plots.draw_heat_map,
        lambda _: Size(12, 10.5),
        lambda subject: subject.result.ensemble and subject.result.ensemble.proposals,
        "This run has no proposals from an ensemble.",
    ),
)
VIEWS = {view.name: view for view in _ALL}


def render_view(
    view: View,
    subject: Subject,
    file_format: str,
    size: Size | None = None,
    title: str | None = None,
    dots_per_inch: float = DOTS_PER_INCH,
) -> bytes:
    """A file of exactly this size. Without a size or a title, the view's own."""
    if obstacle := view.obstacle(subject):
        raise InputError(f"{obstacle} Choose another view.")
    chosen = size or view.natural_size(subject)
    if not all(low <= side <= high for low, side, high in zip(SMALLEST, chosen, LARGEST, strict=True)):
        raise InputError("A figure can be from {:g} × {:g} to {:g} × {:g} cm.".format(*SMALLEST, *LARGEST))

    def draw() -> Figure:
        canvas = Canvas(chosen)
        canvas.heading(view.title(subject) if title is None else title)
        view.draw(canvas, subject)
        return canvas.figure

    return figure_file(draw, file_format, dots_per_inch)
