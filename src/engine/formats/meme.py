"""The MEME minimal motif format."""

from ..core.result import Result


def format_meme(result: Result) -> str:
    """A variable spacer is written at its commonest length. A fitted matrix says so in its second name."""
    letters = result.sequences.letters
    lines = [
        "MEME version 4",
        "",
        f"ALPHABET= {letters}",
        "",
        *(
            []
            if result.sequences.is_rna
            else ["strands: + -" if result.settings.both_strands else "strands: +", ""]
        ),
        "Background letter frequencies",
        " ".join(
            f"{letter} {share:.6f}" for letter, share in zip(letters, result.base_frequencies, strict=True)
        ),
    ]
    for found in result.motifs:
        motif = found.motif
        lines += [
            "",
            f"MOTIF {found.id} {motif.to_consensus()}{'' if motif.fitted is None else '-fitted'}",
            f"letter-probability matrix: alength= 4 w= {motif.width} nsites= {round(motif.site_count)} "
            f"E= {found.assessment.e_value_text}",
            *(
                " " + " ".join(f"{share:.6f}" for share in column)
                for column in motif.to_exported_probabilities()
            ),
        ]
    return "\n".join(lines) + "\n"
