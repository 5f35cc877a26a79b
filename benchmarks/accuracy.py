"""Every method on every suite, for docs/benchmarks.md.

    python benchmarks/accuracy.py SCORER [--methods ...] [--suites ...]

SCORER is the path of the independent scorer, score.py, which lies beside the evaluation data. It does all the
judging. Only its way of starting `motifloom` is replaced, by a call in the same process, so that thousands of
runs do not each pay for start-up. Times are therefore seconds of one thread, without start-up.
"""

import argparse
import contextlib
import importlib
import io
import multiprocessing
import subprocess
import sys
import tempfile
from pathlib import Path
from types import ModuleType
from unittest import mock

from motifloom import cli
from motifloom.engine.methods import METHODS
from motifloom.engine.runtime.progress import Progress
from motifloom.engine.warming import warm_up

MEASURES = {
    "regulons": ("top1", "top3", "called_right"),
    "gene-sets": ("top1", "called_right"),
    "chipexo": ("top1",),
    "yeast-sites": ("nCC", "phi3"),
    "planted": ("nCC",),
    "crp": ("nCC",),
    "tompa": ("nCC", "nSn", "nCC_called"),
    "chip": ("auc", "auc_real", "top1"),
    "null": ("called",),
    "random-genes": ("called",),
}
FURTHER_MEASURES = {  # run only when named
    "bacteria": ("nCC",),
    "rna": ("top1", "called_right"),
    "few-peaks": ("top1", "called_right"),
    "mixtures": ("recalled",),
    "rare": ("recalled",),
    "short": ("called_right", "nCC"),
}
WITH_HELD_OUT = ("gene-sets", *FURTHER_MEASURES)
OPTIONS = "{fasta} --background {background} --motifs {motifs} --out {out} --threads 1"


def run_here(words: list[str], **_: object) -> None:
    with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()) as errors:
        try:
            status = cli.main(words[1:])
        except Exception as error:
            raise subprocess.CalledProcessError(1, words, stderr=repr(error).encode()) from error
    if status:
        raise subprocess.CalledProcessError(status, words, stderr=errors.getvalue().encode())


def judge(case: object, method: str) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as scratch, mock.patch("subprocess.run", run_here):
        command = (
            f"motifloom {method if method.startswith('enrich') else f'find --method {method}'} {OPTIONS}"
        )
        return sys.modules["score"].judge(case, command, Path(scratch) / "run", 600)


def suite_cases(score: ModuleType, suite: str, seed: int) -> list[object]:
    generated = {"planted": score.planted_cases, "null": score.null_cases, "short": score.short_cases}
    drawn = {
        "random-genes": score.random_gene_cases,
        "few-peaks": score.few_peak_cases,
        "mixtures": score.mixture_cases,
        "rare": score.rare_cases,
    }
    if suite in generated:
        return list(generated[suite](seed))
    return list(drawn[suite](score.DATA, seed) if suite in drawn else score.stored_cases(score.DATA / suite))


def held_out(rows: list[dict], suite: str) -> list[dict]:
    """Every third set; in `few-peaks`, the three draws of every third factor."""
    return [row for index, row in enumerate(rows) if index // (3 if suite == "few-peaks" else 1) % 3 == 2]


def shown(summary: dict[str, float], measures: tuple[str, ...]) -> str:
    figures = (summary[measure] for measure in measures)
    return ", ".join(f"{figure:.3f}" if isinstance(figure, float) else str(figure) for figure in figures)


def main() -> None:
    measures = MEASURES | FURTHER_MEASURES
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("scorer", type=Path)
    parser.add_argument(
        "--methods",
        nargs="+",
        default=list(METHODS),
        help='each may carry options: "em --set ..."; "enrich" is one too',
    )
    parser.add_argument("--suites", nargs="+", default=list(MEASURES), choices=measures)
    parser.add_argument("--seed", type=int, default=1, help="of the generated and the drawn suites")
    parser.add_argument(
        "--held-out",
        action="store_true",
        help="after each figure, also that of the third kept out of the tuning",
    )
    options = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(options.scorer.parent))
    score = importlib.import_module("score")
    cases = {suite: suite_cases(score, suite, options.seed) for suite in options.suites}
    warm_up(Progress())

    headings = [f"`{suite}` {', '.join(measures[suite])}" for suite in cases]
    print("| method |", " | ".join(headings), "| failed |\n" + "|---" * (len(cases) + 2) + "|")
    with multiprocessing.get_context("fork").Pool() as pool:
        for method in options.methods:
            cells, failed = [], 0
            for suite, sets in cases.items():
                rows = pool.starmap(judge, [(case, method) for case in sets], chunksize=1)
                summary = score.summarise(rows)
                cells.append(f"{shown(summary, measures[suite])} ({summary['seconds']:.1f} s)")
                if options.held_out and suite in WITH_HELD_OUT:
                    third = score.summarise(held_out(rows, suite))
                    cells[-1] += f"; in {third['sets']} held out: {shown(third, measures[suite])}"
                failed += summary["failed"]
            print(f"| `{method}` |", " | ".join(cells), f"| {failed} |", flush=True)


if __name__ == "__main__":
    main()
