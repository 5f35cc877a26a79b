"""The ROC or precision-recall curves, with a handle that slides along the selected motif's."""

from collections.abc import Mapping

import numpy as np
import pyqtgraph
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPen

from ....engine.assess.roc import Curve
from ....engine.core.result import Result
from ....engine.runtime.arrays import Floats
from ...widgets.still_plot import StillPlot, line_pen
from ...widgets.theme import colours
from ..shared.motif_colours import motif_colour

_GRIP_PIXELS = 14
_KEY_STEPS: dict[int, int] = {Qt.Key.Key_Left: 1, Qt.Key.Key_Down: 1, Qt.Key.Key_Right: -1, Qt.Key.Key_Up: -1}


def curve_pen(result: Result, index: int, width: float) -> QPen:
    return line_pen(motif_colour(result, index), width, Qt.PenStyle.SolidLine)


class RocPlot(StillPlot):
    dragged = Signal(float)  # the threshold under the pointer
    released = Signal()
    stepped = Signal(int)
    recoloured = Signal()

    def __init__(self) -> None:
        super().__init__("Curves. The arrow keys move the threshold.")
        self.curves: Mapping[int, Curve] = {}
        self._result: Result | None = None
        self.shows_precision = False
        self._selected: int | None = None
        self._is_dragging = False
        self._lines: list[pyqtgraph.PlotCurveItem] = []
        self.handle = pyqtgraph.ScatterPlotItem(size=14)
        self.handle.setZValue(2)
        for side in ("left", "bottom"):
            self.getPlotItem().getAxis(side).setTicks([[(tick / 5, f"{tick / 5:g}") for tick in range(6)]])
        self.box.setRange(xRange=(0, 1), yRange=(0, 1), padding=0.03)
        self.box.addItem(self.handle)
        self.draw()

    def set_curves(
        self, result: Result, curves: Mapping[int, Curve], selected: int | None, shows_precision: bool
    ) -> None:
        """`curves` is by motif index."""
        self._result = result
        self.curves, self._selected, self.shows_precision = curves, selected, shows_precision
        self.draw()

    def show_threshold(self, threshold: float | None) -> None:
        """Without a threshold there is no handle."""
        curve = self._selected_curve
        self.handle.setVisible(curve is not None and threshold is not None)
        if curve and threshold is not None:
            across, up = self._points(curve)
            point = curve.point_at(threshold)
            self.handle.setData([across[point]], [up[point]])

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_dragging = event.button() == Qt.MouseButton.LeftButton and self._grips(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_dragging and (curve := self._selected_curve):
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            across, up = self._points(curve)
            place = self.place_of(event.position())
            distances = np.hypot(
                (across - place.x()) * self.box.width(), (up - place.y()) * self.box.height()
            )
            self.dragged.emit(float(curve.thresholds[np.argmin(distances)]))
        elif self._grips(event.position()):
            self.viewport().setCursor(Qt.CursorShape.OpenHandCursor)
        else:
            self.viewport().unsetCursor()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self.viewport().unsetCursor()
        if self._is_dragging:
            self._is_dragging = False
            self.released.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _KEY_STEPS and self.handle.isVisible():
            self.stepped.emit(_KEY_STEPS[event.key()])
        else:
            event.ignore()

    def recolour(self) -> None:
        self.draw()
        self.recoloured.emit()

    @property
    def _selected_curve(self) -> Curve | None:
        return None if self._selected is None else self.curves.get(self._selected)

    def _grips(self, pixel: QPointF) -> bool:
        if not self.handle.isVisible():
            return False
        (x,), (y,) = self.handle.getData()
        return (self.pixel_of(x, y) - pixel).manhattanLength() <= _GRIP_PIXELS

    def _points(self, curve: Curve) -> tuple[Floats, Floats]:
        if self.shows_precision:
            return curve.sensitivity, curve.precision
        return curve.false_positive_rate, curve.sensitivity

    def draw(self) -> None:
        theme = colours()
        titles = ("False-positive rate", "Sensitivity")
        if self.shows_precision:
            titles = ("Recall", "Precision")
        self.label_axes(*titles)
        for line in self._lines:
            self.box.removeItem(line)
        chance = [0.5, 0.5] if self.shows_precision else [0, 1]
        self._lines = [pyqtgraph.PlotCurveItem([0, 1], chance, pen=QColor(theme.faint), antialias=True)]
        for index in sorted(self.curves, key=lambda index: index == self._selected):
            across, up = self._points(self.curves[index])
            if self.shows_precision:  # steps, whose area is the average precision
                across, up = np.repeat(across, 2)[:-1], np.repeat(up, 2)[1:]
            assert self._result
            pen = curve_pen(self._result, index, 2.6 if index == self._selected else 1.5)
            self._lines.append(pyqtgraph.PlotCurveItem(*_corners(across, up), pen=pen, antialias=True))
        for line in self._lines:
            self.box.addItem(line, ignoreBounds=True)
        self.handle.setBrush(QColor(theme.selected_site))
        self.handle.setPen(QColor(theme.base), width=2)


def _corners(across: Floats, up: Floats) -> tuple[Floats, Floats]:
    """The points less those too close to the one before to be seen; wide lines are slow to paint."""
    cells = np.rint(np.column_stack([across, up]) * 400)
    kept = np.concatenate([[True], np.diff(cells, axis=0).any(axis=1)])
    return across[kept], up[kept]
