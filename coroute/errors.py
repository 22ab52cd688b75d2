"""The error that a user can fix."""


class InputError(ValueError):
    """Bad input. The message says where, what, and what to do; the CLI prints it and exits with 2."""
