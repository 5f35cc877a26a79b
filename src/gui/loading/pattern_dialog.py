"""Asks for IUPAC patterns to scan for."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QVBoxLayout, QWidget

from ...engine.formats.matrices import read_patterns
from ...engine.runtime.errors import InputError
from ..widgets.labels import plain_label, title_label
from ..widgets.theme import sequence_font

_HELP = (
    "Put commas between patterns. N{11} is eleven Ns.\n"
    "R = A/G    Y = C/T    S = C/G    W = A/T    K = G/T    M = A/C\n"
    "B = not A    D = not C    H = not G    V = not T    N = any base"
)


class PatternDialog(QDialog):
    chosen = Signal(object)  # the motifs

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Scan for a pattern")
        self.field = QLineEdit(placeholderText="CACGTG, CGGN{11}CCG")
        self.field.setFont(sequence_font())
        self.field.setAccessibleName("Patterns")
        self.problem = plain_label()
        self.problem.setProperty("role", "caution")
        self.problem.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox()
        buttons.addButton("Cancel", QDialogButtonBox.ButtonRole.RejectRole)
        self.scan_button = buttons.addButton("Scan", QDialogButtonBox.ButtonRole.AcceptRole)
        self.scan_button.setEnabled(False)
        column = QVBoxLayout(self)
        column.setContentsMargins(20, 18, 20, 16)
        column.setSpacing(10)
        title = title_label("Find the sites of a known pattern", 1.2)
        for widget in (title, self.field, plain_label(_HELP, muted=True), self.problem, buttons):
            column.addWidget(widget)
        self.scan_button.setDefault(True)
        self.setMinimumWidth(500)
        self.resize(500, column.totalHeightForWidth(500))
        self.field.setFocus()
        self.field.textChanged.connect(self._follow_text)
        buttons.accepted.connect(self._scan)
        buttons.rejected.connect(self.reject)

    def _follow_text(self, text: str) -> None:
        self.problem.clear()
        self.scan_button.setEnabled(bool(text.strip()))

    def _scan(self) -> None:
        try:
            motifs = read_patterns(self.field.text().strip(" ,;"))
        except InputError as error:
            self.problem.setText(str(error))
        else:
            self.accept()
            self.chosen.emit(motifs)
