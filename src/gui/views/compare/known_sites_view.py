"""The Known sites tab: how well each motif's sites agree with verified ones."""

import math
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QHeaderView, QPushButton, QStackedWidget, QVBoxLayout, QWidget

from ....engine.assess.known_sites import Agreement, agreement
from ....engine.core.result import FoundMotif
from ....engine.core.wording import counted
from ...state import State
from ...widgets.labels import empty_view_label, plain_label, plain_tooltip
from ...widgets.row_table import ROOT, Column, ColumnModel, Index, RowTable
from ...widgets.theme import sequence_font

_CONSENSUS = 1
_RIGHT = Qt.AlignmentFlag.AlignRight
_HIT = "A known site is hit when a predicted site overlaps at least a quarter of it."
_NO_FILE = (
    "Load a BED file of verified sites, or drop one on the window.\n"
    "They appear on the tracks, and each motif is scored here by how well it recovers them."
)


class _AgreementModel(ColumnModel):
    columns = (
        Column("#", "The motif's rank.", _RIGHT),
        Column("Consensus", "The commonest bases, in IUPAC letters."),
        Column("Sites", "How many sites the motif has at its threshold.", _RIGHT),
        Column("nSn", "Sensitivity: the share of the known sites' bases that are predicted.", _RIGHT),
        Column("nPPV", "Precision: the share of the predicted bases that lie in known sites.", _RIGHT),
        Column("nSp", "Specificity: the share of the bases outside known sites that are not predicted.", _RIGHT),
        Column("nPC", "Performance coefficient: bases both known and predicted, over those that are either.", _RIGHT),
        Column("nCC", "Correlation of known and predicted bases: 1 is perfect, and 0 is chance.", _RIGHT),
        Column("sSn", f"Site sensitivity: the share of the known sites that are hit.\n{_HIT}", _RIGHT),
        Column("sPPV", f"Site precision: hits, over hits plus predicted sites that hit nothing.\n{_HIT}", _RIGHT),
        Column("ASP", "Average site performance: the mean of sSn and sPPV.", _RIGHT),
        Column("F1", "The harmonic mean of sSn and sPPV, which is high only if both are.", _RIGHT),
    )  # fmt: skip

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[tuple[str, ...]] = []

    def set_rows(self, rows: list[tuple[str, ...]]) -> None:
        self.beginResetModel()
        self._rows = rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.ToolTipRole:
            return plain_tooltip(self.columns[index.column()].help)
        if role == Qt.ItemDataRole.FontRole and index.column() == _CONSENSUS:
            return sequence_font()
        return self.alignment(index.column()) if role == Qt.ItemDataRole.TextAlignmentRole else None


class KnownSitesView(QWidget):
    def __init__(self, state: State) -> None:
        super().__init__()
        self._state = state
        self._agreements: dict[FoundMotif, Agreement] = {}
        self._model = _AgreementModel()
        self.table = RowTable(self._model, "Agreement with known sites", self.fontMetrics().height() + 12)
        self.caption = plain_label(muted=True)
        self.empty = empty_view_label()
        self.load_button = QPushButton("Load known sites…")
        self.remove_button = QPushButton("Remove")
        self.remove_button.setToolTip("Take the known sites off the tracks. The file is not changed.")
        self._table_or_empty = QStackedWidget()
        self._arrange()
        self.remove_button.clicked.connect(self._remove)
        self.table.selectionModel().selectionChanged.connect(self._pick)
        state.known_sites_changed.connect(self._measure_afresh)
        state.run_changed.connect(self._refresh)
        state.sites_changed.connect(self._refresh)
        state.motif_changed.connect(self._follow)
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _arrange(self) -> None:
        self._table_or_empty.addWidget(self.empty)
        self._table_or_empty.addWidget(self.table)
        header = self.table.horizontalHeader()
        header.setSectionsClickable(False)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for section in (0, _CONSENSUS):
            header.setSectionResizeMode(section, QHeaderView.ResizeMode.ResizeToContents)
        controls = QHBoxLayout()
        controls.setContentsMargins(14, 8, 14, 4)
        controls.addWidget(self.caption, 1)
        controls.addWidget(self.load_button)
        controls.addWidget(self.remove_button)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.addLayout(controls)
        column.addWidget(self._table_or_empty, 1)

    def _measure_afresh(self) -> None:
        self._agreements = {}
        self._refresh()

    def _refresh(self) -> None:
        known, run = self._state.known_sites, self._state.run
        rows: list[tuple[str, ...]] = []
        if known and run and self.isVisible():
            sequences = run.result.sequences
            self._agreements = {
                found: self._agreements.get(found) or agreement(found.sites, known.sites, sequences)
                for found in run.result.motifs
            }
            for rank, (found, measures) in enumerate(self._agreements.items(), 1):
                consensus = found.motif.to_consensus(sequences.letters)
                rows.append((str(rank), consensus, f"{len(found.sites):,}", *map(_measure_text, measures)))
        self._model.set_rows(rows)
        self.caption.clear()
        if known:
            summary = f"{counted(len(known.sites), 'known site')} in {counted(known.sites.sequence_count, 'sequence')}"
            self.caption.setText(" ".join([f"{known.source}: {summary}.", *known.notes]))
        self.remove_button.setVisible(known is not None)
        self.empty.setText("Each motif that a search finds will be scored here." if known else _NO_FILE)
        self._table_or_empty.setCurrentWidget(self.table if rows else self.empty)
        self._follow()

    def _follow(self) -> None:
        self.table.show_selected(self._state.motif_index if self._model.rowCount() else None)

    def _pick(self) -> None:
        if (row := self.table.selected_row()) is None:
            self._follow()
        else:
            self._state.select_motif(row)

    def _remove(self) -> None:
        if self._state.dataset:
            self._state.set_known_sites(self._state.dataset, None)


def _measure_text(value: float) -> str:
    return "–" if math.isnan(value) else f"{value:z.3f}".replace("-", "−")
