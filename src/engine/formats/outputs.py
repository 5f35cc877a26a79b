"""The folder of files that `motifloom find` leaves."""

from pathlib import Path

from ..core.errors import InputError
from ..core.result import Result
from .bed import format_bed
from .files import write_atomically
from .meme import format_meme
from .project import Project, save_project
from .tables import format_motif_table, format_site_table

OUTPUTS = {
    "motifs.meme": format_meme,
    "motifs.tsv": format_motif_table,
    "sites.bed": format_bed,
    "sites.tsv": format_site_table,
}


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"The folder {folder} cannot be made: {error.strerror}. Choose another.") from None


def write_outputs(
    result: Result, folder: Path, title: str = "Sequences", notes: tuple[str, ...] = ()
) -> None:
    """`title` and `notes` describe the input, for the project file."""
    make_folder(folder)
    for name, format_file in OUTPUTS.items():
        write_atomically(folder / name, format_file(result))
    save_project(Project.of_result(result, title, notes), folder / "run.motifloom")
