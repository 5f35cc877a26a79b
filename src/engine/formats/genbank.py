"""A record's features and topology on the way in, and GenBank with our sites as features on the way out."""

import io
import re
import unicodedata
import warnings
import zlib
from typing import Any

import numpy as np

from ..core.constructs import Construct, Feature
from ..core.result import Result
from ..core.sequences import SequenceSet

_LABELS = ("label", "standard_name", "gene", "product", "bound_moiety", "locus_tag", "name")


def construct_of(record: Any, name: str) -> Construct:
    """`record` is Biopython's, and is changed so that Biopython can write it."""
    features = tuple(
        Feature(
            next((str(each.qualifiers[key][0]) for key in _LABELS if each.qualifiers.get(key)), each.type),
            each.type,
            parts,
            each.location.strand or 0,
        )
        for each in record.features
        if each.location is not None
        and each.type != "source"
        and (parts := tuple((int(part.start), int(part.end)) for part in each.location.parts if not part.ref))
    )
    if record.name.startswith("<") or not record.name:
        record.name = name
    record.name = "_".join(record.name.split())
    record.id = record.name if record.id.startswith("<") else "_".join(record.id.split())
    record.annotations.setdefault("molecule_type", "DNA")
    try:
        whole = np.frombuffer(zlib.compress(_written([record]).encode(), 1), dtype=np.uint8)
    except (
        Exception
    ):  # Biopython reads some records that it cannot write; the export then has the features alone
        whole = None
    return Construct(record.annotations.get("topology") == "circular", features, whole)


def format_genbank(result: Result) -> str:
    """Every sequence as it came, with its sites as protein_bind features, which SnapGene and Benchling label."""
    from Bio.SeqFeature import SeqFeature

    sequences = result.sequences
    records = [_record(sequences, index) for index in range(len(sequences))]
    for found, name in zip(result.motifs, result.names, strict=True):
        sites, label, consensus = found.sites, _in_ascii(name), found.motif.to_consensus()
        columns = (sites.sequence, sites.start, sites.end, sites.strand, sites.score, sites.p_value)
        for sequence, start, end, strand, score, p_value in zip(
            *(each.tolist() for each in columns), strict=True
        ):
            length = len(records[sequence])
            parts = [(start, end)] if end <= length else [(start, length), (0, end - length)][::strand]
            note = f"{consensus}; score {score:.2f} bits; p = {p_value:.2e}"
            qualifiers = {"label": [label], "bound_moiety": [label], "note": [note]}
            records[sequence].features.append(
                SeqFeature(_location(parts, strand), "protein_bind", qualifiers=qualifiers)
            )
    return _written(records)


def _record(sequences: SequenceSet, index: int) -> Any:
    from Bio import SeqIO
    from Bio.Seq import Seq
    from Bio.SeqFeature import SeqFeature
    from Bio.SeqRecord import SeqRecord

    construct = (sequences.constructs and sequences.constructs[index]) or Construct(False)
    if construct.genbank is not None:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            return SeqIO.read(io.StringIO(zlib.decompress(construct.genbank.tobytes()).decode()), "genbank")
    locus = re.sub(r"[^A-Za-z0-9_.-]", "_", _in_ascii(sequences.ids[index]))
    return SeqRecord(
        Seq(sequences.text(index)),
        locus,
        locus,
        _in_ascii(sequences.names[index]),
        features=[
            SeqFeature(
                _location(list(each.parts), each.strand), each.kind, qualifiers={"label": [each.label]}
            )
            for each in construct.features
        ],
        annotations={
            "molecule_type": "RNA" if sequences.is_rna else "DNA",
            "topology": "circular" if construct.is_circular else "linear",
        },
    )


def _location(parts: list[tuple[int, int]], strand: int) -> Any:
    """`parts` run 5′ to 3′ on that strand."""
    from Bio.SeqFeature import CompoundLocation, SimpleLocation

    places = [SimpleLocation(start, end, strand or None) for start, end in parts]
    return places[0] if len(places) == 1 else CompoundLocation(places)


def _written(records: list[Any]) -> str:
    from Bio import SeqIO

    stream = io.StringIO()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about long names, which current GenBank allows
        SeqIO.write(records, stream, "genbank")
    return stream.getvalue()


def _in_ascii(text: str) -> str:
    """GenBank is ASCII, so σ70 becomes sigma70."""

    def spelled(letter: str) -> str:
        if greek := re.fullmatch(r"GREEK (SMALL|CAPITAL) LETTER (\w+)", unicodedata.name(letter, "")):
            name = greek[2].replace("LAMDA", "LAMBDA")
            return name.lower() if greek[1] == "SMALL" else name.capitalize()
        return "" if unicodedata.combining(letter) else letter

    return "".join(map(spelled, unicodedata.normalize("NFKD", text))).encode("ascii", "replace").decode()
