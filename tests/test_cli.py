import csv
import json
import subprocess
import sys

import pytest
from Bio import motifs

from motifloom import desktop
from motifloom.cli import main
from motifloom.engine.formats.fasta import format_fasta
from support import planted, reverse_complement


@pytest.fixture
def fasta(tmp_path):
    path = tmp_path / "input.fa"
    sequences, _ = planted("TTGACAGCTAGC", 10, 100, copies=9)
    path.write_text(format_fasta(sequences).replace(">sequence_", ">=gene "))
    return path


def table(path):
    with path.open() as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def test_find_writes_files_that_agree(fasta, tmp_path):
    out = tmp_path / "new" / "out"
    assert main(["find", str(fasta), "--out", str(out), "--motifs", "2"]) == 0
    with (out / "motifs.meme").open() as stream:
        first = motifs.parse(stream, "minimal")[0]
    assert "TTGACAGCTAGC" in f"{first.consensus} {first.consensus.reverse_complement()}"

    summary = table(out / "motifs.tsv")[0]
    assert (summary["id"], summary["sites"], summary["sequences"]) == (first.name, "9", "9")
    texts = ["".join(chunk.splitlines()[1:]) for chunk in fasta.read_text().split(">")[1:]]
    by_id = dict(zip(["=gene", *(f"=gene_{n}" for n in range(2, 11))], texts, strict=True))
    bed = [line.split("\t") for line in (out / "sites.bed").read_text().splitlines()]
    for (name, start, end, motif, _, strand), row in zip(bed, table(out / "sites.tsv"), strict=True):
        assert (row["sequence"], int(row["start"]), row["end"], row["motif"]) == (
            f"'{name}",
            int(start) + 1,
            end,
            motif,
        )
        around = by_id[name][max(0, int(start) - 10) : int(end) + 10]
        read = (row["left_flank"] + row["site"] + row["right_flank"]).upper()
        assert read == (around if strand == "+" else reverse_complement(around))
        assert float(row["position"]) == (int(start) + int(end) - 1) / 2 - 100


def test_the_report_is_written_on_request(fasta, tmp_path):
    command = ["find", str(fasta), "--out", str(tmp_path), "--motifs", "1"]
    assert main(command) == 0
    assert not (tmp_path / "report.html").exists()
    assert main([*command, "--report"]) == 0
    report = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<h1>input.fa</h1>" in report
    assert table(tmp_path / "motifs.tsv")[0]["consensus"] in report


def test_output_is_the_same_for_any_thread_count(fasta, tmp_path):
    for threads in "13":
        main(["find", str(fasta), "--out", str(tmp_path / threads), "--threads", threads])
    for path in (tmp_path / "1").iterdir():
        assert path.read_bytes() == (tmp_path / "3" / path.name).read_bytes()


def test_given_strand_anchor_and_background_file(fasta, tmp_path):
    options = ["--strand", "given", "--anchor", "30", "--background", str(fasta), "--out", str(tmp_path)]
    assert main(["find", str(fasta), *options]) == 0
    rows = table(tmp_path / "sites.tsv")
    assert {row["strand"] for row in rows} == {"+"}
    assert float(rows[0]["position"]) == (int(rows[0]["start"]) + int(rows[0]["end"])) / 2 - 1 - 30


def test_finding_nothing_is_a_success(tmp_path, capsys):
    (tmp_path / "a.fa").write_text(">a\nGATCCTAGCA\n")
    assert (
        main(
            [
                "find",
                str(tmp_path / "a.fa"),
                "--out",
                str(tmp_path),
                "--method",
                "space",
                "--set",
                "length=10",
            ]
        )
        == 0
    )
    assert "No motif" in capsys.readouterr().out
    assert table(tmp_path / "motifs.tsv") == []


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--method", "space", "--set", "length=99"], "from 4 to 30"),
        (["--set", "length"], "NAME=VALUE"),
        (["--background", "cat"], "neither a file nor"),
        (["--motifs", "0"], "from 1 to 100"),
        (["--anchor", "left"], "0-based position"),
        (["--threads", "0"], "from 1 up"),
        (["--method", "magic"], "invalid choice"),
    ],
)
def test_bad_options_get_one_line_and_status_2(fasta, tmp_path, capsys, options, cause):
    assert main(["find", str(fasta), "--out", str(tmp_path), *options]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


def test_inspect(fasta, capsys):
    assert main(["inspect", str(fasta)]) == 0
    described = json.loads(capsys.readouterr().out)
    assert described == {
        "kind": "sequences",
        "records": 10,
        "total_length": 1000,
        "first_id": "=gene",
        "notes": [],
    }


def test_find_never_imports_qt_or_matplotlib(fasta, tmp_path):
    script = "import sys; from motifloom.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "find", str(fasta), "--out", str(tmp_path)]
    modules = set(subprocess.run(command, capture_output=True, text=True, check=True).stdout.split())
    assert "numba" in modules
    assert not modules & {"PySide6", "matplotlib", "pandas", "scipy.stats"}


def test_without_a_display_or_a_library_the_remedy_is_given(monkeypatch, capsys):
    monkeypatch.setattr(sys, "platform", "linux")
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 2
    assert "motifloom find" in capsys.readouterr().err
    monkeypatch.setenv("DISPLAY", ":0")
    monkeypatch.setattr(desktop, "_can_load", lambda library: "cursor" not in library)
    assert main([]) == 2
    assert "apt install libxcb-cursor0" in capsys.readouterr().err
