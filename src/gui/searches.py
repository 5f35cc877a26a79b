"""Runs searches and scans: the engine's work, started as jobs and put into the state."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QObject, Signal

from ..engine import analysis, warming
from ..engine.core.motif import Motif
from ..engine.core.result import Result, Settings
from ..engine.core.sequences import SequenceSet
from ..engine.core.wording import counted
from ..engine.runtime.compiling import compile_ahead
from ..engine.runtime.progress import Progress
from ..engine.sources.other_promoters import other_promoters
from .jobs import JobRunner, Kind
from .state import Dataset, Run, State, prepared


class Searches(QObject):
    began = Signal()  # something new was asked for, so the last complaint is out of date
    announced = Signal(str)
    others_scanned = Signal()

    def __init__(self, state: State, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._jobs = jobs

    def warm_up(self) -> None:
        self._jobs.start(Kind.WARM_UP, "", warming.warm_up, lambda _: None)

    def find_motifs(self, settings: Settings) -> None:
        settings = self.with_library(settings)

        def search(sequences: SequenceSet, progress: Progress) -> Result:
            # The status bar already says why, and has no room to say it twice.
            waiting = progress.redirected(lambda fraction, _: progress.report(fraction, "Preparing"))
            compile_ahead([settings.method], waiting)
            return analysis.find_motifs(sequences, settings, progress)

        self._run("Starting the search", search, "Found")

    def scan(self, motifs: Sequence[Motif], settings: Settings) -> None:
        settings = self.with_library(settings)
        self._run(
            "Starting the scan",
            lambda sequences, progress: analysis.scan_motifs(sequences, motifs, settings, progress=progress),
            "Scanned for",
        )

    def load_sequences_with_motif(self) -> None:
        """The sequences that have the selected motif become a set of their own."""
        run, index = self._state.run, self._state.motif_index
        if run is None or index is None:
            return
        result, name = run.result, run.result.names[index]
        chosen = result.sequences.subset(np.unique(result.motifs[index].sites.sequence))
        origin = chosen.origin and replace(chosen.origin, names=(), selection="")
        chosen = replace(chosen, origin=origin, chosen_for=(*chosen.chosen_for, name))
        title = f"{run.dataset.title} with {name}"
        self._state.set_dataset(
            Dataset(title, chosen, (), run.dataset.background, library=run.dataset.library)
        )

    def scan_other_promoters(self) -> None:
        """For the selected motif."""
        run, index = self._state.run, self._state.motif_index
        if run is None or index is None:
            return
        result = run.result

        def work(progress: Progress) -> Run:
            others = other_promoters(result.sequences, progress.part(0, 0.5))
            scan = analysis.scan_other_sequences(result, index, others, progress.part(0.5, 1))
            assert others.sequences.origin
            title = f"Other promoters of {others.sequences.origin.title}"
            return Run(
                Dataset(title, others.sequences, others.notes, others.background).prepared(), prepared(scan)
            )

        def deliver(scan: Run) -> None:
            self._state.add_run(scan)
            self.others_scanned.emit()

        self.began.emit()
        self._jobs.start(Kind.SEARCH, "Reading the other promoters", work, deliver)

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

        self.began.emit()
        self._jobs.start(
            Kind.SEARCH, message, lambda progress: prepared(work(dataset.sequences, progress)), deliver
        )
