"""Saving a result as figures, tables, matrices and a report. `file_exports` lists what can be saved."""
