"""Saving a result as figures, tables, matrices and a report. `exporter` lists what can be saved."""
