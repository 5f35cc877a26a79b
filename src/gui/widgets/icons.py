"""The application's icon, and line icons that take the colour of the text."""

from PySide6.QtCore import QPoint, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from ...engine.runtime.folders import resource_path
from .theme import colours


def application_icon() -> QIcon:
    return QIcon(str(resource_path("icons", "motifloom.svg")))


def line_icon(name: str) -> QIcon:
    return QIcon(_TintedEngine(name))


class _TintedEngine(QIconEngine):
    """Looks the colour up at each painting, so an icon follows a change of palette."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name = name
        self._drawing = QSvgRenderer(str(resource_path("icons", f"{name}.svg")))

    def clone(self) -> QIconEngine:
        return _TintedEngine(self._name)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        pixmap = QPixmap(size)
        pixmap.fill(Qt.GlobalColor.transparent)
        area = QRect(QPoint(), size)
        with QPainter(pixmap) as painter:
            self._drawing.render(painter, QRectF(area))
            painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
            painter.fillRect(area, QColor(colours().faint if mode == QIcon.Mode.Disabled else colours().text))
        return pixmap

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        painter.drawPixmap(rect, self.pixmap(rect.size() * painter.device().devicePixelRatioF(), mode, state))
