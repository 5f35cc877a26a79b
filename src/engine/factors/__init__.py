"""Known transcription factors: which one a motif resembles, and what a mutation does to their sites.

Discovery never imports this package, so that a match to a known motif is independent evidence.
"""
