"""The manual, shown in a window of its own from the pages in docs/."""
