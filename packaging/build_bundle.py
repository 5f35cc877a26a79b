"""Build the MotifLoom that needs no Python, for the system that this runs on, into dist/. Then try it.

python packaging/build_bundle.py
"""

import os
import platform
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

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
    run(PYTHON, "-m", "pip", "install", "--quiet", f"{PROJECT}[bundle]")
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


def try_out() -> None:
    """Gene names to a report, away from the project and with no Python in reach."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "genes.txt").write_text("GAL1\nGAL2\nGAL3\nGAL7\nGAL80\nGCY1\n")
        environment = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
        environment |= {"PATH": "", "MOTIFLOOM_CACHE": scratch}
        command = (PROGRAM, "find", "genes.txt", "--out", "results", "--report")
        summary = run(*command, cwd=scratch, env=environment, stdout=subprocess.PIPE)
        if "like GAL4" not in summary or "image/svg" not in Path(scratch, "results", "report.html").read_text(
            "utf-8"
        ):
            sys.exit(f"The bundle did not find and draw the Gal4 motif:\n{summary}")


def pack() -> str:
    name = "-".join(
        [*run(PROGRAM, "--version", stdout=subprocess.PIPE).split(), platform.system(), platform.machine()]
    )
    # A zip would lose the links and the permission to run.
    return shutil.make_archive(str(DIST / name), "zip" if os.name == "nt" else "gztar", DIST, FOLDER.name)


if __name__ == "__main__":
    build()
    try_out()
    print(pack())
