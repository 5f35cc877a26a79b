"""Tries a built MotifLoom as a new user would, away from the project and with no Python in reach.

python packaging/try_bundle.py PROGRAM
"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

SITE, GENE_COUNT, SPACING = "CGTCACGTGACC", 300, 3000
HOLDERS = range(0, GENE_COUNT, 10)


def write_organism(folder: Path) -> None:
    """A made-up genome, in which every tenth gene has three sites before it, and the list of those genes."""
    draw = random.Random(1)
    bases = draw.choices("ACGT", k=SPACING * GENE_COUNT)
    genes = ["##gff-version 3"]
    for gene in range(GENE_COUNT):
        start = gene * SPACING + 2000
        genes.append(f"chr1\tmade\tgene\t{start}\t{start + 500}\t.\t+\t.\tID=made{gene};Name=made{gene}")
        for place in draw.sample(range(start - 280, start - 20, 20), 3 * (gene in HOLDERS)):
            bases[place : place + len(SITE)] = SITE
    (folder / "genome.fa").write_text(f">chr1\n{''.join(bases)}\n", "utf-8")
    (folder / "genes.gff3").write_text("\n".join(genes) + "\n", "utf-8")
    (folder / "made.txt").write_text("".join(f"made{gene}\n" for gene in HOLDERS), "utf-8")


def try_out(program: Path) -> None:
    """Exits with the reason if a result is wrong, or if a bundle had to compile."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        environment = {
            key: value for key, value in os.environ.items() if not key.startswith(("PYTHON", "NUMBA"))
        }
        environment |= {"PATH": "", "MOTIFLOOM_CACHE": f"{name}/cache", "MOTIFLOOM_DATA": f"{name}/data"}

        def run(words: str, expected: str) -> float:
            started = time.perf_counter()
            ended = subprocess.run(
                [program, *words.split()], cwd=scratch, env=environment, capture_output=True
            )
            if ended.returncode or expected.encode() not in ended.stdout.partition(b"\n")[0]:
                sys.exit(f"“{words}” did not give “{expected}”:\n{ended.stdout!r}\n{ended.stderr!r}")
            return time.perf_counter() - started

        (scratch / "gal.txt").write_text("GAL1\nGAL2\nGAL3\nGAL7\nGAL80\nGCY1\n", "utf-8")
        first, second = (run("find gal.txt --out gal", "like GAL4") for _ in range(2))
        print(f"The first search took {first:.1f} s, and the second {second:.1f} s.", file=sys.stderr)
        run("find gal.txt --out gal --report", "like GAL4")
        if "image/svg" not in (scratch / "gal" / "report.html").read_text("utf-8"):
            sys.exit("The report has no figures.")
        write_organism(scratch)
        run("organisms add made --genome genome.fa --annotation genes.gff3 --taxon fungi", "is ready")
        run("find made.txt --organism made --out found", "TCACGTGA")
        run("enrich made.txt --organism made --out enriched", "Significant")
        if compiled := [path.name for path in scratch.rglob("*.kernel")]:
            sys.exit(f"The bundle lacks kernels: {compiled}. Run packaging/list_kernels.py.")


if __name__ == "__main__":
    try_out(Path(sys.argv[1]).absolute())
