"""Panels that take input."""
