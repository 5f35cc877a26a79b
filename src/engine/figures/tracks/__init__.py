"""Each sequence as a line with its sites. The window and the exported figure share all but `drawing`."""
