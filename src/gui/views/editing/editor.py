"""The actions on the selected motif and site, with a history for each run."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QPoint, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence, QUndoStack
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QMenu, QWidget

from ....engine import editing
from ....engine.core.result import Result
from ....engine.figures.logo import Logo, LogoStyle
from ...state import Run, State
from ..shared.result_jobs import ResultJobs
from ..sites.site_model import flanked_bases
from .commands import ExcludeSite, Flip, Rename, Trim
from .dialogs import RenameDialog, TrimDialog

_Key = QKeySequence.StandardKey


class Editor(QObject):
    mutation_wanted = Signal()

    def __init__(self, state: State, work: ResultJobs, parent: QWidget) -> None:
        super().__init__(parent)
        self._state, self._work, self._widget = state, work, parent
        self._histories: dict[Run, QUndoStack] = {}
        self.undo = self._action("&Undo", lambda run, _: self._history(run).undo(), _Key.Undo)
        self.redo = self._action("&Redo", lambda run, _: self._history(run).redo(), _Key.Redo)
        self.rename = self._action("Re&name motif…", self._rename, "F2")
        self.trim = self._action("&Trim motif…", self._trim, "Ctrl+T")
        self.flip = self._action("&Flip motif to the other strand", self._flip)
        self.copy_site = self._action("Copy &site with flanks", self._copy_site, _Key.Copy)
        self.exclude = self._action("E&xclude site", self._exclude, "Ctrl+D")
        self.mutate = self._action("Try a &mutation", lambda *_: self.mutation_wanted.emit())
        self.history_actions = [self.undo, self.redo]
        self.motif_actions = [self.rename, self.trim, self.flip]
        self.site_actions = [self.copy_site, self.exclude, self.mutate]
        self.motif_menu = self._menu(self.motif_actions)
        self.site_menu = self._menu(self.site_actions)
        state.run_changed.connect(self._forget_closed_runs)
        state.site_changed.connect(self._enable)
        work.changed.connect(self._enable)
        self._enable()

    def offer(self, menu: QMenu, view: QWidget) -> None:
        """As the view's context menu."""
        surface = view.viewport() if isinstance(view, QAbstractScrollArea) else view

        def pop_up(point: QPoint) -> None:
            menu.popup(surface.mapToGlobal(point))

        view.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        view.customContextMenuRequested.connect(pop_up)

    def _action(self, text: str, do: Callable[[Run, int], None], key: _Key | str = "") -> QAction:
        def act() -> None:
            if self._state.run and self._state.motif_index is not None:
                do(self._state.run, self._state.motif_index)

        action = QAction(text, self)
        action.setShortcuts(QKeySequence.keyBindings(key) if isinstance(key, _Key) else [QKeySequence(key)])
        action.triggered.connect(act)
        return action

    def _menu(self, actions: list[QAction]) -> QMenu:
        menu = QMenu(self._widget)
        menu.addActions(actions)
        menu.addSeparator()
        menu.addActions(self.history_actions)
        return menu

    def _history(self, run: Run) -> QUndoStack:
        if run not in self._histories:
            self._histories[run] = QUndoStack(self)
            self._histories[run].indexChanged.connect(self._enable)
        return self._histories[run]

    def _forget_closed_runs(self) -> None:
        for run in [run for run in self._histories if run not in self._state.runs]:
            self._histories.pop(run).deleteLater()

    def _enable(self) -> None:
        run, found, has_site = self._state.run, self._state.motif, self._state.site_index is not None
        history = self._histories.get(run) if run else None
        is_free = found is not None and self._work.can_start
        undone, redone = (history.undoText(), history.redoText()) if history else ("", "")
        for action, verb, step in ((self.undo, "&Undo", undone), (self.redo, "&Redo", redone)):
            action.setText(f"{verb} {step}".strip())
            action.setEnabled(is_free and bool(step))
        self.rename.setEnabled(is_free)
        self.trim.setEnabled(is_free and found is not None and found.motif.width > editing.NARROWEST)
        self.flip.setEnabled(is_free and run is not None and run.result.settings.both_strands)
        self.exclude.setEnabled(is_free and has_site and found is not None and len(found.sites) > 1)
        self.copy_site.setEnabled(has_site)
        self.mutate.setEnabled(has_site)

    def _rename(self, run: Run, index: int) -> None:
        dialog = RenameDialog(self._widget, run.result, index)
        dialog.accepted.connect(
            lambda: self._history(run).push(Rename(self._state, run, index, dialog.name.text()))
        )
        dialog.open()

    def _trim(self, run: Run, index: int) -> None:
        style = LogoStyle(colour_blind_safe=self._state.logo_style.colour_blind_safe)
        logo = Logo.from_motif(run.result.motifs[index].motif, style, run.result.sequences.letters)
        dialog = TrimDialog(self._widget, logo)

        def begin() -> None:
            result, start, end = run.result, dialog.first.value() - 1, dialog.last.value()

            def deliver(trimmed: Result) -> None:
                self._history(run).push(Trim(self._state, run, index, trimmed.motifs[index], start))

            self._work.start("Finding the sites", lambda _: editing.trim(result, index, start, end), deliver)

        dialog.accepted.connect(begin)
        dialog.open()

    def _flip(self, run: Run, index: int) -> None:
        self._history(run).push(Flip(self._state, run, index))

    def _exclude(self, run: Run, index: int) -> None:
        result, site = run.result, self._state.site_index

        def deliver(changed: Result) -> None:
            self._history(run).push(ExcludeSite(self._state, run, index, changed.motifs[index]))

        if site is not None:  # all the other sites are counted afresh
            self._work.start(
                "Excluding the site", lambda _: editing.exclude_site(result, index, site), deliver
            )

    def _copy_site(self, run: Run, index: int) -> None:
        if (site := self._state.site_index) is not None:
            parts = flanked_bases(run.result.sequences, run.result.motifs[index].sites, site)
            QApplication.clipboard().setText("".join(parts))
