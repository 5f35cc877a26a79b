"""Paints a logo's letters from cached outlines."""

from functools import cache

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QPen, QTransform

from ....engine.figures.logo import LETTER_FONT, LETTER_WIDTH, Logo, SpacerMark
from ...widgets.theme import colours

_THINNEST_PIXELS = 0.3


def paint_logo(painter: QPainter, logo: Logo, area: QRectF) -> None:
    """The letters and the spacer marks, without axes. The full height of `area` is `logo.top`."""
    column_width = area.width() / logo.width
    inks = [QColor(colour) for colour in logo.colours]
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for column, heights in enumerate(logo.heights * area.height() / logo.top):
        left = area.left() + (column + (1 - LETTER_WIDTH) / 2) * column_width
        top = area.bottom()
        for base in np.argsort(heights, kind="stable"):
            height = float(heights[base])
            top -= height
            if height >= _THINNEST_PIXELS:
                place = QTransform(column_width * LETTER_WIDTH, 0, 0, height, left, top)
                painter.fillPath(place.map(_outline(logo.letters[base])), inks[base])
    for spacer in logo.spacers:
        _paint_spacer(painter, spacer, area, column_width)
    painter.restore()


@cache
def _outline(letter: str) -> QPainterPath:
    """The letter, stretched to fill the unit square."""
    font = QFont([LETTER_FONT, "Verdana", "Arial"], weight=QFont.Weight.Bold)
    font.setPixelSize(200)
    path = QPainterPath()
    path.addText(0, 0, font, letter)
    box = path.boundingRect()
    if box.isEmpty():  # a system without fonts
        return path
    return QTransform.fromScale(1 / box.width(), 1 / box.height()).map(path.translated(-box.topLeft()))


def _paint_spacer(painter: QPainter, spacer: SpacerMark, area: QRectF, column_width: float) -> None:
    left, right = area.left() + spacer.start * column_width, area.left() + spacer.end * column_width
    level = area.bottom() - 0.4 * area.height()
    painter.setPen(QPen(QColor(colours().muted), 1))
    painter.drawLine(QLineF(left, level, right, level))
    for edge in (left, right):
        painter.drawLine(QLineF(edge, level - 3, edge, level + 3))
    text = f"{spacer.label} bases"
    if painter.fontMetrics().horizontalAdvance(text) > right - left:
        text = spacer.label
    above = QRectF((left + right) / 2 - 100, level - 43, 200, 40)
    painter.drawText(above, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, text)
