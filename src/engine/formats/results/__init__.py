"""The tables that a run leaves, and the folder that holds them. They are written and never read back."""
