"""Runs searches and scans: the engine's work, started as jobs and put into the state."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from ..engine import analysis, warming
from ..engine.core.motif import Motif
from ..engine.core.result import Result, Settings
from ..engine.core.sequences import SequenceSet
from ..engine.core.wording import counted
from ..engine.runtime.progress import Progress
from .jobs import JobRunner, Kind
from .state import Run, State


class Searches(QObject):
    began = Signal()  # something new was asked for, so the last complaint is out of date
    announced = Signal(str)

    def __init__(self, state: State, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._jobs = jobs

    def warm_up(self) -> None:
        self._jobs.start(Kind.WARM_UP, "", warming.warm_up, lambda _: None)

    def find_motifs(self, settings: Settings) -> None:
        settings = self.with_library(settings)
        self._run(
            "Starting the search",
            lambda sequences, progress: analysis.find_motifs(sequences, settings, progress),
            "Found",
        )

    def scan(self, motifs: Sequence[Motif], settings: Settings) -> None:
        settings = self.with_library(settings)
        self._run(
            "Starting the scan",
            lambda sequences, progress: analysis.scan_motifs(sequences, motifs, settings, progress=progress),
            "Scanned for",
        )

    def with_library(self, settings: Settings) -> Settings:
        """The known motifs that the user has chosen for these sequences stay chosen."""
        return replace(settings, library=self._state.dataset.library) if self._state.dataset else settings

    def cancel(self) -> None:
        self._jobs.cancel(Kind.READING, Kind.SEARCH)
        self.announced.emit("Cancelled.")

    def _run(self, message: str, work: Callable[[SequenceSet, Progress], Result], verb: str) -> None:
        dataset = self._state.dataset
        if dataset is None:
            return

        def deliver(result: Result) -> None:
            self._state.add_run(Run(dataset, result))
            self.announced.emit(f"{verb} {counted(len(result.motifs), 'motif')}.")

        def work_with_shares(progress: Progress) -> Result:
            result = work(dataset.sequences, progress)
            for found in result.motifs:  # the list needs them, and each takes a scan of the control
                progress.check()
                result.shares(found)
            return result

        self.began.emit()
        self._jobs.start(Kind.SEARCH, message, work_with_shares, deliver)
