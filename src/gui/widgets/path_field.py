"""A field for a path, with a button that browses for it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QHBoxLayout, QLineEdit, QPushButton, QWidget


class PathField(QWidget):
    def __init__(
        self, name: str, hint: str, ask: Callable[[QWidget, str, Callable[[Path], None]], None]
    ) -> None:
        super().__init__()
        self.field = QLineEdit(placeholderText=hint)
        self.field.setProperty("role", "field")
        self.field.setAccessibleName(name.capitalize())
        self.field.setAcceptDrops(False)  # it would take a file for the text of its URL
        self.button = QPushButton("Choose…", autoDefault=False)
        self.button.setAccessibleName(f"Choose the {name}")
        self.button.clicked.connect(lambda: ask(self, f"Choose the {name}", self.set_path))
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.field, 1)
        row.addWidget(self.button)

    @property
    def path(self) -> Path | None:
        text = self.field.text().strip()
        return Path(text).absolute() if text else None

    def set_path(self, path: Path | None) -> None:
        self.field.setText(str(path or ""))
