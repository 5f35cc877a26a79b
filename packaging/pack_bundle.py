"""Packs a built bundle as its system expects: an installer, a disk image or an archive."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

INSTALLER_RECIPE = Path(__file__).resolve().parent / "bundle" / "motifloom.iss"
_SYSTEMS = {"win32": "Windows", "darwin": "macOS", "linux": "Linux"}


def pack(folder: Path, version: str, system: str, machine: str) -> Path:
    """Returns the file, which lies beside `folder`. `system` is a value of `sys.platform`."""
    stem = folder.parent / f"MotifLoom-{version}-{_SYSTEMS[system]}-{machine}"
    if system == "darwin":
        return _disk_image(folder, Path(f"{stem}.dmg"))
    if system == "win32" and (compiler := _inno_setup()):
        defines = (f"/DVersion={version}", f"/DBundle={folder}", f"/O{stem.parent}", f"/F{stem.name}-setup")
        subprocess.run([compiler, "/Qp", *defines, str(INSTALLER_RECIPE)], check=True)
        return Path(f"{stem}-setup.exe")
    # A zip would lose the links and the permission to run.
    return Path(
        shutil.make_archive(str(stem), "zip" if system == "win32" else "gztar", folder.parent, folder.name)
    )


def _inno_setup() -> str | None:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "Inno Setup 6")
    return shutil.which("iscc") or shutil.which("iscc", path=usual)


def _disk_image(application: Path, image: Path) -> Path:
    """With a link to drag the application onto."""
    with tempfile.TemporaryDirectory() as staged:
        subprocess.run(["ditto", str(application), str(Path(staged, application.name))], check=True)
        Path(staged, "Applications").symlink_to("/Applications")
        options = ("-volname", "MotifLoom", "-format", "UDZO", "-ov", "-srcfolder", staged)
        subprocess.run(["hdiutil", "create", *options, str(image)], check=True)
    return image
