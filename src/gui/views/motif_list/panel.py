"""The list of motifs, under a filter when it is long."""

from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QVBoxLayout, QWidget

from ...state import State
from .table import MotifList

_LONG_FROM = 16  # motifs


class MotifPanel(QWidget):
    def __init__(self, state: State, motifs: MotifList) -> None:
        super().__init__()
        self._state, self._motifs = state, motifs
        self.filter = QLineEdit(placeholderText="Filter by name or consensus", clearButtonEnabled=True)
        self.filter.setAccessibleName("Filter the motifs")
        self.with_sites = QCheckBox("Only with sites")
        self._controls = QWidget()
        row, column = QHBoxLayout(self._controls), QVBoxLayout(self)
        row.setContentsMargins(8, 4, 14, 4)
        row.addWidget(self.filter)
        row.addWidget(self.with_sites)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self._controls)
        column.addWidget(motifs, 1)
        for signal in (self.filter.textChanged, self.with_sites.toggled, state.run_changed):
            signal.connect(self._narrow)

    def _narrow(self) -> None:
        run = self._state.run
        is_long = run is not None and len(run.result.motifs) >= _LONG_FROM
        self._controls.setVisible(is_long)
        self._motifs.narrow(self.filter.text() * is_long, is_long and self.with_sites.isChecked())
