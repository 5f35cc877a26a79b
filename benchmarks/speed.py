"""Whole-process wall times, with the kernels cached. Run it on an otherwise idle machine.

python benchmarks/speed.py meme FOLDER     every FASTA file of yeast promoters in FOLDER, beside MEME
python benchmarks/speed.py streme FILE     a FASTA file of peaks, beside STREME on 5,000 of them
python benchmarks/speed.py scaling         ten times the sequences

`motifloom` and the peers are taken from PATH.
"""

import argparse
import gzip
import resource
import subprocess
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from motifloom.engine.bundled import species_background
from motifloom.engine.formats.fasta import format_fasta
from motifloom.engine.formats.reading import read_sequences

MEME_OPTIONS = "-dna -revcomp -mod zoops -minw 6 -maxw 20 -markov_order 2 -nmotifs 3 -text"
STREME_OPTIONS = "--dna --nmotifs 3 --minw 6 --maxw 20 --text"


def seconds(*command: object) -> float:
    started = time.perf_counter()
    subprocess.run([str(word) for word in command], check=True, capture_output=True)
    return time.perf_counter() - started


def find(fasta: Path, method: str, *options: object) -> float:
    return seconds("motifloom", "find", fasta, "--out", fasta.parent / "out", "--method", method, *options)


def beside_meme(options: argparse.Namespace, fasta: Path) -> None:
    totals = dict.fromkeys([*options.methods, "MEME"], 0.0)
    for number, path in enumerate(sorted(options.data.glob("*.fasta*"))):
        fasta.write_bytes(gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes())
        for method in options.methods:
            if number == 0:
                find(fasta, method, "--background", "yeast")  # fills the kernel cache
            totals[method] += find(fasta, method, "--background", "yeast")
        totals["MEME"] += seconds("meme", fasta, *MEME_OPTIONS.split())
    for name, total in totals.items():
        print(f"{name}: {total:.1f} s, {totals['MEME'] / total:.1f} times MEME's speed")


def beside_streme(options: argparse.Namespace, fasta: Path) -> None:
    peaks = read_sequences([options.data]).sequences
    chosen = peaks.subset(np.sort(np.random.default_rng(1).permutation(len(peaks))[:5000]))
    for method in options.methods:
        for part in (chosen, peaks):
            fasta.write_text(format_fasta(part))
            wall = min(find(fasta, method, "--motifs", 3) for _ in range(3))
            megabytes = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024
            print(f"{method}: {len(part):,} peaks {wall:.2f} s, at most {megabytes:.0f} MB")
    fasta.write_text(format_fasta(replace(chosen, names=chosen.ids)))
    wall = seconds("streme", "--p", fasta, *STREME_OPTIONS.split())
    print(f"STREME: {len(chosen):,} peaks {wall:.2f} s")


def scaling(options: argparse.Namespace, fasta: Path) -> None:
    promoters = species_background("yeast").load_reference()
    order = np.random.default_rng(1).permutation(np.flatnonzero(promoters.lengths == 800))
    for method in options.methods:
        for fewer in (5, 15, 35):
            times = []
            for count in (fewer, 10 * fewer):
                fasta.write_text(format_fasta(promoters.subset(order[:count])))
                times.append(min(find(fasta, method, "--background", "yeast") for _ in range(2)))
            print(
                f"{method}: {fewer} promoters {times[0]:.2f} s, {10 * fewer} promoters {times[1]:.2f} s, "
                f"{times[1] / times[0]:.1f} times as long"
            )


def main() -> None:
    benchmarks = {"meme": beside_meme, "streme": beside_streme, "scaling": scaling}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("benchmark", choices=benchmarks)
    parser.add_argument("data", nargs="?", type=Path)
    parser.add_argument("--methods", nargs="+", default=["auto"])
    options = parser.parse_args()
    if options.benchmark != "scaling" and not (options.data and options.data.exists()):
        parser.error("this benchmark needs data")
    with tempfile.TemporaryDirectory() as scratch:
        benchmarks[options.benchmark](options, Path(scratch) / "input.fasta")


if __name__ == "__main__":
    main()
