"""The command line: parses, calls the engine, prints. Imports wait until needed, so that help is instant."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Literal, NoReturn

from . import __version__
from .engine.core.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see “{self.prog} --help”)")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    commands = {"find": _find, "inspect": _inspect}
    try:
        return commands[words[0]](words[1:]) if words and words[0] in commands else _open_window(words)
    except InputError as error:
        print(f"motifloom: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED


def _open_window(words: list[str]) -> int:
    parser = _Parser(
        prog="motifloom",
        description="Find transcription factor binding motifs in DNA. With no command, open the window.",
        epilog="commands, each with its own --help:\n"
        "  motifloom find INPUT... --out DIR   find motifs and write them to a folder\n"
        "  motifloom inspect FILE              describe a file as JSON",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="sequence files to open")
    parser.add_argument("--version", action="version", version=f"MotifLoom {__version__}")
    files = parser.parse_args(words).files

    from .desktop import require_desktop

    require_desktop()

    from .gui.app import run

    return run(files)


def _find(words: list[str]) -> int:
    from .engine.analysis import METHODS, find_motifs
    from .engine.bundled import SPECIES
    from .engine.core.progress import Progress
    from .engine.core.result import Settings
    from .engine.formats.outputs import make_folder, write_outputs
    from .engine.formats.reading import read_sequences

    defaults = Settings()
    parser = _Parser(prog="motifloom find", description="Find motifs and write them to a folder.")
    add = parser.add_argument
    add("inputs", nargs="+", type=Path, metavar="INPUT", help="sequence files")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add("--method", choices=METHODS, default=defaults.method, help="default: %(default)s")
    add(
        "--set",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="a method's parameter",
    )
    add("--background", default=defaults.background, help=f"auto (the input), {', '.join(SPECIES)} or a file")
    add("--control", metavar="FILE", help="sequences that should lack the motif")
    add(
        "--motifs",
        type=int,
        default=defaults.motif_count,
        metavar="N",
        help="at most N; default: %(default)s",
    )
    add("--strand", choices=("both", "given"), help="default: both, or given for RNA")
    add("--anchor", type=_anchor, metavar="start|centre|end|INDEX", help="what positions count from")
    add("--seed", type=int, default=defaults.seed, metavar="N", help="default: %(default)s")
    add("--threads", type=_positive, metavar="N", help="default: every core")
    options = parser.parse_intermixed_args(words)

    parameters = METHODS[options.method].parameters.from_text(dict(options.set))
    imported = read_sequences(options.inputs)
    sequences = (
        imported.sequences if options.anchor is None else replace(imported.sequences, anchor=options.anchor)
    )
    settings = Settings(
        method=options.method,
        parameters=parameters,
        background=options.background,
        motif_count=options.motifs,
        both_strands=options.strand == "both" if options.strand else not sequences.is_rna,
        seed=options.seed,
        control=options.control,
    )
    make_folder(options.out)  # before the search, so that none is wasted
    result = find_motifs(sequences, settings, Progress(_ProgressPrinter()), options.threads)
    write_outputs(result, options.out)
    for note in (*imported.notes, *result.notes):
        print(f"Note: {note}", file=sys.stderr)
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    for found in result.motifs:
        verdict = f"{found.assessment.verdict.value} (E = {found.assessment.e_value_text})"
        print(found.id, found.motif.to_consensus(), verdict, found.sites.summary(len(sequences)), sep="\t")
    if not result.motifs:
        print("No motif was found.")
    return 0


def _inspect(words: list[str]) -> int:
    parser = _Parser(prog="motifloom inspect", description="Describe a file as one JSON object.")
    parser.add_argument("file", type=Path, metavar="FILE")
    path = parser.parse_args(words).file

    from .engine.formats.reading import read_sequences

    imported = read_sequences([path])
    description = {
        "kind": "sequences",
        "records": len(imported.sequences),
        "total_length": imported.sequences.total_length,
        "first_id": imported.sequences.ids[0],
        "notes": imported.notes,
    }
    print(json.dumps(description))
    return 0


class _ProgressPrinter:
    """Prints each step once, from when work is under way: bad input then gets its one message alone."""

    def __init__(self) -> None:
        self._last = ""

    def __call__(self, fraction: float, message: str) -> None:
        if fraction > 0 and message != self._last:
            self._last = message
            print(f"{fraction:4.0%} {message}", file=sys.stderr)


def _assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not “{text}”")
    return name.strip(), value


def _anchor(text: str) -> Literal["start", "centre", "end"] | int:
    match text.lower():
        case "start":
            return "start"
        case "centre" | "center":
            return "centre"
        case "end":
            return "end"
    if not text.isdecimal() or len(text) > 9:
        raise argparse.ArgumentTypeError(f"expected start, centre, end or a 0-based position, not “{text}”")
    return int(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not “{text}”")
    return int(text)
