"""The data model, and the operations that every method shares."""
