"""Small inputs for batches, and ways to look at what a batch left."""

import csv

from motifloom.engine.formats.fasta import format_fasta
from support import planted

SITE = "TTGACAGCTAGC"


def write_set(path, seed=0, site=SITE, count=10):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(format_fasta(planted(site, count, 60, seed=seed)[0]))
    return path


def write_sets(folder, *names):
    for seed, name in enumerate(names):
        write_set(folder / name, seed)
    return folder


def summary(out):
    with (out / "summary.tsv").open(encoding="utf-8") as stream:
        return {row["input"]: row for row in csv.DictReader(stream, delimiter="\t")}


def statuses(out):
    return {name: row["status"] for name, row in summary(out).items()}


def files_in(folder):
    return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}
