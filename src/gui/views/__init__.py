"""The result: the motif list, and a tab for each view of the selected motif.

A view is a widget in a folder of its own. It takes the `State`, redraws on its signals, and imports no other view.
To add one, make it in `results.ResultsView` and give it a tab there.
"""
