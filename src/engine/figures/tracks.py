"""Each sequence as a line, with its sites above or below by strand."""

from collections.abc import Sequence

import numpy as np

from ..core.result import FoundMotif
from ..core.sequences import SequenceSet
from .canvas import FAINT, SERIES, TEXT_SIZE, Canvas, text_width
from .subject import Subject
from .wording import position_label

_LEAST_ROW, _TALLEST_ROW = 8, 26  # points
_AXIS_ROOM = 26
_THINNEST_SITE = 1.2
_MOST_VECTOR_SITES = 20_000


def draw_tracks(canvas: Canvas, subject: Subject) -> None:
    sequences, found = subject.result.sequences, subject.found
    canvas.caption(f"{found.sites.summary(len(sequences))}{_range_note(found)}. {_strand_note(subject)}")
    _draw(canvas, sequences, [found])


def draw_all_tracks(canvas: Canvas, subject: Subject) -> None:
    sequences, motifs = subject.result.sequences, subject.result.motifs
    shown = motifs[: len(SERIES)]
    limit = f"First {len(shown)} of {len(motifs)} motifs. " if len(shown) < len(motifs) else ""
    canvas.caption(limit + _strand_note(subject))
    labels = (f"{found.id}: {found.sites.summary(len(sequences))}{_range_note(found)}" for found in shown)
    canvas.key(list(zip(labels, SERIES, strict=False)))
    _draw(canvas, sequences, shown)


def _range_note(found: FoundMotif) -> str:
    limits = found.position_range
    return f", kept from {limits[0]:,.0f} to {limits[1]:,.0f}".replace("-", "−") if limits else ""


def _strand_note(subject: Subject) -> str:
    return "Above the line: + strand. Below: − strand." if subject.result.settings.both_strands else ""


def _draw(canvas: Canvas, sequences: SequenceSet, motifs: Sequence[FoundMotif]) -> None:
    from matplotlib.collections import PolyCollection
    from matplotlib.ticker import FuncFormatter, MaxNLocator

    count = canvas.rows_that_fit(len(sequences), _LEAST_ROW, "sequences", _AXIS_ROOM)
    pitch = min((canvas.height - _AXIS_ROOM) / count, _TALLEST_ROW)
    size = float(np.clip(pitch - 2, 6, TEXT_SIZE))
    names = sequences.ids[:count]
    label_width = min(max(text_width(name, size) for name in names), 0.3 * canvas.width)
    for row, name in enumerate(names):
        y = canvas.top + (row + 0.5) * pitch
        canvas.text(canvas.left + label_width, y, name, label_width, align="right", size=size)
    width = canvas.width - label_width - 16
    axes = canvas.axes(canvas.left + label_width + 6, canvas.top, width, count * pitch + 2)
    starts = -sequences.anchor_indices[:count]
    ends = starts + sequences.lengths[:count]
    span = max(int(ends.max() - starts.min()), 1)
    axes.hlines(np.arange(count) + 0.5, starts, ends, color=FAINT, linewidth=0.9, zorder=0)
    for found, colour in reversed(list(zip(motifs, SERIES, strict=False))):  # the best on top
        sites = found.sites.take(found.sites.sequence < count)
        centre = (sites.start + sites.end) / 2 + starts[sites.sequence]
        half = np.maximum(sites.end - sites.start, _THINNEST_SITE * span / width) / 2
        line = sites.sequence + 0.5
        edge = line - min(0.36, 7 / pitch) * sites.strand
        corners = [[centre - half, line], [centre + half, line], [centre + half, edge], [centre - half, edge]]
        boxes = PolyCollection(list(np.transpose(corners, (2, 0, 1))), facecolors=colour, linewidths=0)
        boxes.set_rasterized(len(sites) > _MOST_VECTOR_SITES)
        axes.add_collection(boxes, autolim=False)
    axes.set(xlim=(starts.min(), starts.min() + span), ylim=(count + 2 / pitch, 0), yticks=[])
    axes.set_xlabel(position_label(sequences))
    axes.xaxis.set_major_locator(MaxNLocator(max(2, int(width / 45)), integer=True, steps=[1, 2, 5, 10]))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{round(value):,}".replace("-", "−")))
    axes.spines["left"].set_visible(False)
