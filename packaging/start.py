"""Set MotifLoom up in .venv, then start it. Needs only Python 3.11 or later.

python packaging/start.py                  open the window
python packaging/start.py ARGUMENT...      pass the arguments on to motifloom
python packaging/start.py --test [...]     run the tests, passing the rest on to pytest
"""

import hashlib
import os
import platform
import subprocess
import sys
from pathlib import Path

PROJECT = Path(__file__).resolve().parent.parent
ENVIRONMENT = PROJECT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON, NEWEST_ON_INTEL_MACS = (3, 11), (3, 13)


def step(command: list, remedy: str) -> None:
    # Standard output is kept for the application's own answers.
    if subprocess.call([str(word) for word in command], stdout=sys.stderr):
        sys.exit(remedy)


def install_remedy() -> str:
    is_intel_mac = sys.platform == "darwin" and platform.machine() == "x86_64"
    if is_intel_mac and sys.version_info[:2] > NEWEST_ON_INTEL_MACS:
        return "On an Intel Mac, MotifLoom needs Python 3.11, 3.12 or 3.13. Install one from python.org."
    return (
        "The libraries could not be installed; the lines above say why. If they mention the connection, check it "
        "and run this again. If they say that no version matches, try an older Python, 3.11 or later."
    )


def set_up(with_test_tools: bool) -> None:
    """Install whatever is missing. A stamp records each finished install, so that later starts skip it."""
    wanted = hashlib.sha256((PROJECT / "pyproject.toml").read_bytes() + os.fsencode(PROJECT)).hexdigest()
    test_stamp, stamp = ENVIRONMENT / "installed-for-tests", ENVIRONMENT / "installed"
    needed = test_stamp if with_test_tools else stamp
    if PYTHON.exists() and needed.exists() and needed.read_text() == wanted:
        return
    print("Setting MotifLoom up. This happens once and takes a few minutes.", file=sys.stderr, flush=True)
    if not (PYTHON.exists() and stamp.exists()):
        step(
            [sys.executable, "-m", "venv", "--clear", ENVIRONMENT],
            "Python could not make an environment. On Debian or Ubuntu, run: sudo apt install python3-venv",
        )
    target = f"{PROJECT}[dev]" if with_test_tools else PROJECT
    # Without a wheel, pip would try to build LLVM.
    options = ["--quiet", "--disable-pip-version-check", "--only-binary", "numba,llvmlite"]
    step([PYTHON, "-m", "pip", "install", *options, "--editable", target], install_remedy())
    stamp.write_text(wanted)
    needed.write_text(wanted)


def run_tests(arguments: list) -> int:
    environment = {**os.environ, "QT_QPA_PLATFORM": os.environ.get("QT_QPA_PLATFORM", "offscreen")}
    return subprocess.call([str(PYTHON), "-m", "motifloom.desktop"], env=environment) or subprocess.call(
        [str(PYTHON), "-m", "pytest", *arguments], cwd=PROJECT, env=environment
    )


def main(arguments: list) -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(
            f"MotifLoom needs Python 3.11 or later, and this is {sys.version.split()[0]}. See python.org."
        )
    testing = arguments[:1] == ["--test"]
    set_up(testing)
    if testing:
        return run_tests(arguments[1:])
    return subprocess.call([str(PYTHON), "-P", "-m", "motifloom", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
