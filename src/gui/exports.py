"""What can be saved from a result, and saving it."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from ..engine.core.result import FoundMotif, Result
from ..engine.figures.logo import Logo, LogoStyle
from ..engine.figures.logo_figure import FIGURE_FORMATS, save_logo
from ..engine.formats.bed import format_bed
from ..engine.formats.files import safe_file_name, write_atomically
from ..engine.formats.meme import format_meme
from ..engine.formats.tables import format_site_table
from .file_dialogs import ask_where_to_save
from .jobs import JobRunner, Kind
from .state import State


class Subject(NamedTuple):
    """What was on show when the export was asked for."""

    result: Result
    found: FoundMotif
    style: LogoStyle


@dataclass(frozen=True)
class Export:
    label: str
    file_name: str  # what follows the dataset's name; may hold {motif}
    write: Callable[[Subject, Path], None]


def _write_logo(subject: Subject, path: Path) -> None:
    save_logo(Logo.from_motif(subject.found.motif, subject.style, subject.result.sequences.letters), path)


def _text_export(label: str, file_name: str, format_result: Callable[[Result], str]) -> Export:
    return Export(
        label, file_name, lambda subject, path: write_atomically(path, format_result(subject.result))
    )


LOGO_EXPORTS = tuple(
    Export(f"Logo as {extension.upper()}", f"{{motif}}.{extension}", _write_logo)
    for extension in FIGURE_FORMATS
)
RESULT_EXPORTS = (
    _text_export("All matrices as MEME", "motifs.meme", format_meme),
    _text_export("All sites as BED", "sites.bed", format_bed),
    _text_export("All sites as TSV", "sites.tsv", format_site_table),
)


class Exporter(QObject):
    began = Signal()
    announced = Signal(str)

    def __init__(self, state: State, jobs: JobRunner, window: QWidget) -> None:
        super().__init__(window)
        self._state = state
        self._jobs = jobs
        self._window = window

    def ask(self, export: Export) -> None:
        run, found = self._state.run, self._state.motif
        if run is None or found is None:
            return
        subject = Subject(run.result, found, self._state.logo_style)
        stem = safe_file_name(run.dataset.title.partition(".")[0])
        name = f"{stem}_{export.file_name.format(motif=safe_file_name(found.id))}"
        ask_where_to_save(
            self._window, f"Export: {export.label}", name, lambda path: self._save(export, subject, path)
        )

    def _save(self, export: Export, subject: Subject, path: Path) -> None:
        self.began.emit()
        self._jobs.start(
            Kind.EXPORT,
            f"Saving {path.name}",
            lambda _: export.write(subject, path),
            lambda _: self.announced.emit(f"Saved {path}"),
        )
