"""A file for each command. Its `run` takes the words after the command, and returns the exit status."""
