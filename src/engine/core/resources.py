"""Where the bundled files are."""

from pathlib import Path


def resource_path(*parts: str) -> Path:
    from importlib.resources import files

    return Path(str(files("motifloom.resources").joinpath(*parts)))
