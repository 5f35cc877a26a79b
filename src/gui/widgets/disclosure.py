"""A heading that shows or hides what is under it."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QToolButton, QVBoxLayout, QWidget

from .icons import line_icon


class Disclosure(QWidget):
    def __init__(self, text: str, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.button = QToolButton()
        self.button.setText(text)
        self.button.setCheckable(True)
        self.button.setObjectName("disclosure")
        self.button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.button.toggled.connect(self._show_content)
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(4)
        column.addWidget(self.button)
        column.addWidget(content)
        self._show_content(False)

    def _show_content(self, is_open: bool) -> None:
        self.button.setIcon(line_icon("expanded" if is_open else "collapsed"))
        self._content.setVisible(is_open)
