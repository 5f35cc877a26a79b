"""Adds a generated genome of a mammal's size, and times a run on its genes against the same run on FASTA files.

    python benchmarks/organism.py FOLDER

FOLDER needs 6 GB. The genome has 3 Gb, half of it masked; the GTF has 60,000 genes in 1 GB.
"""

import argparse
import os
import subprocess
import time
from pathlib import Path
from statistics import median

import numpy as np

from motifloom import api
from motifloom.engine.formats.fasta import format_fasta

CHROMOSOMES, CHROMOSOME_BASES, GENES_EACH = 12, 250_000_020, 5000
TRANSCRIPTS, EXONS = 4, 6
_FILLER = 'gene_type "protein_coding"; level 2; tag "basic"; note "' + "x" * 185 + '";'


def write_genome(path: Path) -> None:
    random = np.random.default_rng(0)
    bases = np.frombuffer(b"ACGT", np.uint8)[random.integers(0, 4, CHROMOSOME_BASES, np.uint8)]
    bases.reshape(-1, 60)[np.arange(CHROMOSOME_BASES // 60) // 5 % 2 == 0] |= 32
    with path.open("wb") as stream:
        for number in range(CHROMOSOMES):
            lines = np.roll(bases, 7777 * number).reshape(-1, 60)
            stream.write(f">chr{number + 1}\n".encode())
            stream.write(np.column_stack([lines, np.full(len(lines), 10, np.uint8)]).data)


def write_annotation(path: Path) -> None:
    with path.open("w") as stream:
        for gene in range(CHROMOSOMES * GENES_EACH):
            start, names = 5000 + gene % GENES_EACH * 49_000, f'gene_id "G{gene}"; gene_name "SYM{gene}";'
            rows = [("gene", start, start + 9000, names)]
            for transcript in range(TRANSCRIPTS):
                own = f'{names} transcript_id "T{gene}_{transcript}";'
                rows.append(("transcript", start, start + 9000, own))
                for first in range(start, start + 9000, 9000 // EXONS):
                    rows += [("exon", first, first + 300, own), ("CDS", first + 90, first + 300, own)]
            for kind, first, last, text in rows:
                place = f"chr{gene // GENES_EACH + 1}\t.\t{kind}\t{first}\t{last}"
                stream.write(f"{place}\t.\t{'+-'[gene % 2]}\t.\t{text} {_FILLER}\n")


def run(*words: object) -> tuple[float, float]:
    """Seconds, and the peak memory in MB."""
    started = time.perf_counter()
    process = subprocess.Popen(
        ["motifloom", *map(str, words)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return time.perf_counter() - started, usage.ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    os.environ |= {"MOTIFLOOM_DATA": str(folder / "data"), "MOTIFLOOM_CACHE": str(folder / "cache")}
    genome, annotation, genes, fasta = (folder / name for name in ("g.fa", "g.gtf", "genes.txt", "genes.fa"))
    if not (folder / "data").exists():
        folder.mkdir(exist_ok=True)
        if not os.fork():  # so that a later child does not start with this memory
            write_genome(genome)
            write_annotation(annotation)
            os._exit(0)
        os.wait()
        files = ("--genome", genome, "--annotation", annotation)
        seconds, megabytes = run("organisms", "add", "big", *files, "--taxon", "vertebrates")
        print(
            f"Added with a GTF of {annotation.stat().st_size / 1e9:.2f} GB: {seconds:.0f} s, {megabytes:.0f} MB"
        )
    genes.write_text("".join(f"SYM{gene}\n" for gene in range(0, 60_000, 120)))
    by_name = ("find", genes, "--organism", "big", "--out", folder / "out")
    print(f"First run, which also cuts the control: {run(*by_name)[0]:.2f} s")
    (result,) = api.read_results(folder / "out" / "run.motifloom")
    fasta.write_text(format_fasta(result.sequences))
    same = ("--background", result.settings.background, "--anchor", 500, "--library", "vertebrates")
    by_file = ("find", fasta, *same, "--out", folder / "out")
    named, filed = map(median, zip(*((run(*by_name)[0], run(*by_file)[0]) for _ in range(3)), strict=True))
    print(f"500 genes {named:.2f} s, as FASTA {filed:.2f} s: {named / filed:.2f} times as long")


if __name__ == "__main__":
    main()
