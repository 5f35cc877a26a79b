"""The log of errors, and the report that a user can send with it. Neither holds sequences."""

import contextlib
import platform
import re
import sys
import traceback
from datetime import datetime
from pathlib import Path

from ... import __version__
from .folders import cache_folder, replace_file
from .workers import available_threads

_MOST_CHARACTERS, _LONGEST_MESSAGE = 100_000, 500
_BASES = re.compile(r"[ACGTUNRYKMSWBDHV]{6,}|[ACGTUNacgtun]{6,}")
_LIBRARIES = (
    "biopython",
    "llvmlite",
    "matplotlib",
    "numba",
    "numpy",
    "pyfaidx",
    "PySide6_Essentials",
    "scipy",
)


def log_error(error: BaseException) -> None:
    """Never raises."""
    message = _BASES.sub("[bases]", str(error))[:_LONGEST_MESSAGE]
    trace = "".join(traceback.format_tb(error.__traceback__))
    entry = f"{datetime.now():%Y-%m-%d %H:%M:%S} {type(error).__name__}: {message}\n{trace}\n"
    with contextlib.suppress(OSError, RuntimeError):
        if len((home := Path.home()).parts) > 1:
            entry = entry.replace(str(home), "~")
        content = (_read_log() + entry)[-_MOST_CHARACTERS:].encode(errors="backslashreplace")
        replace_file(_log_path(), content, durable=False)


def problem_report() -> str:
    from importlib.metadata import PackageNotFoundError, version

    lines = [
        f"MotifLoom {__version__}" + " (bundle)" * getattr(sys, "frozen", False),
        f"Python {platform.python_version()}",
        f"{platform.platform()}, {platform.machine()}, {available_threads()} cores",
    ]
    for library in _LIBRARIES:
        with contextlib.suppress(PackageNotFoundError):
            lines.append(f"{library} {version(library)}")
    return "\n".join([*lines, "", "Errors, oldest first", "", _read_log() or "None were logged.\n"])


def _log_path() -> Path:
    return cache_folder() / "errors.log"


def _read_log() -> str:
    try:
        return _log_path().read_text("utf-8", "replace")
    except OSError:
        return ""
