"""Paints a construct's features in lanes under its track."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QPolygonF
from PySide6.QtWidgets import QApplication

from ....engine.core.constructs import Feature
from ....engine.figures.tracks.features import PlacedFeature, place_features
from ...widgets.theme import colours

LANE, ABOVE_LANES = 16, 28  # pixels


def placed_features(
    features: tuple[Feature, ...], left: float, right: float, row_height: float, pixels_per_base: float
) -> list[PlacedFeature]:
    """`left` and `right` are the view's edges, in bases from the sequence's start."""
    metrics, lanes = QFontMetricsF(_font()), int((row_height - ABOVE_LANES) / LANE + 0.01)
    return place_features(
        features, left, right, lanes, lambda text: metrics.horizontalAdvance(text) / pixels_per_base
    )


def paint_features(
    painter: QPainter, placed: list[PlacedFeature], origin: QPointF, pixels_per_base: float
) -> None:
    """`origin` is the pixel of the sequence's start, at the top of its row."""
    theme = colours()
    painter.setFont(_font())
    painter.setBrush(QColor(theme.window))
    for each in placed:
        middle, strand = origin.y() + ABOVE_LANES + (each.lane + 0.5) * LANE, each.feature.strand
        left, right = (origin.x() + pixels_per_base * edge for edge in (each.start, each.end))
        tail, head = (left, max(right, left + 2))[:: strand or 1]
        neck = head - strand * min(5, right - left)
        corners = (tail, -6.5), (neck, -6.5), (head, 0), (neck, 6.5), (tail, 6.5)
        painter.setPen(QPen(QColor(theme.faint), 1))
        painter.drawPolygon(QPolygonF([QPointF(x, middle + y) for x, y in corners]))
        if each.label_start is not None:
            painter.setPen(QColor(theme.text))
            baseline = middle + painter.fontMetrics().capHeight() / 2
            painter.drawText(
                QPointF(origin.x() + pixels_per_base * each.label_start, baseline), each.feature.label
            )


def _font() -> QFont:
    font = QApplication.font()
    font.setPixelSize(11)
    return font
