"""What the windows that take drops have in common."""

from pathlib import Path

from PySide6.QtCore import QMimeData, Qt
from PySide6.QtGui import QDropEvent


def dropped_folder(transfer: QMimeData) -> Path | None:
    """The folder, if that is all that was dropped."""
    urls = transfer.urls()
    path = Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None
    return path if path and path.is_dir() else None


def accept_as_copy(event: QDropEvent) -> None:
    """Accepting a proposed move would make the other program delete its text."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
