"""The Sites tab: a track for each sequence, zoomable to the letters, over a table of the sites."""
