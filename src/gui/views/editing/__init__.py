"""Renaming, flipping and trimming a motif and excluding its sites, with undo."""
