"""A file per format, its reader and writer together."""
