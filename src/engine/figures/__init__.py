"""Figures for print, and the HTML report.

`views.VIEWS` lists every figure. Each is a function that draws a `Subject` on a `Canvas` of an exact size, and
`panels` puts one or several in a file.
matplotlib and logomaker take seconds to import, so they are imported where they are used.
"""
