"""Is a motif real, and special to the input? Every method's motifs get the same answer from here.

Before the search, `design` masks copies, holds sequences out and cuts a control. After it, `assessment` gives each
candidate its final sites, `motif_tests` measures it against chance and against the control, and `verdicts` puts that
into words. docs/evidence.md has the formulas.
"""
