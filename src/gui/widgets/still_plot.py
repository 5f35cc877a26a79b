"""A plot that follows the palette, and that the mouse neither pans nor zooms."""

import pyqtgraph
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QGuiApplication, QPen, QShowEvent, QWheelEvent

from .theme import colours


def line_pen(colour: str, width: float, style: Qt.PenStyle) -> QPen:
    """As wide at any zoom. Qt counts such a width in the screen's own pixels, so it is scaled to suit."""
    pen = QPen(QColor(colour), width * QGuiApplication.primaryScreen().devicePixelRatio(), style)
    pen.setCosmetic(True)
    return pen


class StillPlot(pyqtgraph.PlotWidget):  # type: ignore[misc]
    """Subclasses override `draw`, which runs again whenever the palette changes."""

    def __init__(self, accessible_name: str, bottom_axis: pyqtgraph.AxisItem | None = None) -> None:
        super().__init__(enableMenu=False, axisItems={"bottom": bottom_axis} if bottom_axis else None)
        plot = self.getPlotItem()
        plot.hideButtons()
        plot.ctrlMenu.setParent(self, plot.ctrlMenu.windowFlags())  # pyqtgraph gives it no owner
        plot.layout.setContentsMargins(8, 6, 16, 6)
        for side in ("left", "bottom"):
            plot.getAxis(side).setStyle(tickLength=4, maxTickLevel=0)
            plot.getAxis(side).enableAutoSIPrefix(False)
        self.box = plot.getViewBox()
        self.box.setMouseEnabled(False, False)
        self.setAcceptDrops(False)  # leaves dropped files to the window
        self.setAccessibleName(accessible_name)
        self.setMinimumSize(240, 150)

    def draw(self) -> None:
        raise NotImplementedError

    def recolour(self) -> None:
        self.draw()

    def label_axes(self, bottom: str, left: str) -> None:
        theme = colours()
        self.setBackground(QColor(theme.base))
        for side, title in (("bottom", bottom), ("left", left)):
            axis = self.getPlotItem().getAxis(side)
            axis.setPen(QColor(theme.faint))
            axis.setTextPen(QColor(theme.muted))
            axis.setLabel(title, color=theme.muted)

    def pixel_of(self, x: float, y: float) -> QPointF:
        return QPointF(self.mapFromScene(self.box.mapViewToScene(QPointF(x, y))))

    def place_of(self, pixel: QPointF) -> QPointF:
        return QPointF(self.box.mapSceneToView(self.mapToScene(pixel.toPoint())))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.draw()  # the palette may have changed meanwhile

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange) and self.isVisible():
            self.recolour()
        super().changeEvent(event)
