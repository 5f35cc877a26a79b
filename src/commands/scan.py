"""`motifloom scan`: the sites of given motifs."""

from dataclasses import replace
from pathlib import Path

from ..engine.analysis import SCAN_P_VALUE, scan_motifs
from ..engine.formats.matrices import read_patterns
from ..engine.formats.reading import read_motifs
from ..engine.formats.results.folder import make_folder, write_outputs
from .options import add_input_options, input_recipe
from .parsing import Parser, probability
from .printing import summarise


def run(words: list[str]) -> int:
    parser = Parser(prog="motifloom scan", description="Find the sites of given motifs.")
    parser.add_argument("given", metavar="MOTIFS", help="a motif file, or IUPAC patterns such as CACGTG")
    parser.add_argument(
        "--p-value",
        type=probability,
        default=SCAN_P_VALUE,
        metavar="P",
        help="of a site; default: %(default)s",
    )
    add_input_options(parser)
    options = parser.parse_intermixed_args(words)

    is_file = Path(options.given).exists() or any(mark in options.given for mark in "./\\")
    motifs = read_motifs([Path(options.given)]) if is_file else read_patterns(options.given)
    recipe = replace(input_recipe(options), library="none")
    imported = recipe.load(options.inputs)
    make_folder(options.out)
    result = scan_motifs(imported.sequences, motifs, recipe.settings(imported), options.p_value)
    write_outputs(result, options.out, options.inputs[0].name, imported.notes)
    summarise(result, imported.notes)
    return 0
