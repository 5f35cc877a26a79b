"""Anything in rows and columns: text with any delimiter, pasted cells, or a workbook.

`cells` makes one `Table` of all of these, with its title, heading and row names told apart. The other modules then find
their columns by heading, or else by content, and never by number alone.
"""
