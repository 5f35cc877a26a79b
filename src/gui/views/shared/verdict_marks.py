"""How a verdict looks: its words, with a mark whose shape and colour both tell it from the others."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap

from ....engine.core.result import Verdict
from ...widgets.theme import colours

_MARK_SIZE = 14
_OVERSAMPLING = 3


def is_unconvincing(verdict: Verdict) -> bool:
    return verdict in (Verdict.CHANCE, Verdict.COMMON, Verdict.REPEAT)


def _colour(verdict: Verdict) -> QColor:
    theme = colours()
    return QColor(
        {Verdict.SIGNIFICANT: theme.good, Verdict.SUGGESTIVE: theme.caution}.get(verdict, theme.muted)
    )


def verdict_mark(verdict: Verdict) -> QPixmap:
    """A full, half or empty disc; a common motif's holds a dot, and a repeat's is struck through."""
    mark = QPixmap(_MARK_SIZE * _OVERSAMPLING, _MARK_SIZE * _OVERSAMPLING)
    mark.setDevicePixelRatio(_OVERSAMPLING)
    mark.fill(Qt.GlobalColor.transparent)
    disc, ink = QRectF(2.5, 2.5, 9, 9), _colour(verdict)
    with QPainter(mark) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(ink, 1.4))
        painter.drawEllipse(disc)
        painter.setBrush(ink)
        if verdict is Verdict.SIGNIFICANT:
            painter.drawEllipse(disc)
        elif verdict is Verdict.SUGGESTIVE:
            painter.drawPie(disc, 90 * 16, 180 * 16)
        elif verdict is Verdict.COMMON:
            painter.drawEllipse(disc.center(), 1.2, 1.2)
        elif verdict is Verdict.REPEAT:
            painter.drawLine(QLineF(4, 10, 10, 4))
    return mark
