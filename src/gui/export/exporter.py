"""What can be saved from a result, and saving it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication, QImage
from PySide6.QtWidgets import QMenu, QWidget

from ...engine.core.result import Result
from ...engine.figures.canvas import FIGURE_FORMATS
from ...engine.figures.logo import Logo
from ...engine.figures.logo_figure import save_logo
from ...engine.figures.report import format_report
from ...engine.figures.subject import Subject
from ...engine.formats.annotated import format_genbank
from ...engine.formats.bed import format_bed
from ...engine.formats.files import safe_file_name, write_atomically
from ...engine.formats.matrices import format_homer, format_jaspar, format_matrix_table, format_transfac
from ...engine.formats.meme import format_meme
from ...engine.formats.results.site_exports import (
    format_genomic_bed,
    format_gff,
    format_site_fasta,
    format_workbook,
    has_genomic_places,
)
from ...engine.formats.results.tables import format_site_table
from ..jobs import JobRunner, Kind
from ..state import State
from ..widgets.file_dialogs import ask_where_to_save
from .figure_dialog import FigureDialog


def _has_motifs(result: Result) -> bool:
    return bool(result.motifs)


@dataclass(frozen=True)
class Export:
    label: str
    file_name: str  # what follows the dataset's name; may hold {motif}
    write: Callable[[Subject, Path], None]
    tip: str = ""
    is_possible: Callable[[Result], bool] = _has_motifs


def _write_logo(subject: Subject, path: Path) -> None:
    save_logo(Logo.from_motif(subject.found.motif, subject.style, subject.result.sequences.letters), path)


def _writer(format_result: Callable[[Result], str | bytes]) -> Callable[[Subject, Path], None]:
    return lambda subject, path: write_atomically(path, format_result(subject.result))


def _write_report(subject: Subject, path: Path) -> None:
    write_atomically(path, format_report(subject.result, subject.name, subject.style))


REPORT_EXPORT = Export(
    "HTML report", "report.html", _write_report, "Verdicts, figures and methods in one file", lambda _: True
)
LOGO_EXPORTS = tuple(
    Export(f"Logo as {extension.upper()}", f"{{motif}}.{extension}", _write_logo, "The selected motif")
    for extension in FIGURE_FORMATS
)
SITE_EXPORTS = (
    Export("Sites as BED", "sites.bed", _writer(format_bed), "Counted along your own sequences"),
    Export(
        "Sites as genomic BED",
        "genomic_sites.bed",
        _writer(format_genomic_bed),
        "For a genome browser. Needs peaks with their genome, or gene names.",
        lambda result: _has_motifs(result) and has_genomic_places(result),
    ),
    Export("Sites as GFF3", "sites.gff3", _writer(format_gff), "On the genome, where that is known"),
    Export("Sites as TSV", "sites.tsv", _writer(format_site_table), "With flanks, scores and p-values"),
    Export("Sites as Excel workbook", "sites.xlsx", _writer(format_workbook), "With a sheet of the motifs"),
    Export("Sites as FASTA", "sites.fasta", _writer(format_site_fasta), "The bases of each site"),
    Export("Sites as annotated GenBank", "sites.gb", _writer(format_genbank), "For SnapGene or Benchling"),
)
MATRIX_EXPORTS = tuple(
    Export(f"Matrices as {name}", file_name, _writer(format_result), "Every motif of this run")
    for name, file_name, format_result in (
        ("MEME", "motifs.meme", format_meme),
        ("JASPAR", "motifs.jaspar", format_jaspar),
        ("TRANSFAC", "motifs.transfac", format_transfac),
        ("HOMER", "motifs.motif", format_homer),
        ("TSV", "matrices.tsv", format_matrix_table),
    )
)


class Exporter(QObject):
    began = Signal()
    announced = Signal(str)

    def __init__(self, state: State, jobs: JobRunner, window: QWidget) -> None:
        super().__init__(window)
        self._state = state
        self._jobs = jobs
        self._window = window

    def fill_menu(self, menu: QMenu) -> None:
        menu.setToolTipsVisible(True)
        self._add(menu, "Figure", "Any view, at the size you choose", _has_motifs, self.open_figure_dialog)
        for group in ((REPORT_EXPORT,), LOGO_EXPORTS, SITE_EXPORTS, MATRIX_EXPORTS):
            for export in group:
                self._add(menu, export.label, export.tip, export.is_possible, partial(self.ask, export))
            if group is not MATRIX_EXPORTS:
                menu.addSeparator()

    def open_figure_dialog(self) -> None:
        subject = self._subject()
        if subject is None or not subject.result.motifs:
            return
        dialog = FigureDialog(subject, self._jobs, self._window)
        dialog.save_asked.connect(partial(self._save_figure, dialog))
        dialog.copy_asked.connect(partial(self._copy_figure, dialog))
        # The dialog stays open for the next figure, and covers the window's own messages.
        self.announced.connect(dialog.announce)
        self._jobs.failed.connect(dialog.show_error)
        dialog.open()

    def ask(self, export: Export) -> None:
        if subject := self._subject():
            self._ask_where(export, subject, self._window)

    def _add(
        self, menu: QMenu, label: str, tip: str, is_possible: Callable[[Result], bool], do: Callable[[], None]
    ) -> None:
        state, action = self._state, menu.addAction(f"{label}…")

        def enable() -> None:
            action.setEnabled(state.run is not None and is_possible(state.run.result))

        action.setToolTip(tip)
        action.triggered.connect(lambda: do())
        state.motif_changed.connect(enable)
        enable()

    def _save_figure(self, dialog: FigureDialog) -> None:
        request = dialog.request

        def write(_: Subject, path: Path) -> None:
            write_atomically(path, request.render(path.suffix.lower().lstrip(".")))

        name = f"{'{motif}_' if request.view.is_of_one_motif else ''}{request.view.name}.{dialog.extension}"
        self._ask_where(Export(request.view.label, name, write), request.subject, dialog)

    def _copy_figure(self, dialog: FigureDialog) -> None:
        request = dialog.request

        def copy(image: QImage) -> None:
            QGuiApplication.clipboard().setImage(image)
            self.announced.emit("Copied the figure to the clipboard")

        self.began.emit()
        self._jobs.start(Kind.EXPORT, "Copying the figure", lambda _: request.image(), copy)

    def _subject(self) -> Subject | None:
        state = self._state
        if state.run is None:
            return None
        return Subject(state.run.result, state.motif_index or 0, state.logo_style, state.run.dataset.title)

    def _ask_where(self, export: Export, subject: Subject, parent: QWidget) -> None:
        stem = safe_file_name(subject.name.partition(".")[0])
        motif = safe_file_name(subject.found.id) if subject.result.motifs else ""
        name = f"{stem}_{export.file_name.format(motif=motif)}"
        ask_where_to_save(parent, f"Export: {export.label}", name, partial(self._save, export, subject))

    def _save(self, export: Export, subject: Subject, path: Path) -> None:
        self.began.emit()
        self._jobs.start(
            Kind.EXPORT,
            f"Saving {path.name}",
            lambda _: export.write(subject, path),
            lambda _: self.announced.emit(f"Saved {path}"),
        )
