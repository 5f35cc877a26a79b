"""A file per format, its reader and writer together.

Files are recognised by content, never by name. To read a new format, write a reader that returns None for text of
another kind, and try it in `reading.recognise_text`. To write one, add a `format_…(result)` function, and list it in
`results.folder.OUTPUTS` for the command line or in `gui.export.exporter` for the window.
"""
