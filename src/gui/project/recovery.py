"""Keeps a copy of unsaved work, and offers the copy that a crashed window left."""

import secrets
import threading
from contextlib import suppress
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from ...engine.formats.files import write_atomically
from ...engine.formats.project import SUFFIX, Project, format_project
from ...engine.formats.reading import ProjectFile
from ...engine.runtime.errors import InputError
from ...engine.runtime.folders import data_folder
from ...engine.runtime.progress import Progress
from ..jobs import JobRunner, Kind
from ..state import State
from ..widgets.questions import Answer, Role, ask
from .document import ProjectDocument
from .snapshots import Revision, project_of, read_project

_DELAY_MS = 5000


def recovery_folder() -> Path:
    return data_folder() / "recovery"


class Recovery(QObject):
    """Each window has a copy of its own, and holds its lock. A copy whose lock is free was left by a crash."""

    announced = Signal(str)

    def __init__(self, state: State, jobs: JobRunner, projects: ProjectDocument, window: QWidget) -> None:
        super().__init__(window)
        self._state = state
        self._jobs = jobs
        self._projects = projects
        self._window = window
        self._path: Path | None = None  # None while no copy is kept
        self._locks: list[QLockFile] = []
        self._copied: Revision | None = None
        self._writing = threading.Lock()
        self.timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self.timer.timeout.connect(self._copy)
        projects.changed.connect(self._follow)

    def start(self) -> None:
        folder = recovery_folder()
        with suppress(OSError):  # then the lock fails too, which is reported
            folder.mkdir(parents=True, exist_ok=True)
        own = folder / f"{secrets.token_hex(8)}{SUFFIX}"
        if not self._claim(own):
            self.announced.emit(f"Unsaved work cannot be kept for recovery: {folder} cannot be written.")
            return
        self._path = own
        left: list[tuple[float, Path]] = []
        for path in folder.glob(f"*{SUFFIX}"):
            with suppress(OSError):  # its window may just have removed it
                left.append((path.stat().st_mtime, path))
        for time, path in sorted(left, reverse=True):
            if self._claim(path):
                self._offer(path, datetime.fromtimestamp(time))
                break

    def stop(self) -> None:
        """For an orderly end, which leaves nothing to recover."""
        self._remove_copy()
        self._path = None
        while self._locks:
            self._locks.pop().unlock()

    def _claim(self, path: Path) -> bool:
        lock = QLockFile(str(path.with_suffix(".lock")))
        lock.setStaleLockTime(0)  # a lock lapses when its process ends, never by age
        if lock.tryLock(0):
            self._locks.append(lock)
        return lock.isLocked()

    def _offer(self, path: Path, time: datetime) -> None:
        ask(
            self._window,
            "Recover unsaved work?",
            f"MotifLoom did not close properly. It kept your sequences, runs and edits as they were on "
            f"{time.day} {time:%B at %H:%M}.",
            [
                Answer("Recover", lambda: self._recover(path)),
                Answer("Discard", lambda: path.unlink(missing_ok=True), Role.DestructiveRole),
                Answer("Ask next time", role=Role.RejectRole),
            ],
        )

    def _recover(self, path: Path) -> None:
        def adopt() -> None:
            if self._path:
                path.replace(self._path)
                self._copied = Revision(self._state)
                self.announced.emit("Recovered. Save the project to keep it.")

        def deliver(project: Project) -> None:
            self._projects.open(project, None, adopt)

        self._jobs.cancel(Kind.READING)
        self._jobs.start(
            Kind.READING,
            "Recovering",
            lambda _: read_project(ProjectFile("The recovery copy", path.read_bytes())),
            deliver,
        )

    def _follow(self) -> None:
        if not self._projects.is_modified:
            self._remove_copy()
        elif self._path and not self.timer.isActive():
            self.timer.start()

    def _copy(self) -> None:
        path, revision = self._path, Revision(self._state)
        if path is None or revision == self._copied:
            return
        if self._jobs.is_busy(Kind.AUTOSAVE):
            self.timer.start()
            return
        project = project_of(self._state)

        def work(progress: Progress) -> bool:
            content = format_project(project)
            with self._writing:
                progress.check()
                try:
                    write_atomically(path, content)
                except InputError:
                    return False
            return True

        def deliver(is_written: bool) -> None:
            self._copied = revision if is_written else None
            if not is_written:
                self.announced.emit("The recovery copy could not be written. Save the project soon.")

        self._jobs.start(Kind.AUTOSAVE, "", work, deliver)

    def _remove_copy(self) -> None:
        self.timer.stop()
        self._copied = None
        if self._path:
            self._jobs.cancel(Kind.AUTOSAVE)
            with self._writing, suppress(OSError):
                self._path.unlink()
