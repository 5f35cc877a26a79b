"""The window that searches many files, each by itself."""
