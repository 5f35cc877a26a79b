"""The data model, and the operations that every method shares.

A `SequenceSet` is one flat array of base codes; a *flat position* is an index into it. A `Motif` stores counts, and a
`Scanner` turns one into a `SiteTable`, whose coordinates are 0-based, half-open and on the forward strand. A `Method`
maps a `Search` to `Findings`, which are assessed into an immutable `Result`.
"""
