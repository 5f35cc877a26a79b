"""The ranked list of a run's motifs, which chooses what the other views show."""
