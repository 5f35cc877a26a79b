"""The dialogs that rename something, and trim a motif."""

from collections.abc import Callable

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QIcon, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from ....engine import editing
from ....engine.figures.logo import Logo
from ....engine.runtime.errors import InputError
from ...widgets.labels import plain_label
from ...widgets.theme import colours
from ..logo.view import LogoCanvas

_Button = QDialogButtonBox.StandardButton


class _EditDialog(QDialog):
    def __init__(self, parent: QWidget, verb: str, noun: str = "motif") -> None:
        super().__init__(parent)
        self.setWindowTitle(f"{verb} {noun}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.hint = plain_label(muted=True)
        buttons = QDialogButtonBox(_Button.Ok | _Button.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        for button in buttons.buttons():
            button.setIcon(QIcon())
        self.ok_button = buttons.button(_Button.Ok)
        self.ok_button.setText(verb)
        self.ok_button.setDefault(True)
        self._column = QVBoxLayout(self)
        self._column.setSpacing(10)
        self._column.addWidget(self.hint)
        self._column.addWidget(buttons)


class RenameDialog(_EditDialog):
    def __init__(
        self, parent: QWidget, noun: str, name: str, explain: Callable[[str], str] = lambda _: ""
    ) -> None:
        """`explain` gives the hint for a name, or raises `InputError` to refuse it."""
        super().__init__(parent, "Rename", noun)
        self._first, self._explain = name, explain
        self.name = QLineEdit(name, maxLength=max(80, len(name)))
        self.name.setAccessibleName("Name")
        self.name.setMinimumWidth(400)
        self.name.selectAll()
        self._column.insertWidget(0, self.name)
        self.name.setFocus()
        self.name.textChanged.connect(self._check)
        self.ok_button.setEnabled(False)

    @property
    def text(self) -> str:
        return " ".join(self.name.text().split())

    def _check(self) -> None:
        try:
            self.hint.setText(self._explain(self.text))
        except InputError as error:
            self.hint.setText(str(error))
            self.ok_button.setEnabled(False)
        else:
            self.ok_button.setEnabled(self.text not in ("", self._first))


class _TrimCanvas(LogoCanvas):
    """Fades the columns that would go. A click or a drag moves the nearer end."""

    def __init__(self, first: QSpinBox, last: QSpinBox) -> None:
        super().__init__()
        self._first, self._last = first, last
        self.setMinimumSize(620, 190)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        area, veil = self.logo_area(), QColor(colours().window)
        step = area.width() / self._last.maximum()
        veil.setAlpha(215)
        with QPainter(self) as painter:
            kept = QRectF(area)
            kept.setLeft(area.left() + (self._first.value() - 1) * step)
            kept.setRight(area.left() + self._last.value() * step)
            painter.fillRect(QRectF(area.topLeft(), kept.bottomLeft()), veil)
            painter.fillRect(QRectF(kept.topRight(), area.bottomRight()), veil)
            painter.setPen(QColor(colours().accent))
            painter.drawRect(kept)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        area = self.logo_area()
        column = 1 + int((event.position().x() - area.left()) / area.width() * self._last.maximum())
        min(self._first, self._last, key=lambda end: abs(end.value() - column)).setValue(column)


class TrimDialog(_EditDialog):
    def __init__(self, parent: QWidget, logo: Logo) -> None:
        super().__init__(parent, "Trim")
        self.first = QSpinBox(minimum=1, maximum=logo.width)
        self.last = QSpinBox(minimum=1, maximum=logo.width)
        self.last.setValue(logo.width)
        self.canvas = _TrimCanvas(self.first, self.last)
        self.canvas.set_logo(logo)
        row = QHBoxLayout()
        for text, name, end in (
            ("Keep columns", "First column", self.first),
            ("to", "Last column", self.last),
        ):
            end.setAccessibleName(name)
            end.valueChanged.connect(self._check)
            row.addWidget(plain_label(text, wrap=False))
            row.addWidget(end)
        row.addStretch()
        self._column.insertWidget(0, self.canvas, 1)
        self._column.insertLayout(1, row)
        self.setTabOrder(self.first, self.last)
        self.first.setFocus()
        self._check()

    def _check(self) -> None:
        kept = self.last.value() - self.first.value() + 1
        self.ok_button.setEnabled(editing.NARROWEST <= kept < self.last.maximum())
        self.hint.setText(
            f"Keep at least {editing.NARROWEST} columns."
            if kept < editing.NARROWEST
            else "Click the logo to move the nearer end. The sites are found afresh; the verdict stays."
        )
        self.canvas.update()
