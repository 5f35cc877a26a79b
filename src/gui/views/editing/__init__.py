"""Changes to motifs, sites, runs and sets of sequences, with undo."""
