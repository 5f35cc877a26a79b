"""How alike an ensemble's proposals are, pair by pair, with the selected motif's cluster outlined."""

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QLinearGradient,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
)
from PySide6.QtWidgets import QToolTip, QWidget

from ....engine.core.result import Result
from ....engine.figures.ensemble import heat_map_order
from ....engine.runtime.arrays import Integers
from ...widgets.labels import plain_tooltip
from ...widgets.theme import colour_ramp, colours
from ..shared.found_by import proposal_title

_GUTTER = 22  # holds the motifs' numbers
_LEGEND = 28


class HeatMap(QWidget):
    motif_chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.order: Integers = np.arange(0)  # the proposal in each row
        self._whole_order: Integers = self.order
        self._result: Result | None = None
        self._selected: int | None = None
        self._cells = QImage()
        self.setAccessibleName("Similarity heat map")
        self.setMinimumSize(150, 120)
        self.setMouseTracking(True)

    def show_result(self, result: Result, selected: int | None, merged_only: bool) -> None:
        assert result.ensemble
        similarity = np.nan_to_num(result.ensemble.similarity).clip(0, 1)
        clusters = [found.cluster for found in result.motifs]
        if (
            self._result is None
            or self._result.ensemble is not result.ensemble
            or self._result.numbers != result.numbers
        ):
            self._whole_order = heat_map_order(similarity, clusters)
        side = len(set().union(*clusters)) if merged_only else len(similarity)
        self.order = self._whole_order[:side]
        levels = np.rint(255 * similarity[np.ix_(self.order, self.order)]).astype(np.uint8).tobytes()
        self._cells = QImage(levels, side, side, side, QImage.Format.Format_Indexed8).copy()
        self._result, self._selected = result, selected
        self.update()

    @property
    def square(self) -> QRectF:
        side = min(self.width() - _GUTTER - 2, self.height() - _LEGEND - 2)
        return QRectF(_GUTTER, 2, side, side)

    def block(self, rows: range, columns: range) -> QRectF:
        square = self.square
        cell = square.width() / len(self.order)
        left, top = square.left() + columns.start * cell, square.top() + rows.start * cell
        return QRectF(left, top, len(columns) * cell, len(rows) * cell)

    def stretches(self, motif: int) -> list[range]:
        """The rows of a motif's cluster. They are split only if it shares proposals with a better motif."""
        assert self._result
        inside = np.isin(self.order, self._result.motifs[motif].cluster)
        edges = np.flatnonzero(np.diff(inside, prepend=False, append=False)).reshape(-1, 2)
        return [range(start, end) for start, end in edges.tolist()]

    def tooltip_at(self, pixel: QPointF) -> str:
        pair, result = self._pair_at(pixel), self._result
        if pair is None or result is None or result.ensemble is None:
            return ""
        lines = []
        for index in dict.fromkeys(pair):
            proposal, motif = result.ensemble.proposals[index], self._motif_with(index)
            fate = "not merged" if motif is None else f"in {result.names[motif]}"
            lines += [f"{proposal_title(proposal)} ({fate})"]
            lines += [f"    {proposal.motif.to_consensus(result.sequences.letters)}"]
        lines.append(f"{result.ensemble.measure}: {result.ensemble.similarity[pair]:.2f}")
        return plain_tooltip("\n".join(lines))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tooltip_at(QPointF(event.pos())), self)
            return True
        return super().event(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        is_link = self._motif_at(event.position()) is not None
        self.setCursor(Qt.CursorShape.PointingHandCursor if is_link else Qt.CursorShape.ArrowCursor)
        if QToolTip.isVisible():
            QToolTip.showText(event.globalPosition().toPoint(), self.tooltip_at(event.position()), self)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if (
            event.button() == Qt.MouseButton.LeftButton
            and (motif := self._motif_at(event.position())) is not None
        ):
            self.motif_chosen.emit(motif)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not len(self.order):
            return
        self._cells.setColorTable(colour_ramp(colours().heat, 256))
        with QPainter(self) as painter:
            is_shrunk = len(self.order) > self.square.width()  # dropping rows would hide small clusters
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, is_shrunk)
            painter.drawImage(self.square, self._cells)
            painter.setPen(QColor(colours().border))
            painter.drawRect(self.square)
            self._paint_legend(painter)
            self._paint_clusters(painter)

    def _pair_at(self, pixel: QPointF) -> tuple[int, int] | None:
        place = (pixel - self.square.topLeft()) / self.square.width()
        if not (len(self.order) and 0 <= place.x() < 1 and 0 <= place.y() < 1):
            return None
        row, column = (int(self.order[int(share * len(self.order))]) for share in (place.y(), place.x()))
        return row, column

    def _motif_with(self, *proposals: int) -> int | None:
        motifs = self._result.motifs if self._result else ()
        return next((index for index, found in enumerate(motifs) if {*proposals} <= {*found.cluster}), None)

    def _motif_at(self, pixel: QPointF) -> int | None:
        pair = self._pair_at(pixel)
        return self._motif_with(*pair) if pair else None

    def _paint_clusters(self, painter: QPainter) -> None:
        assert self._result
        theme, line = colours(), self.fontMetrics().height() - 4
        taken: list[QRectF] = []
        for motif in sorted(range(len(self._result.motifs)), key=lambda motif: motif != self._selected):
            ink = QColor(theme.selected_site if motif == self._selected else theme.muted)
            painter.setPen(ink)
            for rows in self.stretches(motif):
                block = self.block(rows, rows)
                label = QRectF(0, max(0, block.center().y() - line / 2), _GUTTER - 8, line)
                painter.fillRect(QRectF(_GUTTER - 5, block.top(), 2, max(1, block.height() - 2)), ink)
                if not any(label.intersects(other) for other in taken):
                    painter.drawText(label, Qt.AlignmentFlag.AlignCenter, str(self._result.numbers[motif]))
                    taken.append(label)
        chosen = [] if self._selected is None else self.stretches(self._selected)
        painter.setPen(QPen(QColor(theme.selected_site), 2, j=Qt.PenJoinStyle.MiterJoin))
        for rows in chosen:
            for columns in chosen:
                painter.drawRect(self.block(rows, columns).adjusted(-1, -1, 1, 1))

    def _paint_legend(self, painter: QPainter) -> None:
        theme = colours()
        strip = QRectF(self.square.left(), self.square.bottom() + 5, self.square.width(), _LEGEND - 8)
        painter.setPen(QColor(theme.muted))
        for text, side in (
            ("0 unlike", Qt.AlignmentFlag.AlignLeft),
            ("1 alike", Qt.AlignmentFlag.AlignRight),
        ):
            painter.drawText(strip, side | Qt.AlignmentFlag.AlignVCenter, text)
        inset = self.fontMetrics().horizontalAdvance("0 unlike") + 8
        bar = strip.adjusted(inset, 6, -inset + 8, -6)
        gradient = QLinearGradient(bar.topLeft(), bar.topRight())
        for index, stop in enumerate(theme.heat):
            gradient.setColorAt(index / (len(theme.heat) - 1), QColor(stop))
        painter.fillRect(bar, gradient)
