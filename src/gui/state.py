"""What is loaded, what was found and what is selected. Every view follows this one object."""

from dataclasses import dataclass

from PySide6.QtCore import QObject, Signal

from ..engine.core.result import FoundMotif, Result
from ..engine.core.sequences import SequenceSet
from ..engine.figures.logo import LogoStyle


@dataclass(frozen=True, eq=False)
class Dataset:
    title: str
    sequences: SequenceSet
    notes: tuple[str, ...] = ()
    species: str | None = None  # where it is known, the background to search with


@dataclass(frozen=True, eq=False)
class Run:
    dataset: Dataset
    result: Result


class State(QObject):
    """The selection is a chain: dataset, run, motif, site. A change is announced for each link below it too.

    All links are set before the first signal, so a view never sees one run's motif with another's sequences.
    """

    run_added = Signal()
    dataset_changed = Signal()
    run_changed = Signal()
    motif_changed = Signal()
    site_changed = Signal()
    logo_style_changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.runs: list[Run] = []
        self.dataset: Dataset | None = None
        self.run: Run | None = None
        self.motif_index: int | None = None
        self.site_index: int | None = None  # a row of the selected motif's site table
        self.logo_style = LogoStyle()

    @property
    def sequences(self) -> SequenceSet | None:
        if self.run:
            return self.run.result.sequences
        return self.dataset.sequences if self.dataset else None

    @property
    def motif(self) -> FoundMotif | None:
        if self.run is None or self.motif_index is None:
            return None
        return self.run.result.motifs[self.motif_index]

    def set_dataset(self, dataset: Dataset) -> None:
        self._select(dataset, None)

    def add_run(self, run: Run) -> None:
        self.runs.append(run)
        self.run_added.emit()
        self.select_run(run)

    def select_run(self, run: Run) -> None:
        if run is not self.run:
            self._select(run.dataset, run)

    def select_motif(self, index: int) -> None:
        if index != self.motif_index:
            self.motif_index, self.site_index = index, None
            self.motif_changed.emit()
            self.site_changed.emit()

    def select_site(self, index: int | None) -> None:
        if index != self.site_index:
            self.site_index = index
            self.site_changed.emit()

    def set_logo_style(self, style: LogoStyle) -> None:
        if style != self.logo_style:
            self.logo_style = style
            self.logo_style_changed.emit()

    def _select(self, dataset: Dataset, run: Run | None) -> None:
        is_other_dataset = dataset is not self.dataset
        self.dataset, self.run, self.site_index = dataset, run, None
        self.motif_index = 0 if run and run.result.motifs else None
        if is_other_dataset:
            self.dataset_changed.emit()
        self.run_changed.emit()
        self.motif_changed.emit()
        self.site_changed.emit()
