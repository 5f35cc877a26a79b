"""The two exceptions that callers are expected to handle."""


class InputError(Exception):
    """Something the user can put right. The message names the cause and the remedy, in plain text."""


class Cancelled(Exception):
    """The run was stopped on request."""
