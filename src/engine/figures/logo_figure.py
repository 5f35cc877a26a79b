"""A logo as an SVG, PDF or PNG file, drawn by logomaker."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from ..formats.files import write_atomically
from .canvas import figure_file
from .logo import LETTER_FONT, LETTER_WIDTH, Logo, SpacerMark

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLUMN_INCHES = 0.3
_SPACER_COLOUR = "#555555"


def save_logo(logo: Logo, path: Path, title: str = "") -> None:
    """The format is the one that the file's extension names."""
    write_atomically(path, render_logo(logo, path.suffix.lower().lstrip("."), title))


def render_logo(logo: Logo, file_format: str, title: str = "") -> bytes:
    """Cropped to the drawing, whose width follows the motif's."""
    return figure_file(lambda: draw_logo(logo, title), file_format, crop=True)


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
    axes.tick_params("x", length=0)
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
