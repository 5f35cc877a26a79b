"""The folder of files that `motifloom find` leaves."""

from collections.abc import Callable
from pathlib import Path

from ...core.result import Result
from ...runtime.errors import InputError
from ...runtime.progress import Progress
from ...runtime.workers import Workers
from ..bed import format_bed
from ..files import write_atomically
from ..meme import format_meme
from ..project import Project, format_project
from .enrichment import format_enrichment
from .sequence_table import format_sequence_table
from .tables import format_gene_table, format_motif_table, format_site_table

PROJECT, GENE_TABLE, ENRICHMENT = "run.motifloom", "genes.tsv", "enrichment.tsv"
OUTPUTS = {
    "motifs.meme": format_meme,
    "motifs.tsv": format_motif_table,
    "sites.bed": format_bed,
    "sites.tsv": format_site_table,
    "sequences.tsv": format_sequence_table,
}


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be made: {error.strerror}. Choose another.") from None


def write_outputs(
    result: Result,
    folder: Path,
    title: str = "Sequences",
    notes: tuple[str, ...] = (),
    threads: int | None = None,
) -> None:
    """`title` and `notes` describe the input, for the project file."""
    make_folder(folder)
    project = Project.of_result(result, title, notes)
    files: dict[str, Callable[[Result], str | bytes]] = {
        PROJECT: lambda _: format_project(project),
        **OUTPUTS,
    }
    if result.sequences.origin and result.sequences.origin.names:
        files[GENE_TABLE] = format_gene_table
    if result.enrichment:
        files[ENRICHMENT] = format_enrichment
    with Workers(threads) as workers:
        workers.map(lambda name: write_atomically(folder / name, files[name](result)), files, Progress())
