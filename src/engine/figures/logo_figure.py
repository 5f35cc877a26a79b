"""A logo as an SVG, PDF or PNG file, drawn by logomaker."""

from __future__ import annotations

import io
import threading
from pathlib import Path
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..formats.files import write_atomically
from .logo import LETTER_FONT, LETTER_WIDTH, Logo, SpacerMark

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

FIGURE_FORMATS = ("svg", "pdf", "png")
_DOTS_PER_INCH = 300
_COLUMN_INCHES = 0.3
_SPACER_COLOUR = "#555555"
# Without dates, the same logo gives the same file.
_METADATA = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
# matplotlib's settings belong to the whole process, so one figure borrows them at a time.
_SETTINGS_LOCK = threading.Lock()


def save_logo(logo: Logo, path: Path, title: str = "") -> None:
    """The format is the one that the file's extension names."""
    write_atomically(path, render_logo(logo, path.suffix.lower().lstrip("."), title))


def render_logo(logo: Logo, file_format: str, title: str = "") -> bytes:
    """Labels stay editable text. The logo's own letters are stretched, so they are outlines."""
    if file_format not in FIGURE_FORMATS:
        raise InputError("A logo can be saved as SVG, PDF or PNG. End the file name in .svg, .pdf or .png.")
    import matplotlib.style

    editable_text = {"svg.fonttype": "none", "svg.hashsalt": "motifloom", "pdf.fonttype": 42}
    stream = io.BytesIO()
    with _SETTINGS_LOCK, matplotlib.style.context(["default", editable_text]):
        draw_logo(logo, title).savefig(
            stream,
            format=file_format,
            dpi=_DOTS_PER_INCH,
            bbox_inches="tight",
            metadata=_METADATA[file_format],
        )
    return stream.getvalue()


def draw_logo(logo: Logo, title: str = "") -> Figure:
    import logomaker
    import pandas
    from matplotlib.colors import to_rgb
    from matplotlib.figure import Figure

    figure = Figure(figsize=(_COLUMN_INCHES * logo.width, 1.4))
    axes = figure.add_axes((0, 0, 1, 1))
    positions = range(1, logo.width + 1)
    logomaker.Logo(
        pandas.DataFrame(logo.heights, index=positions, columns=list(logo.letters)),
        ax=axes,
        color_scheme={
            letter: list(to_rgb(colour)) for letter, colour in zip(logo.letters, logo.colours, strict=True)
        },
        font_name=LETTER_FONT,
        width=LETTER_WIDTH,
        baseline_width=0,
    )
    for spacer in logo.spacers:
        _mark_spacer(axes, spacer, logo.top)
    axes.set(xlim=(0.4, logo.width + 0.6), ylim=(0, logo.top), xlabel="Position", ylabel=logo.axis_label)
    axes.set_xticks(positions)
    axes.set_yticks(logo.axis_ticks, [f"{tick:g}" for tick in logo.axis_ticks])
    axes.tick_params("x", length=0, labelsize=8)
    axes.spines[["top", "right"]].set_visible(False)
    if title:
        axes.set_title(title, loc="left", fontsize=10, parse_math=False)
    return figure


def _mark_spacer(axes: Axes, spacer: SpacerMark, top: float) -> None:
    left, right = spacer.start + 0.5, spacer.end + 0.5
    height = 0.4 * top
    axes.plot([left, right], [height, height], color=_SPACER_COLOUR, linewidth=1, marker="|")
    axes.text(
        (left + right) / 2,
        height + 0.06 * top,
        f"{spacer.label} bases" if right - left >= 3 else spacer.label,
        color=_SPACER_COLOUR,
        fontsize=9,
        horizontalalignment="center",
    )
