"""The tracks as the user handles them: mouse, wheel, keys and tooltips, linked to the selection."""

from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip

from ..credits import describe_votes
from ..labels import plain_tooltip
from ..state import State
from .track_layout import TrackLayout
from .track_plot import TrackPlot

_REACH_PIXELS = 5
_WHEEL_NOTCH = 120


class Tracks(TrackPlot):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._pressed_at: QPointF | None = None
        self._is_dragging = False
        self.setAccessibleName("Site tracks")
        state.motif_changed.connect(self._refresh)
        state.known_sites_changed.connect(self._show_known_sites)
        state.site_changed.connect(self._follow)
        state.logo_style_changed.connect(self._recolour)

    def site_at(self, pixel: QPointF) -> int | None:
        place = self.place_at(pixel)
        if place.x() < self.stretch[0]:
            return None
        return self.tracks.site_near(place.x(), place.y(), _REACH_PIXELS * self.bases_per_pixel)

    def tooltip_at(self, pixel: QPointF) -> str:
        row, sequences, sites = self.place_at(pixel).y(), self.tracks.sequences, self.tracks.sites
        if not 0 <= row < len(sequences):
            return ""
        lines = [sequences.names[int(row)]]
        if (site := self.site_at(pixel)) is not None:
            start, end, strand = int(sites.start[site]), int(sites.end[site]), int(sites.strand[site])
            lines += [
                sequences.text(int(row), start, end, strand),
                f"{start + 1:,}–{end:,} on the {'+' if strand > 0 else '−'} strand",
            ]
            if votes := self._state.votes:
                lines.append(describe_votes(votes, site))
        known, x = self.item.known, self.place_at(pixel).x()
        if (site := known.site_near(x, row, _REACH_PIXELS * self.bases_per_pixel)) is not None:
            lines.append(f"Known site at {known.sites.start[site] + 1:,}–{known.sites.end[site]:,}")
        return plain_tooltip("\n".join(lines))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed_at, self._is_dragging = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is None:
            is_on_site = self.site_at(event.position()) is not None
            self.viewport().setCursor(
                Qt.CursorShape.PointingHandCursor if is_on_site else Qt.CursorShape.ArrowCursor
            )
            return
        moved = self._pressed_at - event.position()
        if self._is_dragging or moved.manhattanLength() >= QApplication.startDragDistance():
            self._pressed_at, self._is_dragging = event.position(), True
            self.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self.pan(moved.x(), moved.y())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._pressed_at is not None and not self._is_dragging:
            self._state.select_site(self.site_at(event.position()))
        self._pressed_at = None
        self.viewport().unsetCursor()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if (site := self.site_at(event.position())) is not None:
            self._state.select_site(site)
            self.zoom_to_letters()
        elif self.shows_letters:
            self.zoom_to_fit()
        else:
            self.zoom_to_letters(self.place_at(event.position()).x())

    def wheelEvent(self, event: QWheelEvent) -> None:
        across, along = event.angleDelta().x() / _WHEEL_NOTCH, event.angleDelta().y() / _WHEEL_NOTCH
        position = self.place_at(event.position()).x()
        if position < self.stretch[0] or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.pan(0, -3 * self.row_height * (along or across))  # macOS turns Shift+wheel sideways
        elif abs(across) > abs(along):
            self.pan(-60 * across, 0)
        else:
            self.zoom(1.4**along, position)
        event.accept()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        match event.key():
            case Qt.Key.Key_Left | Qt.Key.Key_Right:
                self.pan(-80 if event.key() == Qt.Key.Key_Left else 80, 0)
            case Qt.Key.Key_Up | Qt.Key.Key_Down:
                self._step_selection(-1 if event.key() == Qt.Key.Key_Up else 1)
            case Qt.Key.Key_Plus | Qt.Key.Key_Equal:
                self.zoom(2)
            case Qt.Key.Key_Minus:
                self.zoom(0.5)
            case Qt.Key.Key_PageUp | Qt.Key.Key_PageDown | Qt.Key.Key_Home | Qt.Key.Key_End:
                self.scroll_bar.keyPressEvent(event)
            case _:
                event.ignore()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), self.tooltip_at(QPointF(event.pos())), self)
            return True
        return bool(super().viewportEvent(event))

    def _step_selection(self, step: int) -> None:
        if count := len(self.tracks.sites):
            site = self._state.site_index
            self._state.select_site(0 if site is None else min(max(site + step, 0), count - 1))

    def _refresh(self) -> None:
        found, votes = self._state.motif, self._state.votes
        self.item.vote_counts = votes.counts if votes else None
        self._show_known_sites()
        self.set_tracks(TrackLayout(self._state.sequences, found.sites if found else None))

    def _show_known_sites(self) -> None:
        known = self._state.known_sites
        self.item.known = TrackLayout(self._state.sequences, known.sites if known else None)
        self.item.update()

    def _follow(self) -> None:
        self.item.selected_site = site = self._state.site_index
        if site is not None:
            self.reveal(site)
        self.item.update()

    def _recolour(self) -> None:
        self.item.base_colours = self._state.logo_style.colours
        self.item.update()
