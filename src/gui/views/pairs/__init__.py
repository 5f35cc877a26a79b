"""The Pairs view: whether two motifs share sequences or keep a spacing."""
