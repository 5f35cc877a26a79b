import shutil
import subprocess
import sys
import zipfile

from support import PROJECT


def test_the_wheel_holds_every_module_page_and_resource(tmp_path):
    expected = set()
    for folder, package in (
        ("src", "motifloom"),
        ("docs", "motifloom/docs"),
        ("resources", "motifloom/resources"),
    ):
        copy = shutil.copytree(
            PROJECT / folder, tmp_path / folder, ignore=shutil.ignore_patterns("__pycache__")
        )
        expected |= {
            f"{package}/{path.relative_to(copy).as_posix()}" for path in copy.rglob("*") if path.is_file()
        }
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(PROJECT / name, tmp_path)
    subprocess.run(
        [sys.executable, "-m", "build", "--wheel", "--no-isolation"],
        cwd=tmp_path,
        check=True,
        capture_output=True,
    )
    with zipfile.ZipFile(next(tmp_path.glob("dist/*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name} == expected
        wheel.extractall(tmp_path / "installed")
    script = (
        "from motifloom.gui.help.pages import *; print(manual_folder());"
        "print(*(load_page(name).html for name in contents()))"
    )
    manual = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", script], cwd=tmp_path / "installed", encoding="utf-8"
    )
    assert manual.startswith(str(tmp_path / "installed"))
    assert "Permission is hereby granted" in manual
    assert "not part of the manual" not in manual
