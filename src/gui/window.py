"""The main window: puts the panels and views together and connects them."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMainWindow, QSplitter, QStackedWidget, QVBoxLayout, QWidget

from ..engine.core.errors import InputError
from . import preferences
from .exports import Exporter
from .file_dialogs import ask_for_known_sites, ask_for_sequences
from .jobs import JobRunner
from .menus import Menus
from .panels.banner import Banner
from .panels.sidebar import Sidebar
from .panels.status import StatusBar
from .panels.welcome import Welcome
from .session import Session, holds_input
from .state import State
from .theme import apply_appearance
from .views.results import ResultsView


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self._follow_appearance()
        self.state = State(self)
        self.jobs = JobRunner(self)
        self.session = Session(self.state, self.jobs, self)
        self.exporter = Exporter(self.state, self.jobs, self)
        self.banner = Banner()
        self.welcome = Welcome()
        self.sidebar = Sidebar(self.state, self.jobs)
        self.results = ResultsView(self.state, self.jobs)
        self.status = StatusBar(self.jobs)
        self.menus = Menus(self)
        self._arrange()
        self._connect_parts()
        self._restore_layout()
        self.setWindowTitle("MotifLoom")
        self.setAcceptDrops(True)
        self.welcome.open_button.setFocus()

    def ask_for_files(self) -> None:
        ask_for_sequences(self, "Open sequences", self.session.open_files)

    def ask_for_known_sites(self) -> None:
        ask_for_known_sites(self, self.session.open_known_sites)

    def paste(self) -> None:
        self.session.open_transfer(QApplication.clipboard().mimeData(), "pasted")

    def find_motifs(self) -> None:
        try:
            self.session.find_motifs(self.sidebar.search.settings())
        except InputError as error:
            self.banner.show_error(error)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if holds_input(event.mimeData()):
            _accept_as_copy(event)

    def dropEvent(self, event: QDropEvent) -> None:
        self.session.open_transfer(event.mimeData(), "dropped")
        _accept_as_copy(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.jobs.abandon()
        preferences.set_layout("window", self.saveGeometry())
        if self.state.dataset:  # until then the splitters have not been laid out
            for splitter in self._splitters():
                preferences.set_layout(splitter.objectName(), splitter.saveState())
        super().closeEvent(event)

    def _arrange(self) -> None:
        self._workspace = QSplitter(childrenCollapsible=False, handleWidth=1)
        self._workspace.setObjectName("workspace")
        self._workspace.addWidget(self.sidebar)
        self._workspace.addWidget(self.results)
        self._workspace.setStretchFactor(1, 1)
        self._workspace.setSizes([290, 1000])
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        self._pages.addWidget(self._workspace)
        centre = QWidget()
        column = QVBoxLayout(centre)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(self.banner)
        column.addWidget(self._pages, 1)
        self.setCentralWidget(centre)
        self.setStatusBar(self.status)

    def _connect_parts(self) -> None:
        self.welcome.open_button.clicked.connect(self.ask_for_files)
        self.welcome.paste_button.clicked.connect(self.paste)
        self.welcome.example_chosen.connect(self.session.open_example)
        self.sidebar.find_button.clicked.connect(self.find_motifs)
        self.results.known.load_button.clicked.connect(self.ask_for_known_sites)
        self.status.cancel_button.clicked.connect(self.session.cancel)
        self.session.failed.connect(self.banner.show_error)
        self.session.files_opened.connect(preferences.add_recent_files)
        for source in (self.session, self.exporter):
            source.began.connect(self.banner.hide)
            source.announced.connect(self.status.announce)
        self.state.dataset_changed.connect(self._show_workspace)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_appearance)

    def _restore_layout(self) -> None:
        if not self.restoreGeometry(preferences.layout("window")):
            room = self.screen().availableSize()
            self.resize(min(1400, room.width() - 40), min(900, room.height() - 60))
        for splitter in self._splitters():
            splitter.restoreState(preferences.layout(splitter.objectName()))

    def _splitters(self) -> list[QSplitter]:
        return list(self._pages.findChildren(QSplitter))

    def _show_workspace(self) -> None:
        assert self.state.dataset
        self.setWindowTitle(f"{self.state.dataset.title} – MotifLoom")
        self._pages.setCurrentWidget(self._workspace)
        if self.state.run is None:
            self.sidebar.find_button.setFocus()

    def _follow_appearance(self) -> None:
        apply_appearance(preferences.choice("appearance", "system"))


def _accept_as_copy(event: QDropEvent) -> None:
    """Accepting a proposed move would make the other program delete its text."""
    event.setDropAction(Qt.DropAction.CopyAction)
    event.accept()
