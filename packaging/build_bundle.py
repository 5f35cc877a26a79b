"""Build the MotifLoom that needs no Python, for the system that this runs on, into dist/. Then try and pack it.

python packaging/build_bundle.py
"""

import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

from pack_bundle import pack
from try_bundle import try_out

PROJECT = Path(__file__).resolve().parent.parent
RECIPE, WORK, DIST = PROJECT / "packaging" / "bundle", PROJECT / "build" / "bundle", PROJECT / "dist"
PYTHON = WORK / "environment" / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
FOLDER = DIST / ("MotifLoom.app" if sys.platform == "darwin" else "MotifLoom")
PROGRAM = FOLDER / {"darwin": "Contents/MacOS/motifloom", "win32": "motifloom-cli.exe"}.get(
    sys.platform, "motifloom"
)


def run(*command: object, **options: object) -> str:
    return subprocess.run([str(word) for word in command], check=True, text=True, **options).stdout


def build() -> None:
    """In an environment of its own, so that no development tool finds its way in."""
    run(sys.executable, "-m", "venv", WORK / "environment")
    shutil.rmtree(
        PROJECT / "build" / "lib", ignore_errors=True
    )  # setuptools would keep modules since deleted
    run(PYTHON, "-m", "pip", "install", "--quiet", "--only-binary", "numba,llvmlite", f"{PROJECT}[bundle]")
    shutil.rmtree(WORK / "kernels", ignore_errors=True)
    run(PYTHON, "-P", RECIPE / "compile_kernels.py", WORK / "kernels")
    places = ("--workpath", WORK, "--distpath", DIST)
    run(
        PYTHON,
        "-P",  # else the project folder would pass for the installation
        "-m",
        "PyInstaller",
        "--noconfirm",
        "--clean",
        "--log-level=WARN",
        *places,
        RECIPE / "motifloom.spec",
    )
    if sys.platform == "linux":
        for path in (
            RECIPE / "motifloom.desktop",
            RECIPE / "add-to-menu.sh",
            PROJECT / "resources/icons/motifloom.svg",
        ):
            shutil.copy(path, FOLDER)


if __name__ == "__main__":
    build()
    try_out(PROGRAM)
    version = run(PROGRAM, "--version", stdout=subprocess.PIPE).split()[-1]
    print(pack(FOLDER, version, sys.platform, platform.machine()))
