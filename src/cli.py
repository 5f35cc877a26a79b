"""The command line: parses, calls the engine, prints. Imports wait until needed, so that help is instant."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NoReturn

from . import __version__
from .engine.core.errors import InputError

if TYPE_CHECKING:
    from .engine.core.result import Result, Settings
    from .engine.formats.records import Imported

BAD_INPUT = 2
INTERRUPTED = 130


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see “{self.prog} --help”)")


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    commands = {"find": _find, "scan": _scan, "inspect": _inspect}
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
        "  motifloom find INPUT... --out DIR       find motifs and write them to a folder\n"
        "  motifloom scan MOTIFS INPUT --out DIR   find the sites of given motifs\n"
        "  motifloom inspect FILE                  describe a file as JSON",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="sequence files, or a project")
    parser.add_argument("--version", action="version", version=f"MotifLoom {__version__}")
    files = parser.parse_args(words).files

    from .desktop import require_desktop

    require_desktop()

    from .gui.app import run

    return run(files)


def _find(words: list[str]) -> int:
    from .engine.analysis import METHODS, find_motifs
    from .engine.core.progress import Progress
    from .engine.core.result import Settings
    from .engine.formats.outputs import make_folder, write_outputs

    defaults = Settings()
    parser = _Parser(prog="motifloom find", description="Find motifs and write them to a folder.")
    add = parser.add_argument
    add("--method", choices=METHODS, default=defaults.method, help="default: %(default)s")
    add(
        "--set",
        action="append",
        default=[],
        type=_assignment,
        metavar="NAME=VALUE",
        help="a method's parameter",
    )
    add(
        "--motifs",
        type=int,
        default=defaults.motif_count,
        metavar="N",
        help="at most N; default: %(default)s",
    )
    add(
        "--library", default=defaults.library, help="known motifs: auto, none, a JASPAR taxon or a motif file"
    )
    add("--threads", type=_positive, metavar="N", help="default: every core")
    add("--report", action="store_true", help="also write report.html, with figures and a methods paragraph")
    _add_input_options(parser)
    options = parser.parse_intermixed_args(words)

    parameters = METHODS[options.method].parameters.from_text(dict(options.set))
    imported, settings = _load(options)
    settings = replace(
        settings,
        method=options.method,
        parameters=parameters,
        motif_count=options.motifs,
        library=options.library,
    )
    make_folder(options.out)  # before the search, so that none is wasted
    result = find_motifs(imported.sequences, settings, Progress(_ProgressPrinter()), options.threads)
    write_outputs(result, options.out, options.inputs[0].name, imported.notes)
    if options.report:
        from .engine.figures.report import format_report
        from .engine.formats.files import write_atomically

        write_atomically(options.out / "report.html", format_report(result, options.inputs[0].name))
    _summarise(result, imported.notes)
    return 0


def _scan(words: list[str]) -> int:
    from .engine.analysis import SCAN_P_VALUE, scan_motifs
    from .engine.formats.matrices import read_patterns
    from .engine.formats.outputs import make_folder, write_outputs
    from .engine.formats.reading import read_motifs

    parser = _Parser(prog="motifloom scan", description="Find the sites of given motifs.")
    parser.add_argument("given", metavar="MOTIFS", help="a motif file, or IUPAC patterns such as CACGTG")
    parser.add_argument(
        "--p-value",
        type=_probability,
        default=SCAN_P_VALUE,
        metavar="P",
        help="of a site; default: %(default)s",
    )
    _add_input_options(parser)
    options = parser.parse_intermixed_args(words)

    is_file = Path(options.given).exists() or any(mark in options.given for mark in "./\\")
    motifs = read_motifs([Path(options.given)]) if is_file else read_patterns(options.given)
    imported, settings = _load(options)
    make_folder(options.out)
    result = scan_motifs(imported.sequences, motifs, replace(settings, library="none"), options.p_value)
    write_outputs(result, options.out, options.inputs[0].name, imported.notes)
    _summarise(result, imported.notes)
    return 0


def _inspect(words: list[str]) -> int:
    parser = _Parser(prog="motifloom inspect", description="Describe a file as one JSON object.")
    parser.add_argument("file", type=Path, metavar="FILE")
    path = parser.parse_args(words).file

    from .engine.inspection import describe_file

    print(json.dumps(describe_file(path)._asdict()))
    return 0


def _add_input_options(parser: argparse.ArgumentParser) -> None:
    from .engine.bundled import SPECIES

    add = parser.add_argument
    add("inputs", nargs="+", type=Path, metavar="INPUT", help="files of sequences, peaks or gene names")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder for the results")
    add(
        "--background",
        help=f"auto (the input), uniform, {', '.join(SPECIES)} or a file; default: auto, or the genes' species",
    )
    add("--control", metavar="FILE", help="sequences that should lack the motif")
    add("--genome", type=Path, metavar="FILE", help="for peaks or gene names: FASTA, bgzip, gzip or 2bit")
    add("--annotation", type=Path, metavar="FILE", help="for gene names: the genome's GFF3 or GTF")
    add(
        "--around-summit",
        type=_positive,
        metavar="N",
        help="take N bases on each side of a peak's summit or centre",
    )
    add("--upstream", type=_positive, metavar="N", help="take N bases before each gene")
    add("--mask-lower-case", action="store_true", help="treat lower-case bases as unknown")
    add("--strand", choices=("both", "given"), help="default: both, or given for RNA")
    add("--anchor", type=_anchor, metavar="start|centre|end|INDEX", help="what positions count from")
    add("--seed", type=int, default=1, metavar="N", help="default: %(default)s")


def _load(options: argparse.Namespace) -> "tuple[Imported, Settings]":
    from .engine.core.result import Settings
    from .engine.formats.reading import read_contents
    from .engine.inputs import InputOptions, to_sequences

    how = InputOptions(
        options.genome, options.annotation, options.around_summit, options.upstream, options.mask_lower_case
    )
    imported = to_sequences(read_contents(options.inputs), how)
    if options.anchor is not None:
        imported = replace(imported, sequences=replace(imported.sequences, anchor=options.anchor))
    return imported, Settings(
        background=options.background or imported.background or "auto",
        both_strands=options.strand == "both" if options.strand else not imported.sequences.is_rna,
        seed=options.seed,
        control=options.control,
    )


def _summarise(result: "Result", import_notes: Sequence[str]) -> None:
    for note in (*import_notes, *result.notes):
        print(f"Note: {note}", file=sys.stderr)
    for warning in result.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    for found in result.motifs:
        verdict = f"{found.assessment.verdict.value} (E = {found.assessment.e_value_text})"
        likeness = [f"like {found.best_match.motif.name}"] if found.best_match else []
        print(
            found.id,
            found.motif.to_consensus(),
            verdict,
            found.sites.summary(len(result.sequences)),
            *likeness,
            sep="\t",
        )
    if not result.motifs:
        print("No motif was found.")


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


def _probability(text: str) -> float:
    if not 0 < float(text) <= 0.05:
        raise argparse.ArgumentTypeError(f"expected a p-value above 0 and up to 0.05, not “{text}”")
    return float(text)


def _positive(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"expected a whole number from 1 up, not “{text}”")
    return int(text)
