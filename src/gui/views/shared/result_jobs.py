"""Slow work on a run's result, done off the window's thread and one piece at a time."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Signal

from ....engine.runtime.progress import Progress
from ...jobs import LARGE, Answer, Job, JobRunner, Kind


class ResultJobs(QObject):
    """Takes turns with the threshold's scans, so that neither overwrites what the other has changed."""

    changed = Signal()

    def __init__(self, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._jobs = jobs
        self._job: Job | None = None
        jobs.changed.connect(self.changed)

    @property
    def can_start(self) -> bool:
        return not self._jobs.is_busy(Kind.RESCAN)

    @property
    def is_running(self) -> bool:
        return self._job in self._jobs.active

    def start(
        self, message: str, work: Callable[[Progress], Answer], deliver: Callable[[Answer], None]
    ) -> None:
        self._job = self._jobs.start(Kind.RESCAN, message, work, deliver)
        self.changed.emit()

    def start_if_large(
        self, rows: int, message: str, work: Callable[[], Answer], deliver: Callable[[Answer], None]
    ) -> None:
        """Or else do it at once."""
        if rows < LARGE:
            deliver(work())
        else:
            self.start(message, lambda _: work(), deliver)
