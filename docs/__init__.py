"""The manual, installed as `motifloom.docs` for the help window."""
