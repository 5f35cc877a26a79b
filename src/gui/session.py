"""Loads sequences and runs searches: the engine's work, started as jobs and put into the state."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QMimeData, QObject, Signal

from ..engine import analysis
from ..engine.bundled import Example
from ..engine.core.errors import InputError
from ..engine.core.progress import Progress
from ..engine.core.result import Result, Settings
from ..engine.formats.bed import KnownSites, has_bed_name, read_known_sites
from ..engine.formats.reading import read_sequences, read_text
from ..engine.formats.records import counted
from .jobs import JobRunner, Kind
from .state import Dataset, Run, State


class Session(QObject):
    began = Signal()  # something new was asked for, so the last complaint is out of date
    failed = Signal(object)  # the exception
    announced = Signal(str)
    files_opened = Signal(list)

    def __init__(self, state: State, jobs: JobRunner, parent: QObject) -> None:
        super().__init__(parent)
        self._state = state
        self._jobs = jobs
        jobs.failed.connect(self.failed)

    def warm_up(self) -> None:
        self._jobs.start(Kind.WARM_UP, "", analysis.warm_up, lambda _: None)

    def open_files(self, paths: Sequence[Path]) -> None:
        """Sequence files become one set, and a BED file its known sites."""
        beds = [path for path in paths if has_bed_name(path)]
        paths = [path for path in paths if path not in beds]
        if len(beds) > 1:
            self.failed.emit(
                InputError("Known sites come from one BED file. Choose one, or join them first.")
            )
            return
        if not paths:
            self.open_known_sites(beds[0])
            return
        title = paths[0].name if len(paths) == 1 else f"{paths[0].name} and {len(paths) - 1} more"

        def read() -> Dataset:
            imported = read_sequences(paths)
            return Dataset(title, imported.sequences, imported.notes)

        self._load(title, read, paths, beds[0] if beds else None)

    def open_known_sites(self, path: Path) -> None:
        dataset = self._state.dataset
        if dataset is None:
            self.failed.emit(
                InputError(f"{path.name} lists sites. Load the sequences that they lie on first.")
            )
            return

        def deliver(known: KnownSites) -> None:
            self._state.set_known_sites(dataset, known)
            self.announced.emit(
                " ".join([f"Loaded {counted(len(known.sites), 'known site')}.", *known.notes])
            )

        self.began.emit()
        self._jobs.start(
            Kind.READING, f"Reading {path.name}", lambda _: read_known_sites(path, dataset.sequences), deliver
        )

    def open_example(self, example: Example) -> None:
        self._load(
            example.title, lambda: Dataset(example.title, example.load(), background=example.background)
        )

    def open_transfer(self, transfer: QMimeData | None, verb: str) -> None:
        """Load the files or the text that were "pasted" or "dropped"."""
        if transfer is None or not holds_input(transfer):
            self.failed.emit(
                InputError("The clipboard holds no text. Copy sequences in FASTA format, then paste again.")
            )
        elif paths := _local_paths(transfer):
            self.open_files(paths)
        else:
            text = transfer.text()

            def read() -> Dataset:
                imported = read_text(text, f"The {verb} text")
                return Dataset(f"{verb.capitalize()} sequences", imported.sequences, imported.notes)

            self._load(f"the {verb} text", read)

    def find_motifs(self, settings: Settings) -> None:
        dataset = self._state.dataset
        if dataset is None:
            return

        def deliver(result: Result) -> None:
            self._state.add_run(Run(dataset, result))
            self.announced.emit(f"Found {counted(len(result.motifs), 'motif')}.")

        self.began.emit()
        self._jobs.start(
            Kind.SEARCH,
            "Starting the search",
            lambda progress: analysis.find_motifs(dataset.sequences, settings, progress),
            deliver,
        )

    def cancel(self) -> None:
        self._jobs.cancel(Kind.READING, Kind.SEARCH)
        self.announced.emit("Cancelled.")

    def _load(
        self, name: str, read: Callable[[], Dataset], paths: Sequence[Path] = (), bed: Path | None = None
    ) -> None:
        def work(_: Progress) -> Dataset:
            dataset = read()
            # These are cached, and too slow for the window's thread when the input is large.
            _cached = dataset.sequences.ids, dataset.sequences.base_counts
            return dataset

        def deliver(dataset: Dataset) -> None:
            self._jobs.cancel(Kind.SEARCH)
            self._state.set_dataset(dataset)
            self.announced.emit(f"Loaded {counted(len(dataset.sequences), 'sequence')}.")
            if paths:
                self.files_opened.emit(list(paths))
            if bed:
                self.open_known_sites(bed)

        self.began.emit()
        self._jobs.cancel(Kind.READING)
        self._jobs.start(Kind.READING, f"Reading {name}", work, deliver)


def holds_input(transfer: QMimeData) -> bool:
    return bool(_local_paths(transfer)) or transfer.hasText()


def _local_paths(transfer: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in transfer.urls() if url.isLocalFile()]
