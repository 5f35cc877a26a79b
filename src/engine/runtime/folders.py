"""Where the bundled files are, where derived ones are kept, and how a file is replaced in one step."""

import os
import secrets
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

_WAITS = (0.02, 0.05, 0.1, 0.3, 0.5)  # seconds


def resource_path(*parts: str) -> Path:
    """A file under resources/, wherever the program is installed."""
    from importlib.resources import files

    return Path(str(files("motifloom.resources").joinpath(*parts)))


def data_folder() -> Path:
    """For what the user would miss: MOTIFLOOM_DATA, or the user's data folder. It may not exist yet."""
    from platformdirs import user_data_path

    return Path(os.environ.get("MOTIFLOOM_DATA") or user_data_path("MotifLoom", appauthor=False))


def cache_folder() -> Path:
    """For files that only save time: MOTIFLOOM_CACHE, or the user's cache folder, or else a temporary one."""
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("MOTIFLOOM_CACHE") or user_cache_path("MotifLoom", appauthor=False))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return Path(_temporary_folder().name)
    return folder


@cache
def _temporary_folder() -> "tempfile.TemporaryDirectory[str]":
    """One for the whole process, which removes it on leaving."""
    return tempfile.TemporaryDirectory(prefix="motifloom-", ignore_cleanup_errors=True)


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch file's path. It takes the place of `path` in one step, unless the block raises."""
    scratch = path.parent / f".motifloom-{secrets.token_hex(8)}.tmp"
    try:
        yield scratch
        move_into_place(scratch, path)
    finally:
        scratch.unlink(missing_ok=True)


def move_into_place(source: Path, path: Path) -> Path:
    """Windows refuses while either is open, and virus scanners open each new file for a moment."""
    for wait in _WAITS:
        with suppress(PermissionError):
            return source.replace(path)
        time.sleep(wait)
    return source.replace(path)


def replace_file(path: Path, content: bytes, durable: bool = True) -> None:
    """A failure raises `OSError` and leaves the old file whole. `durable` waits for the disk."""
    with replacing(path) as scratch, scratch.open("xb") as stream:
        stream.write(content)
        if durable:
            stream.flush()
            os.fsync(stream.fileno())
