"""A motif's logo, with those of related motifs aligned underneath."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from ....engine.figures.logo import Logo
from ...widgets.labels import plain_tooltip
from ...widgets.theme import colours
from .logo_painting import paint_logo

_WIDEST_COLUMN = 22
_FIGURE_WIDTH = 84


class LogoRow(NamedTuple):
    title: str
    subtitle: str
    tooltip: str
    logo: Logo
    column: int  # where the logo starts
    figures: tuple[str, ...] = ()  # between the label and the logo; the first row's are their headings
    is_faint: bool = False


class AlignedLogos(QAbstractScrollArea):
    """The first row stays in place while the others scroll under it."""

    def __init__(self, widest_label: int = 225) -> None:
        super().__init__()
        self._widest_label = widest_label
        self.rows: Sequence[LogoRow] = ()
        self.setAccessibleName("Aligned logos")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setMinimumWidth(240)

    @property
    def row_height(self) -> int:
        return 2 * self.fontMetrics().height() + 8

    def set_rows(self, rows: Sequence[LogoRow]) -> None:
        self.rows = rows
        self.setAccessibleDescription("; ".join(f"{row.title}, {row.subtitle}" for row in rows))
        self.verticalScrollBar().setValue(0)
        self._fit_scroll_bar()
        self.viewport().update()

    def row_at(self, y: int) -> LogoRow | None:
        index = 0 if y < self.row_height else (y + self.verticalScrollBar().value()) // self.row_height
        return self.rows[index] if index < len(self.rows) else None

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_scroll_bar()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            row = self.row_at(event.pos().y())
            QToolTip.showText(event.globalPos(), plain_tooltip(row.tooltip) if row else "", self)
            return True
        return super().viewportEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.rows:
            return
        width, height, scrolled = self.viewport().width(), self.row_height, self.verticalScrollBar().value()
        texts = {text for row in self.rows for text in (row.title, row.subtitle)}
        label = min(max(map(self.fontMetrics().horizontalAdvance, texts)) + 28, self._widest_label, width / 2)
        left = label + _FIGURE_WIDTH * len(self.rows[0].figures)
        columns = max(row.column + row.logo.width for row in self.rows)
        step = min(_WIDEST_COLUMN, (width - left - 8) / columns)
        last = min(len(self.rows), (scrolled + self.viewport().height()) // height + 1)
        with QPainter(self.viewport()) as painter:
            for index in (*range(1 + scrolled // height, last), 0):
                band = QRectF(0, index * height - scrolled if index else 0, width, height)
                self._paint_band(painter, index, band, left, step)
                self._paint_label(painter, self.rows[index], band.adjusted(8, 4, label - width - 8, -4))
                painter.setPen(QColor(colours().muted if self.rows[index].is_faint else colours().text))
                for place, figure in enumerate(self.rows[index].figures):
                    cell = QRectF(label + place * _FIGURE_WIDTH, band.top(), _FIGURE_WIDTH, height)
                    painter.drawText(cell, Qt.AlignmentFlag.AlignVCenter, figure)

    def _paint_band(self, painter: QPainter, index: int, band: QRectF, left: float, step: float) -> None:
        theme, row, merged = colours(), self.rows[index], self.rows[0]
        painter.fillRect(band, QColor(theme.selection if index == 0 else theme.base))
        painter.setPen(QColor(theme.border))
        for edge in (merged.column, merged.column + merged.logo.width):
            painter.drawLine(QLineF(left + edge * step, band.top(), left + edge * step, band.bottom()))
        area = QRectF(left + row.column * step, band.top() + 4, row.logo.width * step, band.height() - 8)
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        painter.setOpacity(theme.faded if row.is_faint else 1)
        paint_logo(painter, row.logo, area)
        painter.setOpacity(1)

    def _paint_label(self, painter: QPainter, row: LogoRow, area: QRectF) -> None:
        for text, ink, side in (
            (row.title, colours().text, Qt.AlignmentFlag.AlignTop),
            (row.subtitle, colours().muted, Qt.AlignmentFlag.AlignBottom),
        ):
            painter.setPen(QColor(ink))
            shown = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, int(area.width()))
            painter.drawText(area, side, shown)

    def _fit_scroll_bar(self) -> None:
        bar, room = self.verticalScrollBar(), self.viewport().height()
        bar.setRange(0, max(0, len(self.rows) * self.row_height - room))
        bar.setPageStep(room - self.row_height)
        bar.setSingleStep(self.row_height // 2)
