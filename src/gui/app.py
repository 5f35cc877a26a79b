"""Starts the application, and ends the process when its window closes."""

import gc
import os
import signal
import sys
from pathlib import Path

from PySide6.QtCore import QEvent, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from .. import __version__
from .widgets.icons import application_icon
from .window import MainWindow

_PATIENCE_MS = 250


class Application(QApplication):
    file_opened = Signal(list)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):  # how macOS hands over a file that was double-clicked
            self.file_opened.emit([Path(event.file())])
            return True
        return super().event(event)


def run(paths: list[Path]) -> int:
    """Show the window with these files, or this project, open. Returns the exit status."""
    application = Application(sys.argv[:1])
    describe_application()
    window = MainWindow()
    window.show()
    application.file_opened.connect(window.loader.open_files)
    sys.excepthook = lambda _kind, error, _trace: window.banner.show_error(error)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.freeze()  # compiling sets off collections, which need not visit the window's objects
    if paths:
        window.loader.open_files(paths)
    window.recovery.start()
    QTimer.singleShot(100, window, window.searches.warm_up)
    status = application.exec()
    sys.excepthook = sys.__excepthook__
    if not window.jobs.shut_down(_PATIENCE_MS):
        # A compilation cannot be interrupted, and Qt aborts if a running thread is destroyed.
        os._exit(status)
    return status


def describe_application() -> None:
    QApplication.setApplicationName("MotifLoom")
    QApplication.setApplicationVersion(__version__)
    QApplication.setDesktopFileName("motifloom")
    QApplication.setWindowIcon(application_icon())
