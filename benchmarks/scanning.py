"""Matrix scanning on one thread, beside lightmotif and memelite's FIMO: both strands of 10 Mb, at p < 0.0001.

pip install lightmotif memelite
python benchmarks/scanning.py

Each program gets the sequence already in its own encoding, and hands back the sites. A time is the best of five.
"""

import timeit
from collections.abc import Callable

import lightmotif
import memelite
import numba
import numpy as np

from motifloom.engine.core.motif import UNIFORM
from motifloom.engine.core.scanning import Scanner
from motifloom.engine.core.sequences import SequenceSet

BASES, P_VALUE, WIDTHS, MOTIFS_PER_WIDTH = 10_000_000, 1e-4, (8, 12, 20, 30), 3


def contestants(sequences: SequenceSet) -> dict[str, Callable[[np.ndarray, float], int]]:
    """Each takes a (width, 4) matrix of probabilities and its threshold in bits, and counts the sites."""
    striped = lightmotif.stripe(sequences.text(0))
    one_hot = (sequences.codes == np.arange(4)[:, None])[None].astype(np.int8)

    def both_strands(matrix: np.ndarray) -> list[lightmotif.ScoringMatrix]:
        forward = lightmotif.ScoringMatrix(dict(zip("ACGT", np.log2(4 * matrix).T.tolist(), strict=True)))
        return [forward, forward.reverse_complement()]

    def ours(matrix: np.ndarray, _: float) -> int:
        scanner = Scanner(np.log2(4 * matrix), UNIFORM)
        return len(scanner.sites(sequences, scanner.threshold_for(P_VALUE), overlapping=True))

    return {
        "MotifLoom": ours,
        "lightmotif.scan": lambda matrix, threshold: sum(
            len(list(lightmotif.scan(each, striped, threshold=threshold))) for each in both_strands(matrix)
        ),
        "lightmotif.calculate": lambda matrix, threshold: sum(
            len(each.calculate(striped).threshold(threshold)) for each in both_strands(matrix)
        ),
        "memelite.fimo": lambda matrix, _: len(
            memelite.fimo({"motif": matrix.T}, one_hot, threshold=P_VALUE)[0]
        ),
    }


def main() -> None:
    numba.set_num_threads(1)
    random = np.random.default_rng(1)
    programs = contestants(SequenceSet(random.integers(0, 4, BASES), np.array([0, BASES]), ("random",)))
    for width in WIDTHS:
        matrices = 0.01 + 0.96 * random.dirichlet([0.3] * 4, (MOTIFS_PER_WIDTH, width))
        tasks = [(each, Scanner(np.log2(4 * each), UNIFORM).threshold_for(P_VALUE)) for each in matrices]
        for name, scan in programs.items():

            def scan_all(scan=scan, tasks=tasks) -> int:
                return sum(scan(*task) for task in tasks)

            sites = scan_all()
            milliseconds = 1000 * min(timeit.repeat(scan_all, number=1, repeat=5)) / len(tasks)
            print(f"width {width}: {name} {milliseconds:.1f} ms a matrix, {sites:,} sites")


if __name__ == "__main__":
    main()
