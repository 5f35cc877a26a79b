"""The Position tab: where the sites sit, and the models fitted to that."""
