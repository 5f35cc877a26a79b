"""Where the bundled files are, and where derived ones are kept."""

import os
import tempfile
from functools import cache
from pathlib import Path


def resource_path(*parts: str) -> Path:
    from importlib.resources import files

    return Path(str(files("motifloom.resources").joinpath(*parts)))


def cache_folder() -> Path:
    """For files that only save time: MOTIFLOOM_CACHE, or the user's cache folder, or else a temporary one."""
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("MOTIFLOOM_CACHE") or user_cache_path("MotifLoom", appauthor=False))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return Path(_temporary_folder().name)
    return folder


@cache
def _temporary_folder() -> "tempfile.TemporaryDirectory[str]":
    """One for the whole process, which removes it on leaving."""
    return tempfile.TemporaryDirectory(prefix="motifloom-", ignore_cleanup_errors=True)
