"""The command line: picks the command, and turns its ending into an exit status."""

import argparse
import sys
from collections.abc import Sequence

from . import __version__
from .commands.parsing import Files, Parser
from .engine.runtime.errors import InputError

BAD_INPUT = 2
INTERRUPTED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs a command line, without the program's name, and returns its exit status."""
    try:
        return _run(list(sys.argv[1:] if arguments is None else arguments))
    except InputError as error:
        print(f"motifloom: {error}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except Exception as error:
        from .engine.runtime.problems import log_error

        log_error(error)
        raise


def _run(words: list[str]) -> int:
    """Only the chosen command is imported, so that none pays for another's libraries."""
    match words[:1]:
        case ["find"]:
            from .commands.find import run
        case ["batch"]:
            from .commands.batch import run
        case ["enrich"]:
            from .commands.enrich import run
        case ["scan"]:
            from .commands.scan import run
        case ["inspect"]:
            from .commands.inspect import run
        case ["organisms"]:
            from .commands.organisms import run
        case _:
            return _open_window(words)
    return run(words[1:])


def _open_window(words: list[str]) -> int:
    parser = Parser(
        prog="motifloom",
        description="Find transcription factor binding motifs in DNA. With no command, open the window.",
        epilog="commands, each with its own --help:\n"
        "  motifloom find INPUT... --out DIR       find motifs and write them to a folder\n"
        "  motifloom enrich INPUT... --out DIR     test every known motif for enrichment\n"
        "  motifloom batch FOLDER --out DIR        the same for each file, with a summary\n"
        "  motifloom scan MOTIFS INPUT --out DIR   find the sites of given motifs\n"
        "  motifloom organisms [add|remove NAME]   list, download or remove organisms\n"
        "  motifloom inspect FILE                  describe a file as JSON",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("files", nargs="*", action=Files, metavar="FILE", help="sequence files, or a project")
    parser.add_argument("--version", action="version", version=f"MotifLoom {__version__}")
    files = parser.parse_args(words).files

    from .desktop import require_desktop

    require_desktop()

    from .gui.app import run

    return run(files)
