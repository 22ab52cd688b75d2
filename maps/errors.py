"""The error that a map can give."""


class MapError(ValueError):
    """A street network cannot be read or fetched. The message says why, and what to do."""
