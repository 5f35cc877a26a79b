"""Where sequences, controls and known motifs come from, when the user's file only names them.

`inputs` turns peaks and gene lists into sequences, `bundled` holds what ships with the program, and `libraries` loads
collections of known motifs. Reading a file's syntax is the job of `formats`.
"""
