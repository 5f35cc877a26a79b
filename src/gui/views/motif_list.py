"""The ranked motifs of a run, each with its logo."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QStyleOptionViewItem

from ...engine.core.result import Assessment, Result
from ...engine.figures.logo import Logo, LogoStyle, consensus_in
from ..credits import found_by
from ..labels import plain_tooltip
from ..state import State
from ..theme import colours, sequence_font
from .logo_painting import paint_logo
from .row_table import ROOT, Column, ColumnModel, Index, RowTable
from .verdicts import e_value_label, is_unconvincing, verdict_mark

RANK, LOGO, CONSENSUS, VERDICT, E_VALUE, SITES, FOUND_BY = range(7)
_QUIET_OPACITY = 0.45
_ROW_HEIGHT = 42
_WIDEST_LOGO_COLUMN = 19
_WIDEST_CONSENSUS = 210  # pixels; a longer one is shortened, to leave room for the logos


class MotifModel(ColumnModel):
    columns = (
        Column("#", "The rank, best first.", Qt.AlignmentFlag.AlignRight),
        Column("Logo", "The taller a letter, the more the sites agree on it."),
        Column("Consensus", "The commonest bases, in IUPAC letters. N is any base."),
        Column("Verdict", "Whether to believe the motif. Point at a verdict for the reason."),
        Column(
            "E-value",
            "How many motifs this strong the search would find by chance. Below 0.05 is Significant.",
        ),
        Column("Sites", "How many sites there are, and in how many of the sequences."),
        Column("Found by", "The finder that proposed the motif, or how many of an ensemble's members did."),
    )

    def __init__(self) -> None:
        super().__init__()
        self.logos: list[Logo] = []
        self.assessments: list[Assessment] = []
        self._rows: list[list[str]] = []
        self._credits: list[str] = []

    def set_result(self, result: Result | None, style: LogoStyle) -> None:
        self.beginResetModel()
        self.logos, self.assessments, self._rows, self._credits = [], [], [], []
        if result:
            letters = result.sequences.letters
            for rank, found in enumerate(result.motifs, 1):
                finders, credit = found_by(result, found)
                self._credits.append(credit)
                sites = found.sites.summary(len(result.sequences))
                verdict = found.assessment.verdict.value, e_value_label(found.assessment)
                self._rows.append(
                    [str(rank), "", consensus_in(found.motif, letters), *verdict, sites, finders]
                )
                self.assessments.append(found.assessment)
                self.logos.append(Logo.from_motif(found.motif, style, letters))
        self.endResetModel()

    def recount_sites(self, result: Result) -> None:
        for row, found in zip(self._rows, result.motifs, strict=True):
            row[SITES] = found.sites.summary(len(result.sequences))
        self.dataChanged.emit(self.index(0, SITES), self.index(len(self._rows) - 1, SITES))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self._rows)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            return self._rows[index.row()][index.column()]
        assessment = self.assessments[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole and index.column() in (VERDICT, E_VALUE):
            return plain_tooltip(assessment.explanation)
        if role == Qt.ItemDataRole.ToolTipRole and index.column() == FOUND_BY:
            return plain_tooltip(self._credits[index.row()])
        if role == Qt.ItemDataRole.ToolTipRole and index.column() == CONSENSUS:
            return self._rows[index.row()][CONSENSUS]
        if role == Qt.ItemDataRole.DecorationRole and index.column() == VERDICT:
            return verdict_mark(assessment.verdict)
        if role == Qt.ItemDataRole.ForegroundRole:
            return QColor(colours().muted) if is_unconvincing(assessment.verdict) else None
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
        painter.save()
        if is_unconvincing(self._motifs.assessments[index.row()].verdict):
            painter.setOpacity(_QUIET_OPACITY)
        paint_logo(painter, logos[index.row()], area)
        painter.restore()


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
        state.sites_changed.connect(self._recount)
        state.motif_changed.connect(self._follow)
        state.logo_style_changed.connect(self._restyle)

    def _refresh(self) -> None:
        run = self._state.run
        self.motifs.set_result(run.result if run else None, self._style)
        self._fit_columns()
        self._follow()

    def _recount(self) -> None:
        assert self._state.run
        self.motifs.recount_sites(self._state.run.result)
        self._fit_columns()

    def _fit_columns(self) -> None:
        for column in (RANK, CONSENSUS, VERDICT, E_VALUE, SITES, FOUND_BY):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, self.columnWidth(column) + (4 if column == RANK else 14))
        self.setColumnWidth(CONSENSUS, min(self.columnWidth(CONSENSUS), _WIDEST_CONSENSUS))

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
