"""The Method list: Auto, then the other ensembles, then the single finders."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QComboBox

from ...engine.ensembles import ENSEMBLES
from ...engine.methods import METHODS
from ..widgets.labels import plain_tooltip

_RECOMMENDED = "auto"


class MethodChooser(QComboBox):
    """Each entry's data is its method's name."""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Method")
        self.setToolTip("The algorithm that looks for motifs. An ensemble runs several and combines them.")
        self._entries = QStandardItemModel(self)
        ensembles = [ensemble.name for ensemble in ENSEMBLES]
        self._add_group("", [name for name in METHODS if name == _RECOMMENDED])
        self._add_group("Ensembles", [name for name in ensembles if name != _RECOMMENDED])
        self._add_group("Single finders", [name for name in METHODS if name not in ensembles])
        self.setModel(self._entries)
        self.setMaxVisibleItems(self.count())

    def _add_group(self, title: str, names: list[str]) -> None:
        if title and names:
            heading, font = QStandardItem(title.upper()), self.font()
            font.setBold(True)
            font.setPointSizeF(0.85 * font.pointSizeF())
            heading.setFont(font)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            self._entries.appendRow(heading)
        for name in names:
            entry = QStandardItem(METHODS[name].label + (" (recommended)" if name == _RECOMMENDED else ""))
            entry.setData(name, Qt.ItemDataRole.UserRole)
            entry.setToolTip(plain_tooltip(METHODS[name].summary))
            self._entries.appendRow(entry)
