"""The failures that a user can do something about, in their words."""

from coroute.errors import InputError
from disk.writing import is_full

OWN_FAULT = "Coroute ran into a fault of its own. Your work is saved, and the terminal has the details."


def explain(error: BaseException) -> str | None:
    """None for a fault of Coroute's own."""
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, MemoryError):
        return "This machine has too little memory for the scenario. Split it into districts."
    if is_full(error):
        return "The disk is full, so this was not finished. What was saved before is safe. Free some space."
    return None
