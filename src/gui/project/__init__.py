"""The open project: saving it, opening it, and recovering it after a crash."""
