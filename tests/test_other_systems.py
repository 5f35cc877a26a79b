"""What Windows and macOS do differently, simulated."""

import os
import pickletools
import sqlite3
import subprocess
import sys
from pathlib import Path

import pytest

from batches import statuses, write_set, write_sets
from motifloom.cli import main
from motifloom.engine.batch.listing import list_inputs
from motifloom.engine.batch.tasks import Task
from motifloom.engine.batch.transfer import pack_task
from motifloom.engine.formats.files import write_atomically
from motifloom.engine.recipe import Recipe
from motifloom.engine.runtime import folders
from motifloom.engine.runtime.errors import InputError
from motifloom.engine.sources import libraries
from try_bundle import write_organism

QUICK = ["--method", "em", "--motifs", "1", "--library", "none", "--out", "out"]
COMMAND = [sys.executable, "-m", "motifloom"]


@pytest.fixture(autouse=True)
def in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_batch_prints_greek_to_a_windows_code_page():
    write_sets(Path("sets"), "Δgal80.txt")
    for _ in range(2):
        ended = subprocess.run(
            [*COMMAND, "batch", "sets", *QUICK],
            env=os.environ | {"PYTHONIOENCODING": "cp1252"},
            capture_output=True,
        )
        assert (ended.returncode, ended.stdout.split()[0]) == (0, rb"\u0394gal80.txt")
    assert statuses(Path("out")) == {"Δgal80.txt": "done"}


def test_a_program_without_a_console_writes_its_results():
    write_set(Path("a.fa"))
    script = "import sys; sys.stdout = sys.stderr = None; from motifloom.__main__ import run; run()"
    subprocess.run([sys.executable, "-c", script, "find", "a.fa", *QUICK], check=True)
    assert Path("out/motifs.meme").exists()


def test_a_reader_that_has_gone_costs_no_results():
    write_set(Path("a.fa"))
    reading, writing = os.pipe()
    os.close(reading)
    status = subprocess.call([*COMMAND, "find", "a.fa", *QUICK], stdout=writing, stderr=writing)
    os.close(writing)
    assert status == 0 and Path("out/motifs.meme").exists()


def test_wildcards_are_expanded_and_brackets_are_letters(capsys):
    write_sets(Path("[sets]"), "a.fa", "b.fa", "c.txt")
    assert main(["batch", "[sets]/*.fa", *QUICK]) == 0
    assert list(statuses(Path("out"))) == ["a.fa", "b.fa"]
    assert main(["find", "*.gb", *QUICK]) == 2
    assert "*.gb" in capsys.readouterr().err


def test_a_packed_task_holds_no_path_of_this_system():
    recipe = Recipe(control=str(write_set(Path("control.fa"))))
    imported = recipe.load([write_set(Path("a.fa"))])
    packed = pack_task(Task(0, "a.fa", imported, recipe.settings(imported), False, Path("out")))
    modules = {text for _, text, _ in pickletools.genops(packed) if isinstance(text, str)}
    assert "motifloom.engine.core.result" in modules
    assert not any(module.startswith("pathlib") for module in modules)


@pytest.mark.parametrize("refusals", [2, 100])
def test_a_file_that_is_held_open_is_waited_for_and_never_lost(monkeypatch, refusals):
    path, replace, tries = Path("sites.tsv"), Path.replace, iter(range(100))
    path.write_text("old")

    def held(source, target):
        if next(tries) < refusals:
            raise PermissionError(13, "Access is denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr(folders, "_WAITS", (0, 0, 0))
    if refusals > 3:
        with pytest.raises(InputError, match="open in another program"):
            write_atomically(path, "new")
    else:
        write_atomically(path, "new")
    assert (list(Path().iterdir()), path.read_text()) == ([path], "old" if refusals > 3 else "new")


def test_a_control_spelled_in_another_case_is_no_input():
    write_sets(Path("sets"), "a.fa", "control.fa")
    if not Path("SETS").exists():
        Path("SETS").mkdir()
        Path("SETS/Control.fa").hardlink_to("sets/control.fa")
    assert list(list_inputs([Path("sets")], [Path("SETS/Control.fa")])) == ["a.fa"]


def test_jaspar_opens_where_sqlite_takes_no_uri(monkeypatch):
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path: connect(Path(path).resolve(strict=True)))
    assert len(libraries._query(libraries.jaspar_database(), "fungi", "")) > 100


def test_an_annotation_is_read_though_the_cache_cannot_be_written(monkeypatch, capsys):
    write_organism(Path())
    monkeypatch.setenv("MOTIFLOOM_CACHE", str(Path("made.txt", "cache").absolute()))
    assert main(["find", "made.txt", "--genome", "genome.fa", "--annotation", "genes.gff3", *QUICK]) == 0
    assert "CACGTG" in capsys.readouterr().out
