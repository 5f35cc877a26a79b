"""Taking input: the empty window, drops and pastes, and the dialogs that ask what a file alone cannot say."""
