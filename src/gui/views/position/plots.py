"""The three plots of the Position tab: site positions, spacer lengths, and all words."""

import numpy as np
import pyqtgraph
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPen

from ....engine.positions import WordFits
from ....engine.positions.histogram import PositionProfile
from ....engine.positions.words import SCATTER_TICKS
from ....engine.runtime.arrays import Floats, Integers
from ...widgets.still_plot import StillPlot, line_pen
from ...widgets.theme import colours
from ..shared.position_axis import PositionAxis

_LEAST_DRAG_PIXELS = 4
_GRIP_PIXELS = 12


def model_pen(model: str, width: float = 1.6) -> QPen:
    """For the three models and "control". They differ in dashes as well as in colour."""
    theme = colours()
    colour, style = {
        "uniform": (theme.muted, Qt.PenStyle.DotLine),
        "normal": (theme.curves[2], Qt.PenStyle.DashLine),
        "mixture": (theme.curves[1], Qt.PenStyle.SolidLine),
        "control": (theme.text, Qt.PenStyle.SolidLine),
    }[model]
    return line_pen(colour, 1 if model == "control" else width, style)


def _bars(
    starts: Floats, ends: Floats, bottoms: Floats | float, heights: Floats, ink: str, alpha: int
) -> pyqtgraph.BarGraphItem:
    colour = QColor(ink or colours().site)
    colour.setAlpha(alpha)
    return pyqtgraph.BarGraphItem(
        x0=starts, x1=ends, y0=bottoms, height=heights, brush=colour, pen=pyqtgraph.mkPen(None)
    )


class PositionHistogram(StillPlot):
    range_dragged = Signal(object)  # (first, last), or None for a plain click

    def __init__(self) -> None:
        super().__init__("Histogram of site positions", PositionAxis("bottom"))
        self.profile: PositionProfile | None = None
        self.by_strand = False
        self.limits: tuple[float, float] | None = None
        self.axis_title = self.ink = ""
        self._pressed_at: float | None = None
        self.draw()

    def draw(self) -> None:
        self.clear()
        profile = self.profile
        step = round(profile.edges[1] - profile.edges[0]) if profile else 1
        self.label_axes(self.axis_title, "Sites at each base" if step == 1 else f"Sites in {step:,} bases")
        if profile is None:
            return
        margin = 0.06 * step * (len(profile.edges) < 80)
        starts, ends, totals = (
            profile.edges[:-1] + margin,
            profile.edges[1:] - margin,
            profile.forward + profile.reverse,
        )
        self.addItem(
            _bars(
                starts,
                ends,
                0.0,
                profile.forward if self.by_strand else totals,
                self.ink,
                230 if self.by_strand else 150,
            )
        )
        if self.by_strand:
            self.addItem(_bars(starts, ends, profile.forward, profile.reverse, self.ink, 80))
        if profile.control is not None:
            self.addItem(
                pyqtgraph.PlotCurveItem(
                    profile.edges, profile.control, stepMode="center", pen=model_pen("control")
                )
            )
        for model, heights in profile.curves.items():
            pen = model_pen(model, 2.4 if model == profile.fit.model else 1.4)
            self.addItem(pyqtgraph.PlotCurveItem(profile.curve_positions, heights, pen=pen, antialias=True))
        if self.limits:
            shade = QColor(colours().selected_site)
            edge = QColor(shade)
            shade.setAlpha(45)
            self.addItem(pyqtgraph.LinearRegionItem(self.limits, movable=False, brush=shade, pen=edge))
        top = max(totals.max(), 0 if profile.control is None else profile.control.max())
        self.box.setRange(xRange=profile.edges[[0, -1]], yRange=(0, 1.12 * top), padding=0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.profile:
            self._pressed_at = self.place_of(event.position()).x()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None:
            self.limits = self._dragged_over(event)
            self.draw()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None:
            limits, self._pressed_at = self._dragged_over(event), None
            self.range_dragged.emit(limits)

    def _dragged_over(self, event: QMouseEvent) -> tuple[float, float] | None:
        assert self._pressed_at is not None
        if abs(self.pixel_of(self._pressed_at, 0).x() - event.position().x()) < _LEAST_DRAG_PIXELS:
            return None
        first, last = sorted((round(self._pressed_at), round(self.place_of(event.position()).x())))
        return first, last


class SpacerHistogram(StillPlot):
    def __init__(self) -> None:
        super().__init__("Histogram of spacer lengths")
        self.lengths: Integers = np.zeros((0, 0), dtype=np.int64)  # (sites, spacers)
        self.ink = ""
        self.draw()

    def draw(self) -> None:
        self.clear()
        spacers = self.lengths.shape[1]
        self.label_axes("Spacer length in bases" + " (a shade for each spacer)" * (spacers > 1), "Sites")
        if not self.lengths.size:
            return
        values = np.arange(self.lengths.min(), self.lengths.max() + 1)
        counts = (self.lengths[:, :, None] == values).sum(axis=0).astype(float)
        for spacer, heights in enumerate(counts):
            starts = values - 0.4 + 0.8 * spacer / spacers
            self.addItem(_bars(starts, starts + 0.8 / spacers, 0.0, heights, self.ink, 200 // (1 + spacer)))
        self.getPlotItem().getAxis("bottom").setTicks([[(value, str(value)) for value in values.tolist()]])
        self.box.setRange(
            xRange=(values[0] - 1.5, values[-1] + 1.5), yRange=(0, 1.12 * counts.max()), padding=0
        )


class WordScatter(StillPlot):
    """Likelihood ratios span orders of magnitude, so both axes are ln(1 + ratio)."""

    word_chosen = Signal(int)  # a row of the table

    def __init__(self) -> None:
        super().__init__("Likelihood ratios of all words. The arrow keys step through them, best first.")
        self.table: WordFits | None = None
        self.selected: int | None = None
        self.points: Floats = np.zeros((0, 2))
        self.draw()

    def set_table(self, table: WordFits | None) -> None:
        self.table, self.selected = table, None
        self.points = np.zeros((0, 2)) if table is None else table.scatter
        self.draw()

    def draw(self) -> None:
        self.clear()
        self.label_axes("Mixture over uniform (log likelihood ratio)", "Mixture over normal")
        if self.table is None or not len(self.table):
            return
        theme, is_significant = colours(), self.table.log10_p < np.log10(0.05)
        for rows, colour, size in ((~is_significant, theme.faint, 4), (is_significant, theme.site, 7)):
            self.addItem(
                pyqtgraph.ScatterPlotItem(pos=self.points[rows], size=size, brush=QColor(colour), pen=None)
            )
        if self.selected is not None:
            brush, pen = QColor(theme.selected_site), QColor(theme.base)
            self.addItem(
                pyqtgraph.ScatterPlotItem(pos=self.points[[self.selected]], size=13, brush=brush, pen=pen)
            )
        ticks = [(np.log1p(value), f"{value:,}") for value in SCATTER_TICKS]
        for side in ("left", "bottom"):
            self.getPlotItem().getAxis(side).setTicks([ticks])
        across, up = np.maximum(self.points.max(axis=0), 1)
        self.box.setRange(xRange=(0, across), yRange=(0, up), padding=0.05)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if len(self.points):
            place, (width, height) = self.place_of(event.position()), self.box.viewPixelSize()
            distances = np.hypot(
                (self.points[:, 0] - place.x()) / width, (self.points[:, 1] - place.y()) / height
            )
            if distances.min() <= _GRIP_PIXELS:
                self.word_chosen.emit(int(distances.argmin()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: 1, Qt.Key.Key_Down: 1, Qt.Key.Key_Right: -1, Qt.Key.Key_Up: -1}.get(
            Qt.Key(event.key())
        )
        if step and self.table is not None and self.selected is not None:
            order = np.argsort(self.table.log10_p, kind="stable").tolist()
            self.word_chosen.emit(order[min(max(order.index(self.selected) + step, 0), len(order) - 1)])
        else:
            event.ignore()
