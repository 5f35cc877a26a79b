"""A run's control and background files, kept in its project so that another computer can search with them."""

import hashlib
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from ..core.result import KeptFile, Settings
from ..formats.project import Project
from ..runtime.arrays import Codes
from ..runtime.errors import InputError
from .bundled import SPECIES
from .control_files import stored_control

LARGEST_KEPT = 50_000_000  # bytes; a larger file, such as a genome, is remembered by its path


def kept_files(settings: Settings) -> tuple[KeptFile, ...]:
    kept = []
    for role, name in (("control", settings.control), ("background", settings.background)):
        if name and name not in ("auto", "uniform", *SPECIES) and Path(name).is_file():
            with suppress(OSError):  # the search itself reports a file that it cannot read
                status = Path(name).stat()
                if status.st_size <= LARGEST_KEPT:
                    kept.append(
                        KeptFile(role, _content(Path(name).absolute(), status.st_mtime_ns, status.st_size))
                    )
    return tuple(kept)


def with_files_restored(project: Project) -> Project:
    """Where a file has gone or changed, the settings name a copy of the kept one instead."""
    datasets = []
    for dataset in project.datasets:
        runs, background = [], dataset.background
        for run in dataset.runs:
            settings = run.result.settings
            for role, content in run.result.files:
                name = getattr(settings, role)
                if name and not _is_unchanged(Path(name), content):
                    with suppress(
                        InputError, OSError
                    ):  # then the run still opens, and a new search asks for it
                        copy = _copy(name, content)
                        settings = (
                            replace(settings, control=copy)
                            if role == "control"
                            else replace(settings, background=copy)
                        )
                        background = copy if background == name else background
            runs.append(replace(run, result=replace(run.result, settings=settings)))
        datasets.append(replace(dataset, runs=tuple(runs), background=background))
    return replace(project, datasets=tuple(datasets))


@lru_cache(maxsize=2)
def _content(path: Path, *_version: int) -> Codes:
    """Runs with one control then share one array, which a project stores once."""
    return np.frombuffer(path.read_bytes(), dtype=np.uint8)


def _is_unchanged(path: Path, content: Codes) -> bool:
    with suppress(OSError):
        return path.stat().st_size == len(content) and path.read_bytes() == content.tobytes()
    return False


def _copy(name: str, content: Codes) -> str:
    """The name may be another system's path."""
    file_name = name.replace("\\", "/").rpartition("/")[2]
    return stored_control(file_name, hashlib.sha256(content.tobytes()).hexdigest(), content.tobytes)
