"""MotifLoom finds transcription factor binding motifs in DNA."""

__version__ = "0.2.0"
