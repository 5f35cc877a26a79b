"""Shows where the keyboard is. Styled widgets and plots give little or no sign of it themselves."""

from PySide6.QtCore import QEvent, QObject, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QCheckBox, QLineEdit, QRadioButton, QTabBar, QWidget

_SELF_MARKING = (QCheckBox, QRadioButton, QTabBar, QLineEdit)  # a ring would cross their text


def mark_focus(left: QWidget | None, entered: QWidget | None) -> None:
    """For `QApplication.focusChanged`. Someone who only uses the mouse never sees a ring."""
    if entered is None or isinstance(entered, _SELF_MARKING) or QApplication.activePopupWidget():
        return
    has_tabbed = entered.window().testAttribute(Qt.WidgetAttribute.WA_KeyboardFocusChange)
    # Qt forgets the Tab key when the program moves the focus, so a ring is handed on.
    had_ring = left is not None and any(isinstance(child, FocusRing) for child in left.children())
    if (has_tabbed or had_ring) and not QApplication.mouseButtons():
        FocusRing(entered).show()


class FocusRing(QWidget):
    """Lies over a widget until that loses the focus."""

    def __init__(self, focused: QWidget) -> None:
        super().__init__(focused)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setGeometry(focused.rect())
        focused.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.setGeometry(watched.rect())
        elif event.type() == QEvent.Type.FocusOut:
            self.hide()
            self.deleteLater()
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        palette = QApplication.palette()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            # The inner line sets the ring off from a button of the same colour.
            for brush, width, inset in ((palette.base(), 1.5, 2.5), (palette.link(), 2, 1)):
                painter.setPen(QPen(brush, width))
                painter.drawRoundedRect(QRectF(self.rect()).adjusted(inset, inset, -inset, -inset), 4, 4)
