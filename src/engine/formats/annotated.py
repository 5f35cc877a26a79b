"""GenBank, EMBL, FASTQ, SnapGene and 2bit, through Biopython; and GenBank with sites as features."""

import io
import re
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from typing import IO, Any

from ..core.result import Result
from ..runtime.errors import InputError
from . import twobit
from .archives import GENOME_HINT, MOST_BASES
from .records import Imported, Record, import_records

_LABELS = {"genbank": "GenBank", "embl": "EMBL", "fastq": "FASTQ", "snapgene": "SnapGene", "twobit": "2bit"}


def binary_format(content: bytes) -> str | None:
    """Biopython's name for the format of these bytes, if it is one that is read here."""
    if content.startswith(b"\t\x00\x00\x00\x0eSnapGene"):
        return "snapgene"
    return "twobit" if content.startswith(twobit.MARKS) else None


def text_format(text: str) -> str | None:
    """The same for text."""
    head = text[:20_000].lstrip()
    if re.search(r"^LOCUS {2,}\S", head, re.MULTILINE):
        return "genbank"
    if head.startswith("ID   ") and re.search(r"^SQ   ", text, re.MULTILINE):
        return "embl"
    return "fastq" if re.match(r"@.*\n(.+\n)+?\+", head) else None


def read_annotated(content: bytes | str, file_format: str, source: str) -> Imported:
    """`file_format` is Biopython's name; `source` names the file in messages."""
    from Bio import SeqIO

    records, total = [], 0
    try:
        with _opened(content) as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about annotations, which are not read
            for entry in SeqIO.parse(stream, file_format):
                total += len(entry)
                if total > MOST_BASES:
                    raise InputError(
                        f"{source} holds more than the limit of {MOST_BASES // 10**6:,} Mb. {GENOME_HINT}"
                    )
                name = next(
                    (each for each in (entry.id, entry.name) if each and each[0] not in "<."),
                    source.partition(".")[0],
                )
                records.append(
                    Record(entry.description if file_format == "fastq" else name, str(entry.seq), 1)
                )
    except InputError:
        raise
    except Exception as error:  # Biopython's parsers fail in many ways
        problem = " ".join(str(error).split())[:120] or type(error).__name__
        raise InputError(
            f"{source}, record {len(records) + 1}: this is not whole {_LABELS[file_format]} ({problem}). "
            "Save it again, or as FASTA."
        ) from None
    return import_records(records, source)


def genbank_records(lines: Iterable[str]) -> Iterator[Any]:
    """Biopython's records, one in memory at a time."""
    from Bio import SeqIO

    entry: list[str] = []
    for line in lines:
        entry.append(line)
        if line.startswith("//"):
            try:
                with warnings.catch_warnings():
                    warnings.simplefilter("ignore")
                    record, entry = SeqIO.read(io.StringIO("".join(entry).lstrip()), "genbank"), []
            except Exception as error:  # Biopython's parsers fail in many ways
                raise InputError(
                    f"A GenBank record is damaged ({str(error)[:80]}). Download it again."
                ) from None
            yield record
    if "".join(entry).strip():
        raise InputError("The last GenBank record is cut short. Download the file again.")


def _opened(content: bytes | str) -> IO[Any]:
    if isinstance(content, str):
        return io.StringIO(content.lstrip())
    stream = tempfile.TemporaryFile()  # noqa: SIM115  # the 2bit parser needs a real file; the caller closes it
    stream.write(content)
    stream.seek(0)
    return stream


def format_genbank(result: Result) -> str:
    """Every sequence, with its sites as protein_bind features that SnapGene and Benchling show by their label."""
    from Bio import SeqIO
    from Bio.Seq import Seq
    from Bio.SeqFeature import SeqFeature, SimpleLocation
    from Bio.SeqRecord import SeqRecord

    sequences, records = result.sequences, []
    for index, name in enumerate(sequences.ids):
        locus = re.sub(r"[^A-Za-z0-9_.-]", "_", name)[:16]
        description = sequences.names[index].encode("ascii", "replace").decode()
        annotations = {"molecule_type": "RNA" if sequences.is_rna else "DNA", "topology": "linear"}
        records.append(
            SeqRecord(Seq(sequences.text(index)), locus, locus, description, annotations=annotations)
        )
    for found in result.motifs:
        sites, label = found.sites, found.id.encode("ascii", "replace").decode()
        for row, sequence in enumerate(sites.sequence.tolist()):
            place = SimpleLocation(int(sites.start[row]), int(sites.end[row]), int(sites.strand[row]))
            note = f"{found.motif.to_consensus()}; score {sites.score[row]:.2f} bits; p = {sites.p_value[row]:.2e}"
            qualifiers = {"label": [label], "bound_moiety": [label], "note": [note]}
            records[sequence].features.append(SeqFeature(place, "protein_bind", qualifiers=qualifiers))
    stream = io.StringIO()
    SeqIO.write(records, stream, "genbank")
    return stream.getvalue()
