"""Bundled data. README.md gives the origin and licence of each file."""
