"""The theme, icons, and small parts that know nothing of motifs."""
