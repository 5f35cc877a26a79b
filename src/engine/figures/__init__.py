"""Figures for export."""
