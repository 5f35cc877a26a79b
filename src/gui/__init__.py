"""The window.

One `State` holds what is loaded, found and selected, and every view follows its signals. Slow work goes through the
`JobRunner`, off the window's thread. `window` builds the parts and connects them; each folder is one feature.
"""
