"""The Genes tab: which sequences have which motif."""
