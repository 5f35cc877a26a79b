"""Digests of everything that decides a result. They depend on what files hold, not on where they lie."""

import hashlib
import json
from dataclasses import asdict, replace
from pathlib import Path

from ... import __version__
from ..methods import method_named
from ..recipe import Recipe
from ..runtime.errors import InputError
from ..runtime.progress import Progress
from ..sources.organisms.catalogue import organism_named
from .side_files import with_files_renamed

_CHUNK = 1 << 22


def recipe_fingerprint(recipe: Recipe, progress: Progress) -> str:
    """SHA-256, in hex, of the version, the options and the content of the files that they name."""

    def identify(name: str | Path) -> str:
        return file_fingerprint(Path(name), "", progress)

    parameters = recipe.parameters or method_named(recipe.method).defaults(recipe.as_published)
    settings = with_files_renamed(replace(recipe.settings(), parameters=parameters), identify)
    facts = asdict(recipe) | asdict(settings)
    facts["left to the input"] = (recipe.background is None, recipe.both_strands is None)
    if recipe.reading.organism and (organism := organism_named(recipe.reading.organism)).genes:
        facts["organism"] = (organism.assembly, organism.taxon, organism.genes)  # it may have been added anew
    # What is left for `default` is the genome and the genes.
    return hashlib.sha256(json.dumps([__version__, facts], default=identify).encode()).hexdigest()


def file_fingerprint(path: Path, recipe: str, progress: Progress) -> str:
    """The name counts too, since results quote it."""
    digest = hashlib.sha256(json.dumps([recipe, path.name]).encode())
    try:
        with path.open("rb") as stream:
            while chunk := stream.read(_CHUNK):
                progress.check()
                digest.update(chunk)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    return digest.hexdigest()
