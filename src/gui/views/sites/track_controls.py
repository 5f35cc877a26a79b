"""The controls over the tracks: search, order, alignment and the motifs on show."""

import html
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QColor, QIcon, QKeySequence, QPixmap
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QMenu,
    QPushButton,
    QWidget,
)

from ...state import State
from ...widgets.labels import plain_menu_text
from ..shared.motif_names import given_name, motif_colour, motif_title
from .track_order import Order
from .tracks import Tracks

_LONGEST_LEGEND = 6


class TrackControls(QWidget):
    def __init__(self, state: State, tracks: Tracks) -> None:
        super().__init__()
        self._state, self._tracks = state, tracks
        self.search = QLineEdit(placeholderText="Find a sequence", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a sequence by name")
        self.search.setProperty("role", "field")
        self.search.setFixedWidth(160)
        self.order = QComboBox()
        self.order.setAccessibleName("Order of the sequences")
        self.order.addItems([order.value for order in Order])
        self.align = QCheckBox("Align on site")
        self.align.setToolTip("Centre each sequence on its best site. Sequences without a site are left out.")
        self.motif_menu = QMenu("&Motifs on the tracks", self)
        self.motif_button = QPushButton("Motifs")
        self.motif_button.setToolTip("Show other motifs' sites beside those of the selected one.")
        self.motif_button.setMenu(self.motif_menu)
        self.legend = QLabel(textFormat=Qt.TextFormat.RichText)
        self.find_action = QAction("&Find a sequence", self)
        self.find_action.setShortcut(QKeySequence.StandardKey.Find)
        self.align_action = QAction("Align tracks on the best &site", self, checkable=True)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        for control in (self.search, self.order, self.motif_button, self.align):
            row.addWidget(control)
        self.search.textChanged.connect(self._rearrange)
        self.order.currentIndexChanged.connect(self._rearrange)
        self.align.toggled.connect(self._rearrange)
        self.align.toggled.connect(self.align_action.setChecked)
        self.align_action.toggled.connect(self.align.setChecked)
        self.motif_menu.aboutToShow.connect(self._list_motifs)
        state.dataset_changed.connect(self.search.clear)
        tracks.arranged.connect(self._follow)
        tracks.rows_fitted.connect(self._follow)
        self._follow()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self._follow()  # the legend's colours are in its text
        super().changeEvent(event)

    def _rearrange(self) -> None:
        self._tracks.rearrange(self.search.text(), Order(self.order.currentText()), self.align.isChecked())

    def _follow(self) -> None:
        run, has_motif = self._state.run, self._state.motif is not None
        motifs = run.result.motifs if run else ()
        for control in (self.search, self.order, self.find_action):
            control.setEnabled(self._state.sequences is not None)
        self.align.setEnabled(has_motif)
        self.align_action.setEnabled(has_motif)
        self.motif_button.setEnabled(len(motifs) > 1)
        self.motif_menu.menuAction().setEnabled(len(motifs) > 1)
        if self._tracks.shows_overview:
            self.motif_button.setEnabled(False)  # it shows the selected motif alone
            self.legend.setText(self._tracks.overview.legend())
            return
        shown = [index for index in range(len(motifs)) if self._tracks.is_shown(index)]
        entries = [
            f"<span style='color: {motif_colour(index)}'>■</span> "
            + html.escape(given_name(motifs[index])[:12] or f"Motif {index + 1}")
            for index in shown[:_LONGEST_LEGEND]
        ]
        more = " …" if len(shown) > _LONGEST_LEGEND else ""
        self.legend.setText(" &nbsp; ".join(entries) + more if len(shown) > 1 else "")

    def _list_motifs(self) -> None:
        self.motif_menu.clear()
        motifs = self._state.run.result.motifs if self._state.run else ()
        for text, is_shown in (("Show all", True), ("Show only the selected motif", False)):
            show = partial(self._tracks.show_motifs, range(len(motifs)), is_shown)
            self.motif_menu.addAction(text).triggered.connect(lambda _=False, show=show: show())
        self.motif_menu.addSeparator()
        for index, found in enumerate(motifs):
            is_shown = self._tracks.is_shown(index)
            swatch = QPixmap(12, 12)
            swatch.fill(QColor(motif_colour(index)))
            icon = QIcon(swatch)
            icon.addPixmap(swatch, QIcon.Mode.Disabled)
            # The icon takes the tick's place, so the tick is spelled out.
            text = plain_menu_text(motif_title(found, index)) + ("\t✓" if is_shown else "")
            action = self.motif_menu.addAction(icon, text)
            action.setCheckable(True)
            action.setChecked(is_shown)
            action.setEnabled(index != self._state.motif_index)
            action.toggled.connect(partial(self._tracks.show_motifs, [index]))
