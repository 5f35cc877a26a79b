"""The options that several commands share, and the recipe that they spell."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from ..engine.methods import METHODS
from ..engine.recipe import Recipe
from ..engine.sources.bundled import SPECIES
from ..engine.sources.inputs import InputOptions
from .parsing import anchor, assignment, positive


def add_input_options(
    parser: ArgumentParser, inputs: str = "files of sequences, peaks or gene names"
) -> None:
    add = parser.add_argument
    add("inputs", nargs="+", type=Path, metavar="INPUT", help=inputs)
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
        type=positive,
        metavar="N",
        help="take N bases on each side of a peak's summit or centre",
    )
    add("--upstream", type=positive, metavar="N", help="take N bases before each gene")
    add(
        "--stop-at-neighbour",
        action="store_true",
        help="end a gene's upstream region at the neighbouring gene",
    )
    add("--mask-lower-case", action="store_true", help="treat lower-case bases as unknown")
    add("--strand", choices=("both", "given"), help="default: both, or given for RNA")
    add("--anchor", type=anchor, metavar="start|centre|end|INDEX", help="what positions count from")
    add("--seed", type=int, default=1, metavar="N", help="default: %(default)s")


def add_search_options(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--method", choices=METHODS, default=Recipe.method, help="default: %(default)s")
    add(
        "--set",
        action="append",
        default=[],
        type=assignment,
        metavar="NAME=VALUE",
        help="a method's parameter",
    )
    add(
        "--motifs",
        type=int,
        default=Recipe.motif_count,
        metavar="N",
        help="at most N; default: %(default)s",
    )
    add("--library", default=Recipe.library, help="known motifs: auto, none, a JASPAR taxon or a motif file")
    add(
        "--as-published",
        action="store_true",
        help="the method's own order, matrices and sites, with its paper's settings as defaults",
    )
    add("--threads", type=positive, metavar="N", help="default: every core")
    add("--report", action="store_true", help="also write report.html, with figures and a methods paragraph")


def input_recipe(options: Namespace) -> Recipe:
    """From the options of `add_input_options`."""
    return Recipe(
        background=options.background,
        both_strands=options.strand == "both" if options.strand else None,
        seed=options.seed,
        control=options.control,
        anchor=options.anchor,
        reading=InputOptions(
            options.genome,
            options.annotation,
            options.around_summit,
            options.upstream,
            options.mask_lower_case,
            options.stop_at_neighbour,
        ),
    )


def search_recipe(options: Namespace) -> Recipe:
    """From those and the options of `add_search_options`."""
    method = METHODS[options.method]
    return replace(
        input_recipe(options),
        method=options.method,
        parameters=method.parameters.from_text(dict(options.set), method.defaults(options.as_published)),
        as_published=options.as_published,
        motif_count=options.motifs,
        library=options.library,
        report=options.report,
    )
