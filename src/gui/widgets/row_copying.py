"""Copies a table's selected rows, under their headings, for a spreadsheet."""

import html
import re
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QMimeData, QModelIndex, QObject, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableView, QToolTip, QTreeView

from ...engine.formats.files import spreadsheet_text

MOST_ROWS = 50_000
WHOLE_TEXT = Qt.ItemDataRole.UserRole  # a model's role for a cell that it shows shortened
_AS_TEXT = " style='mso-number-format:\"\\@\"' sdnum='1033;0;@'"
_NUMBER = re.compile(r"[−-]?\d[\d,]*(\.\d+)?(e[-+]\d+)?%?")


class RowCopier(QObject):
    """Takes Ctrl+C while the table has the keyboard. The columns in `names` stay text, whatever they look like."""

    def __init__(
        self, view: QTableView | QTreeView, header: QHeaderView, names: Sequence[int] = (0,)
    ) -> None:
        super().__init__(view)
        self._view, self._header, self.names = view, header, names
        self.action = QAction("&Copy rows", view)
        self.action.triggered.connect(self.copy)
        view.setSelectionMode(QTableView.SelectionMode.ExtendedSelection)
        view.addAction(self.action)
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not (isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Copy)):
            return False
        if event.type() == QEvent.Type.KeyPress:
            self.copy()
        event.accept()
        return True

    def copy(self) -> None:
        model, header = self._view.model(), self._header
        selection = self._view.selectionModel().selection()
        spans = [selection.at(place) for place in range(selection.count())]
        if sum(span.height() for span in spans) > MOST_ROWS:
            text = f"Up to {MOST_ROWS:,} rows can be copied. Export the table for more."
            QToolTip.showText(self._view.mapToGlobal(self._view.rect().center()), text, self._view)
            return
        firsts = {
            model.index(row, 0, span.parent())
            for span in spans
            for row in range(span.top(), span.bottom() + 1)
        }
        if not firsts:
            return
        columns = [
            each
            for each in map(header.logicalIndex, range(header.count()))
            if not header.isSectionHidden(each)
        ]
        rows = [[model.headerData(column, Qt.Orientation.Horizontal) for column in columns]]
        rows += [
            [_text(first.siblingAtColumn(column)) for column in columns]
            for first in sorted(firsts, key=_place)
        ]
        copy_table(
            [[" ".join(str(cell or "").split()) for cell in row] for row in rows],
            [c in self.names for c in columns],
        )


def copy_table(rows: Sequence[Sequence[str]], is_name: Sequence[bool]) -> None:
    """As HTML too, in which Excel and LibreOffice can be told not to make a date of SEPT2."""
    lines, markup = [], []
    for row in rows:
        numbers = [not name and _NUMBER.fullmatch(cell) for cell, name in zip(row, is_name, strict=True)]
        cells = [
            (cell.replace("−", "-").replace(",", "") if number else cell, number)
            for cell, number in zip(row, numbers, strict=True)
        ]
        lines.append(
            "\t".join(cell if number or cell in "+-" else spreadsheet_text(cell) for cell, number in cells)
        )
        markup.append(
            "".join(f"<td{'' if number else _AS_TEXT}>{html.escape(cell)}</td>" for cell, number in cells)
        )
    transfer = QMimeData()
    transfer.setText("\n".join(lines) + "\n")
    # Character references survive whichever encoding the spreadsheet assumes.
    table = "".join(f"<tr>{row}</tr>" for row in markup).encode("ascii", "xmlcharrefreplace").decode()
    transfer.setHtml(f"<html><body><table>{table}</table></body></html>")
    QApplication.clipboard().setMimeData(transfer)


def _text(cell: QModelIndex) -> object:
    return cell.data(WHOLE_TEXT) or cell.data()


def _place(index: QModelIndex) -> tuple[int, ...]:
    return (*_place(index.parent()), index.row()) if index.isValid() else ()
