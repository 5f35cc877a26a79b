"""The menu bar and the toolbar, which share their actions."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple, Protocol

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QMessageBox, QToolBar, QToolButton

from .. import __version__
from ..engine.sources.bundled import EXAMPLES
from . import preferences
from .export.exporter import Exporter
from .jobs import JobRunner, Kind
from .loading.loader import Loader
from .project.document import ProjectDocument
from .searches import Searches
from .state import State
from .views.results import ResultsView
from .widgets.grouped_tabs import GroupedTabs
from .widgets.icons import line_icon
from .widgets.labels import plain_menu_text
from .widgets.theme import APPEARANCES, apply_appearance

_Key = QKeySequence.StandardKey


class Parts(NamedTuple):
    """What the menus act on."""

    state: State
    jobs: JobRunner
    searches: Searches
    loader: Loader
    projects: ProjectDocument
    exporter: Exporter
    results: ResultsView


class Commands(Protocol):
    """What only the main window can do, since it takes several of its parts."""

    def ask_for_files(self) -> None: ...
    def ask_for_project(self) -> None: ...
    def ask_for_peaks(self) -> None: ...
    def ask_for_motifs(self) -> None: ...
    def ask_for_patterns(self) -> None: ...
    def ask_for_known_sites(self) -> None: ...
    def show_batch(self) -> None: ...
    def show_manual(self) -> None: ...
    def ask_for_problem_report(self) -> None: ...
    def paste(self) -> None: ...
    def find_motifs(self) -> None: ...


class Menus(QObject):
    def __init__(self, window: QMainWindow, parts: Parts, commands: Commands) -> None:
        super().__init__(window)
        self._window, self._parts, self._commands = window, parts, commands
        bar = window.menuBar()
        self._add_file_menu(bar.addMenu("&File"))
        self._add_edit_menu(bar.addMenu("&Edit"))
        self._add_search_menu(bar.addMenu("&Search"))
        self._add_view_menu(bar.addMenu("&View"))
        self._add_help_menu(bar.addMenu("&Help"))
        self.toolbar = self._make_toolbar()
        window.addToolBar(self.toolbar)
        self._parts.state.motif_changed.connect(self._enable_actions)
        self._parts.jobs.changed.connect(self._enable_actions)
        self._enable_actions()

    def _add_file_menu(self, menu: QMenu) -> None:
        self.new = self._add(menu, "&New project", self._parts.projects.new, _Key.New)
        self.open = self._add(menu, "&Open…", self._commands.ask_for_files, _Key.Open)
        self.open.setToolTip("Open sequences, gene names, peaks, motifs or a project")
        self._add(menu, "Open &project…", self._commands.ask_for_project, "Ctrl+Shift+O")
        self._add(menu, "Open pea&ks…", self._commands.ask_for_peaks)
        self.recent = menu.addMenu("Open &recent")
        self.recent.aboutToShow.connect(self._list_recent_files)
        self.examples = menu.addMenu("E&xamples")
        self.examples.setToolTipsVisible(True)
        for example in EXAMPLES:
            action = self._add(
                self.examples, example.title, partial(self._parts.loader.open_example, example)
            )
            action.setToolTip(example.description)
        self.known_sites = self._add(menu, "&Load known sites…", self._commands.ask_for_known_sites, "Ctrl+K")
        self.known_sites.setIconText("Known sites")
        self.known_sites.setToolTip("Compare the motifs with a BED file of verified sites")
        self._add(menu, "Or&ganisms…", self._parts.loader.manage_organisms)
        self._add(menu, "&Batch…", self._commands.show_batch, "Ctrl+B")
        menu.addSeparator()
        self.save = self._add(menu, "&Save project", self._parts.projects.save, _Key.Save)
        self.save.setToolTip("Keep the sequences, runs and edits in one file")
        self.save_as = self._add(menu, "Save project &as…", self._parts.projects.save_as, "Ctrl+Shift+S")
        self.export = menu.addMenu("&Export")
        self._parts.exporter.fill_menu(self.export)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _add_edit_menu(self, menu: QMenu) -> None:
        _add_group(menu, self._parts.results.menu_actions["Edit"])
        self.paste = self._add(menu, "&Paste", self._commands.paste, _Key.Paste)
        self.paste.setToolTip("Load the sequences, gene names, peaks or motifs on the clipboard")

    def _add_search_menu(self, menu: QMenu) -> None:
        self.find = self._add(menu, "&Find motifs", self._commands.find_motifs, "Ctrl+R")
        self.scan_pattern = self._add(
            menu, "Scan for a factor or &pattern…", self._commands.ask_for_patterns, "Ctrl+Shift+R"
        )
        self.scan_file = self._add(menu, "Scan with a &motif file…", self._commands.ask_for_motifs)
        menu.addSeparator()
        self.cancel = self._add(menu, "&Cancel", self._parts.searches.cancel, _Key.Cancel)

    def _add_view_menu(self, menu: QMenu) -> None:
        results = self._parts.results
        tabs = results.tabs
        openers = [
            self._add(menu, "", partial(_step_through, tabs, index), f"Ctrl+{index + 1}")
            for index in range(len(tabs.groups))
        ]

        def follow_tabs() -> None:
            for index, action in enumerate(openers):
                action.setText(tabs.bar.tabText(index))
                action.setEnabled(tabs.bar.isTabVisible(index))

        follow_tabs()
        tabs.changed.connect(follow_tabs)
        tabs.changed.connect(self._enable_actions)
        menu.addSeparator()
        menu.addActions(results.sites.zoom_actions)
        menu.addSeparator()
        _add_group(menu, results.menu_actions["View"])
        self.colour_blind_safe = self._add(menu, "&Colour-blind-safe letters", self._choose_colours)
        self.colour_blind_safe.setCheckable(True)
        self.colour_blind_safe.setChecked(preferences.choice("colour_blind_safe") == "yes")
        self._choose_colours()
        self.appearance = menu.addMenu("&Appearance")
        group = QActionGroup(self)
        for appearance, label in APPEARANCES.items():
            action = self._add(self.appearance, label, partial(_choose_appearance, appearance))
            action.setCheckable(True)
            action.setChecked(appearance == preferences.choice("appearance", "system"))
            group.addAction(action)

    def _add_help_menu(self, menu: QMenu) -> None:
        self._add(menu, "&Manual", self._commands.show_manual, "F1")
        self.help = menu
        self._add(menu, "&Report a problem…", self._commands.ask_for_problem_report)
        self._add(menu, "&About MotifLoom", self._show_about)

    def _make_toolbar(self) -> QToolBar:
        toolbar = QToolBar("Toolbar", self._window)
        toolbar.setMovable(False)
        toolbar.toggleViewAction().setVisible(False)
        toolbar.setIconSize(QSize(18, 18))
        toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for icon, action in {
            "open": self.open,
            "paste": self.paste,
            "examples": self.examples.menuAction(),
            "known-sites": self.known_sites,
            "save-project": self.save,
            "export": self.export.menuAction(),
        }.items():
            action.setIcon(line_icon(icon))
            action.setIconVisibleInMenu(False)
            toolbar.addAction(action)
            button = toolbar.widgetForAction(action)
            if isinstance(button, QToolButton) and icon in ("examples", "export"):
                action.setIconText(f"{action.iconText()} ▾")
                button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        return toolbar

    def _add(self, menu: QMenu, text: str, do: Callable[[], object], key: _Key | str = "") -> QAction:
        action = QAction(text, menu)
        action.setShortcut(QKeySequence(key))
        action.triggered.connect(lambda: do())
        menu.addAction(action)
        return action

    def _enable_actions(self) -> None:
        state = self._parts.state
        is_busy = self._parts.jobs.is_busy(Kind.READING, Kind.SEARCH)
        for action in (self.find, self.scan_pattern, self.scan_file):
            action.setEnabled(state.dataset is not None and not is_busy)
        for action in (self.new, self.save, self.save_as):
            action.setEnabled(state.dataset is not None and not self._parts.jobs.is_busy(Kind.SAVE))
        self.cancel.setEnabled(is_busy)
        self.known_sites.setEnabled(state.dataset is not None)
        # During a scan, an export would hold the sites of the threshold before.
        is_scanning = self._parts.jobs.is_busy(Kind.RESCAN)
        has_map = state.dataset is not None and self._parts.results.tabs.current is self._parts.results.map
        self.export.menuAction().setEnabled((state.run is not None or has_map) and not is_scanning)

    def _list_recent_files(self) -> None:
        self.recent.clear()
        paths = preferences.recent_files()
        for path in paths:
            self._add(self.recent, plain_menu_text(str(path)), partial(self._parts.loader.open_files, [path]))
        self.recent.addSeparator()
        label = "Clear this list" if paths else "No files yet"
        self._add(self.recent, label, preferences.clear_recent_files).setEnabled(bool(paths))

    def _choose_colours(self) -> None:
        state, is_safe = self._parts.state, self.colour_blind_safe.isChecked()
        preferences.set_choice("colour_blind_safe", "yes" if is_safe else "no")
        state.set_logo_style(replace(state.logo_style, colour_blind_safe=is_safe))

    def _show_about(self) -> None:
        QMessageBox.about(
            self._window,
            "About MotifLoom",
            f"<h3>MotifLoom {__version__}</h3><p>Finds transcription factor binding motifs in DNA.</p>"
            "<p>Free software under the MIT licence. Built with Qt for Python, pyqtgraph and logomaker.</p>",
        )


def _step_through(tabs: GroupedTabs, index: int) -> None:
    """Opens a tab; or, if it is open, its next view."""
    views = list(filter(tabs.is_offered, tabs.groups[index]))
    if tabs.current in views:
        tabs.open(views[(views.index(tabs.current) + 1) % len(views)])
    else:
        tabs.open_group(index)


def _add_group(menu: QMenu, actions: list[QAction | None]) -> None:
    """None is a separator, and one follows the group."""
    for action in (*actions, None):
        if action:
            menu.addAction(action)
        else:
            menu.addSeparator()


def _choose_appearance(appearance: str) -> None:
    preferences.set_choice("appearance", appearance)
    apply_appearance(appearance)
