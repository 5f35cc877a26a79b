"""The ranked motifs of a run, each with its logo."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from ...engine.analysis import METHODS
from ...engine.core.result import Result
from ...engine.figures.logo import Logo, LogoStyle, consensus_in
from ..state import State
from ..theme import sequence_font
from .logo_painting import paint_logo
from .row_table import ROOT, Column, ColumnModel, Index, RowTable

RANK, LOGO, CONSENSUS, SITES, FOUND_BY = range(5)
_ROW_HEIGHT = 42
_WIDEST_LOGO_COLUMN = 19


class MotifModel(ColumnModel):
    columns = (
        Column("#", "The rank, best first.", Qt.AlignmentFlag.AlignRight),
        Column("Logo", "The taller a letter, the more the sites agree on it."),
        Column("Consensus", "The commonest bases, in IUPAC letters. N is any base."),
        Column("Sites", "How many sites there are, and in how many of the sequences."),
        Column("Found by", "The method that proposed the motif."),
    )

    def __init__(self) -> None:
        super().__init__()
        self.logos: list[Logo] = []
        self._rows: list[tuple[str, ...]] = []

    def set_result(self, result: Result | None, style: LogoStyle) -> None:
        self.beginResetModel()
        self.logos, self._rows = [], []
        if result:
            letters = result.sequences.letters
            for rank, found in enumerate(result.motifs, 1):
                finders = ", ".join(METHODS[n].label if n in METHODS else n for n in found.motif.found_by)
                sites = found.sites.summary(len(result.sequences))
                self._rows.append((str(rank), "", consensus_in(found.motif, letters), sites, finders))
                self.logos.append(Logo.from_motif(found.motif, style, letters))
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._rows[index.row()][index.column()]
        if role == Qt.ItemDataRole.FontRole and index.column() == CONSENSUS:
            return sequence_font()
        return self.alignment(index.column()) if role == Qt.ItemDataRole.TextAlignmentRole else None


class _LogoDelegate(QStyledItemDelegate):
    def __init__(self, motifs: MotifModel) -> None:
        super().__init__(motifs)
        self._motifs = motifs

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        logos = self._motifs.logos
        area = QRectF(option.rect).adjusted(9, 4, -9, -4)
        # One scale for all rows, so that the motifs' widths can be compared.
        column_width = min(_WIDEST_LOGO_COLUMN, area.width() / max(logo.width for logo in logos))
        area.setWidth(column_width * logos[index.row()].width)
        paint_logo(painter, logos[index.row()], area)


class MotifList(RowTable):
    def __init__(self, state: State) -> None:
        self.motifs = MotifModel()
        super().__init__(self.motifs, "Motifs", _ROW_HEIGHT)
        self._state = state
        self._style = LogoStyle()
        self.setItemDelegateForColumn(LOGO, _LogoDelegate(self.motifs))
        self.setVerticalScrollMode(RowTable.ScrollMode.ScrollPerPixel)
        header = self.horizontalHeader()
        header.setSectionsClickable(False)
        header.setSectionResizeMode(LOGO, QHeaderView.ResizeMode.Stretch)
        self.selectionModel().selectionChanged.connect(self._pick)
        state.run_changed.connect(self._refresh)
        state.motif_changed.connect(self._follow)
        state.logo_style_changed.connect(self._restyle)

    def _refresh(self) -> None:
        run = self._state.run
        self.motifs.set_result(run.result if run else None, self._style)
        for column in (RANK, CONSENSUS, SITES, FOUND_BY):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + (4 if column == RANK else 36))
        self._follow()

    def _restyle(self) -> None:
        # The list stays in bits and on the strand that the sites are reported for.
        style = replace(self._state.logo_style, probabilities=False, reverse_complement=False)
        if style != self._style:
            self._style = style
            self._refresh()

    def _follow(self) -> None:
        self.show_selected(self._state.motif_index)

    def _pick(self) -> None:
        if (row := self.selected_row()) is None:
            self._follow()
        else:
            self._state.select_motif(row)
