"""Cuts regions out of a genome: FASTA, bgzip, gzip or 2bit. Nothing is written beside it."""

import gzip
import hashlib
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from ..core.sequences import Region, bare_chromosome
from ..formats.annotated import TWO_BIT_MARKS
from ..runtime.errors import Cancelled, InputError
from ..runtime.folders import cache_folder
from ..runtime.progress import Progress

_COMPLEMENT = str.maketrans("ACGTRYKMBDHVacgtrykmbdhv", "TGCAYRMKVHDBtgcayrmkvhdb")


def file_key(*paths: Path) -> str:
    """Names a cached file that was derived from these, and changes when they do."""
    facts = [(str(path.resolve()), path.stat().st_size, path.stat().st_mtime_ns) for path in paths]
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def cut_regions(
    genome: Path, regions: Sequence[Region], progress: Progress
) -> list[tuple[Region, str] | None]:
    """Each region, clipped to its chromosome, and its bases along its strand; None where the genome lacks it."""
    wanted = defaultdict(list)
    for index, region in enumerate(regions):
        wanted[bare_chromosome(region.chromosome)].append(index)
    pieces: list[tuple[Region, str] | None] = [None] * len(regions)
    names, done = [], 0
    try:
        for name, bases in _chromosomes(genome):
            names.append(name)
            for index in wanted.pop(bare_chromosome(name), ()):
                region, done = regions[index], done + 1
                region = region._replace(start=max(0, region.start), end=min(len(bases), region.end))
                if region.start < region.end:
                    text = str(bases[region.start : region.end])
                    pieces[index] = region, text if region.strand > 0 else text[::-1].translate(_COMPLEMENT)
                if done % 500 == 0:
                    progress.report(done / len(regions), f"Cutting sequences from {genome.name}")
            progress.check()
    except (Cancelled, InputError):
        raise
    except FileNotFoundError:
        raise InputError(f"There is no genome file {genome}. Check its name and folder.") from None
    except Exception as error:  # neither pyfaidx nor Biopython has one error type for damage
        problem = " ".join(str(error).split())[:120]
        raise InputError(
            f"{genome.name} is not a whole FASTA or 2bit genome ({problem}). Choose another."
        ) from None
    if not names:
        raise InputError(f"{genome.name} holds no chromosomes. Choose a genome in FASTA or 2bit format.")
    if not done:
        raise InputError(
            f"No chromosome matches: the input has “{regions[0].chromosome[:40]}”, and {genome.name} has "
            f"“{names[0][:40]}”. Choose the genome that the coordinates refer to."
        )
    if not any(pieces):
        raise InputError(
            f"Every region lies beyond its chromosome's end in {genome.name}. Choose the same assembly."
        )
    return pieces


def _chromosomes(genome: Path) -> Iterator[tuple[str, Any]]:
    """Names, and things that have a length and can be sliced."""
    with genome.open("rb") as stream:
        head = stream.read(16)
        if head.startswith(TWO_BIT_MARKS):
            from Bio import SeqIO

            stream.seek(0)
            yield from ((record.id, record.seq) for record in SeqIO.parse(stream, "twobit"))
            return
    is_gzip = head.startswith(b"\x1f\x8b")
    if indexed := None if is_gzip and head[12:14] != b"BC" else _indexed(genome):
        with indexed:
            yield from ((name, indexed[name]) for name in indexed.keys())  # noqa: SIM118
        return
    from Bio.SeqIO.FastaIO import SimpleFastaParser

    with (gzip.open if is_gzip else open)(
        genome, "rt", encoding="utf-8-sig"
    ) as text:  # a chromosome at a time
        yield from (((title.split() or [""])[0], bases) for title, bases in SimpleFastaParser(text))


def _indexed(genome: Path) -> Any:
    """None if the file cannot be indexed, as when its lines differ in length."""
    import pyfaidx

    index = cache_folder() / f"genome-{file_key(genome)}"
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return pyfaidx.Fasta(genome, indexname=f"{index}.fai", gzi_indexname=f"{index}.gzi", as_raw=True)
    except (pyfaidx.FastaIndexingError, pyfaidx.UnsupportedCompressionFormat, ValueError, OSError):
        for suffix in (".fai", ".gzi"):
            index.with_suffix(suffix).unlink(missing_ok=True)
        return None
