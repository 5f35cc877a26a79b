import subprocess
import sys
import tarfile
import tomllib
import zipfile
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import pack_bundle
import start
import try_bundle
from support import PROJECT


@pytest.fixture
def bundle(tmp_path):
    (tmp_path / "MotifLoom").mkdir()
    (tmp_path / "MotifLoom" / "motifloom").touch()
    return tmp_path / "MotifLoom"


def test_linux_gets_an_archive(bundle):
    packed = pack_bundle.pack(bundle, "1.2.3", "linux", "x86_64")
    assert packed.name == "MotifLoom-1.2.3-Linux-x86_64.tar.gz"
    with tarfile.open(packed) as archive:
        assert "MotifLoom/motifloom" in archive.getnames()


def test_windows_gets_an_installer_or_without_its_compiler_a_zip(bundle, monkeypatch):
    commands = []
    monkeypatch.setattr(subprocess, "run", lambda command, check: commands.append(command))
    monkeypatch.setattr(pack_bundle, "_inno_setup", lambda: "iscc")
    packed = pack_bundle.pack(bundle, "1.2.3", "win32", "AMD64")
    assert packed.name == "MotifLoom-1.2.3-Windows-AMD64-setup.exe"
    assert {f"/O{packed.parent}", f"/F{packed.stem}", f"/DBundle={bundle}", "/DVersion=1.2.3"} < set(
        commands[0]
    )
    assert Path(commands[0][-1]).is_file()
    monkeypatch.setattr(pack_bundle, "_inno_setup", lambda: None)
    assert zipfile.is_zipfile(pack_bundle.pack(bundle, "1.2.3", "win32", "AMD64"))


@pytest.mark.skipif(sys.platform == "win32", reason="needs symbolic links")
def test_macos_gets_a_disk_image_with_a_link_to_the_applications(bundle, monkeypatch):
    staged = []

    def run(command, check):
        if command[0] == "ditto":
            Path(command[2]).mkdir()
        else:
            staged.extend(
                sorted(path.name for path in Path(command[command.index("-srcfolder") + 1]).iterdir())
            )

    monkeypatch.setattr(subprocess, "run", run)
    assert pack_bundle.pack(bundle, "1.2.3", "darwin", "arm64").name == "MotifLoom-1.2.3-macOS-arm64.dmg"
    assert staged == ["Applications", "MotifLoom"]


def test_the_trial_refuses_a_program_that_finds_nothing():
    with pytest.raises(SystemExit, match="like GAL4"):
        try_bundle.try_out(Path(sys.executable))


@pytest.mark.parametrize(("machine", "is_allowed"), [("x86_64", False), ("arm64", True)])
def test_an_intel_mac_gets_a_numba_that_has_a_wheel(machine, is_allowed):
    declared = tomllib.loads((PROJECT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    mac = {"sys_platform": "darwin", "platform_machine": machine}
    limits = [
        each.specifier
        for each in map(Requirement, declared)
        if each.name == "numba" and (not each.marker or each.marker.evaluate(mac))
    ]
    assert all("0.62.1" in limit for limit in limits)
    assert all("0.63.0" in limit for limit in limits) == is_allowed


def test_a_python_too_new_for_an_intel_mac_is_named_as_the_cause(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(start.platform, "machine", lambda: "x86_64")
        patch.setattr(sys, "platform", "darwin")
        patch.setattr(sys, "version_info", (3, 14, 0))
        remedy = start.install_remedy()
    assert "Intel Mac" in remedy and "connection" not in remedy
