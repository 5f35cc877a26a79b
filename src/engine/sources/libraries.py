"""The known motifs to compare with: JASPAR's CORE collection, from pyjaspar's database, or a file of the user's."""

import contextlib
import importlib.util
import io
import sqlite3
import zipfile
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from ..core.result import Result
from ..core.sequences import SequenceSet, offsets_of
from ..factors.matching import Library, best_matches
from ..formats.files import write_atomically
from ..formats.reading import read_motifs
from ..runtime.errors import InputError
from ..runtime.folders import cache_folder
from ..runtime.progress import Progress
from ..runtime.workers import Workers

TAXA = ("all", "vertebrates", "fungi", "insects", "plants", "nematodes", "urochordates")
_TAXON_OF_SPECIES = {
    "yeast": "fungi",
    "ecoli": "bacteria",
    "fly": "insects",
    "human": "vertebrates",
    "mouse": "vertebrates",
}
_FEWEST_FOR_OWN_NULL = 50


def default_library(background: str, sequences: SequenceSet) -> str | None:
    """The taxon of the sequences' organism, or else of a run's background. JASPAR has no bacteria."""
    taxon = (sequences.origin and sequences.origin.taxon) or _TAXON_OF_SPECIES.get(background, "all")
    return None if taxon == "bacteria" else taxon


def load_library(choice: str) -> Library:
    """`choice` is one of TAXA, or the path of a motif file."""
    if choice in TAXA:
        return _jaspar(choice)
    if not Path(choice).exists():
        raise InputError(f"The motif library “{choice}” is neither a file nor one of {', '.join(TAXA)}.")
    return Library.of_motifs(Path(choice).name, read_motifs([Path(choice)]))


def with_matches(
    result: Result, library: Library, progress: Progress | None = None, workers: Workers | None = None
) -> Result:
    """The same result, with each motif's best matches in this library."""
    # A few motifs say little about chance.
    null = _jaspar("all") if len(library) < _FEWEST_FOR_OWN_NULL else None
    motifs = (workers or Workers()).map(
        lambda found: replace(found, matches=best_matches(found.motif, library, null=null)),
        result.motifs,
        progress or Progress(),
    )
    return replace(result, motifs=tuple(motifs), library=library.title)


def jaspar_database() -> Path:
    """The newest release that pyjaspar carries."""
    package = importlib.util.find_spec("pyjaspar")  # importing it would load all of Biopython
    assert package and package.submodule_search_locations
    return max(Path(package.submodule_search_locations[0], "data").glob("JASPAR*.sqlite"))


@cache
def _jaspar(taxon: str) -> Library:
    database = jaspar_database()
    title = f"JASPAR {database.stem.removeprefix('JASPAR')}" + ("" if taxon == "all" else f" {taxon}")
    stored = cache_folder() / f"{database.stem}-{database.stat().st_size}-{taxon}.npz"
    with (
        contextlib.suppress(OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile),
        np.load(stored) as arrays,
    ):
        names, descriptions = (tuple(arrays[key].tolist()) for key in ("names", "descriptions"))
        return Library(title, names, descriptions, arrays["counts"], arrays["offsets"])
    library, content = _query(database, taxon, title), io.BytesIO()
    np.savez(
        content,
        names=library.names,
        descriptions=library.descriptions,
        counts=library.counts,
        offsets=library.offsets,
    )
    with contextlib.suppress(InputError):  # the cache only saves time
        write_atomically(stored, content.getvalue())
    return library


def _query(database: Path, taxon: str, title: str) -> Library:
    """The newest version of each CORE matrix."""
    with contextlib.closing(sqlite3.connect(f"{database.as_uri()}?immutable=1", uri=True)) as connection:
        tags = {
            (key, tag): value
            for key, tag, value in connection.execute(
                "SELECT ID, TAG, VAL FROM MATRIX_ANNOTATION WHERE TAG IN ('tax_group', 'family')"
            )
        }
        newest = connection.execute(
            "SELECT ID, BASE_ID, MAX(VERSION), NAME FROM MATRIX "
            "WHERE COLLECTION = 'CORE' GROUP BY BASE_ID ORDER BY BASE_ID"
        ).fetchall()
        rows = [row for row in newest if taxon in ("all", tags.get((row[0], "tax_group")))]
        cells: dict[int, list[float]] = {row[0]: [] for row in rows}
        for key, value in connection.execute("SELECT ID, val FROM MATRIX_DATA ORDER BY ID, col, row"):
            if key in cells:
                cells[key].append(value)
    descriptions = tuple(
        " · ".join(
            filter(None, (f"{accession}.{version}", tags.get((key, "family")), tags.get((key, "tax_group"))))
        )
        for key, accession, version, _ in rows
    )
    counts = np.concatenate(list(cells.values())).reshape(-1, 4)
    return Library(
        title,
        tuple(row[3] for row in rows),
        descriptions,
        counts,
        offsets_of([len(each) // 4 for each in cells.values()]),
    )
