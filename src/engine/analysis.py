"""The one pipeline that the window, the command line and scripts all call."""

import math
from dataclasses import replace
from pathlib import Path

from .bundled import SPECIES, species_background
from .core.background import Background
from .core.errors import InputError
from .core.method import Candidate, Method, Search, distinct, random_generator
from .core.progress import Progress
from .core.result import FoundMotif, Result, Settings
from .core.scanning import Scanner
from .core.sequences import SequenceSet
from .core.workers import Workers, available_threads
from .finders import FINDERS
from .formats.reading import read_sequences

METHODS: dict[str, Method] = {method.name: method for method in FINDERS}


def find_motifs(
    sequences: SequenceSet,
    settings: Settings | None = None,
    progress: Progress | None = None,
    threads: int | None = None,
) -> Result:
    """Run one method. The result is the same for any number of threads.

    Raises `InputError` for input or settings that cannot work, and `Cancelled` if `progress` is cancelled.
    """
    settings = settings or Settings()
    progress = progress or Progress()
    method = method_named(settings.method)
    settings = replace(settings, parameters=settings.parameters or method.parameters())
    progress.report(0, "Preparing the background")
    background = load_background(settings.background, sequences)
    if settings.both_strands:
        background = background.symmetric()
    with Workers(threads or available_threads()) as workers:
        search = Search(
            sequences,
            background,
            settings.both_strands,
            settings.motif_count,
            settings.seed,
            progress,
            workers,
        )
        # Proposals may turn out to be one motif once all their sites are known, so ask for spares.
        findings = method.find(replace(search, motif_count=3 * settings.motif_count), settings.parameters)
    kept = distinct(
        (_with_all_sites(candidate, search) for candidate in findings.candidates), sequences, search
    )
    motifs = tuple(
        FoundMotif(f"motif_{rank}", replace(candidate.motif, found_by=(method.name,)), candidate.sites)
        for rank, candidate in enumerate(kept, 1)
    )
    progress.report(1, "Done")
    return Result(sequences, settings, motifs, background.frequencies, findings.notes)


def _with_all_sites(candidate: Candidate, search: Search) -> Candidate:
    """Every site that is more likely real than not, were there as many real ones as the method found."""
    scanner = Scanner.from_motif(candidate.motif, search.background.frequencies, search.both_strands)
    windows = search.sequences.known_length * (1 + search.both_strands)
    threshold = min(math.log2(windows / len(candidate.sites)), scanner.best_score)
    sites = scanner.sites(search.sequences, threshold)
    return Candidate(
        sites.to_motif(search.sequences, candidate.motif) if len(sites) else candidate.motif, sites
    )


def method_named(name: str) -> Method:
    if name not in METHODS:
        raise InputError(f"There is no method “{name}”. The methods are {', '.join(METHODS)}.")
    return METHODS[name]


def load_background(choice: str, sequences: SequenceSet) -> Background:
    """`choice` is "auto", a species or the path of a sequence file."""
    if choice == "auto":
        return Background.from_input(sequences)
    if choice in SPECIES:
        return species_background(choice)
    path = Path(choice)
    if not path.exists():
        raise InputError(
            f"The background “{choice}” is neither a file nor one of auto, {', '.join(SPECIES)}."
        )
    return Background.from_reference(path.name, read_sequences([path]).sequences)


def warm_up(progress: Progress | None = None) -> None:
    """Compile the kernels, or load them from the cache, by running every method on a toy input."""
    progress = progress or Progress()
    bases = random_generator(0).choice(list("ACGT"), size=(6, 60))
    toy = SequenceSet.from_strings("".join(row[:30]) + "TGACGTCATT" + "".join(row[30:]) for row in bases)
    for done, name in enumerate(METHODS):
        find_motifs(toy, Settings(name), progress.part(done / len(METHODS), (done + 1) / len(METHODS)), 1)
