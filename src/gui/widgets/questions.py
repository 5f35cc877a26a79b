"""Questions with a few answers. The event loop goes on while one is open."""

import html
from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QMessageBox, QWidget

Role = QMessageBox.ButtonRole


class Answer(NamedTuple):
    text: str
    do: Callable[[], object] = lambda: None
    role: Role = Role.AcceptRole


CANCEL = Answer("Cancel", role=Role.RejectRole)


def ask(parent: QWidget, question: str, explanation: str, answers: Sequence[Answer]) -> None:
    """Enter gives the first answer, and Escape the last."""
    box = QMessageBox(parent)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.setWindowTitle("MotifLoom")
    box.setTextFormat(Qt.TextFormat.RichText)
    box.setText(f"<p><b>{html.escape(question)}</b></p><p>{html.escape(explanation)}</p>")
    buttons = [box.addButton(answer.text, answer.role) for answer in answers]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    actions: dict[QAbstractButton, Answer] = dict(zip(buttons, answers, strict=True))
    box.finished.connect(lambda _: actions.get(box.clickedButton(), answers[-1]).do())
    box.open()
