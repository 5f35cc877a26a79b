"""The ROC tab, where a motif's threshold is set."""
