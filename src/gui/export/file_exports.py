"""The files that can be saved from a result, other than its figures."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from ...engine.core.result import Result
from ...engine.figures.canvas import FIGURE_FORMATS
from ...engine.figures.logo import Logo
from ...engine.figures.logo_figure import save_logo
from ...engine.figures.report import format_report
from ...engine.figures.subject import Subject
from ...engine.formats.bed import format_bed
from ...engine.formats.files import write_atomically
from ...engine.formats.genbank import format_genbank
from ...engine.formats.matrices import format_homer, format_jaspar, format_matrix_table, format_transfac
from ...engine.formats.meme import format_meme
from ...engine.formats.results.sequence_table import format_sequence_table
from ...engine.formats.results.site_exports import (
    format_genomic_bed,
    format_gff,
    format_site_fasta,
    format_workbook,
    has_genomic_places,
)
from ...engine.formats.results.tables import format_site_table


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


def _table_writer(format_result: Callable[[Result], str]) -> Callable[[Subject, Path], None]:
    """Excel reads a file as UTF-8, and so keeps its Greek letters, only after a byte order mark."""
    return _writer(lambda result: text if (text := format_result(result)).isascii() else f"\ufeff{text}")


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
    Export("Sites as TSV", "sites.tsv", _table_writer(format_site_table), "With flanks, scores and p-values"),
    Export(
        "Sites as Excel workbook",
        "sites.xlsx",
        _writer(format_workbook),
        "With sheets of the motifs and the genes",
    ),
    Export("Sites as FASTA", "sites.fasta", _writer(format_site_fasta), "The bases of each site"),
    Export("Sites as annotated GenBank", "sites.gb", _writer(format_genbank), "For SnapGene or Benchling"),
    Export(
        "Genes and their motifs as TSV",
        "sequences.tsv",
        _table_writer(format_sequence_table),
        "A row a sequence",
    ),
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
