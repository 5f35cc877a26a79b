"""The left panel, which reads from the top as the experiment does: sequences, control, method, runs."""
