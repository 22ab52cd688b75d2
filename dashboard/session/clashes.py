"""Whether an edit would overwrite one that another tab has made."""

from typing import Any

from pydantic import BaseModel


def clash(seen: Any, stored: Any, edited: Any) -> bool:
    """Whether some field or row has changed both from `seen` to `stored`, and from `stored` to `edited`."""
    if stored in (seen, edited):
        return False
    before, now, after = _parts(seen), _parts(stored), _parts(edited)
    if before is None or now is None or after is None:
        return True
    return any(clash(before.get(key), now.get(key), after.get(key)) for key in now.keys() | after.keys())


def _parts(value: Any) -> dict[Any, Any] | None:
    """A model's fields, or a table's rows by their ids. None for a value that is edited as a whole."""
    if isinstance(value, BaseModel):
        return dict(value)
    if isinstance(value, list) and all(hasattr(row, "id") for row in value):
        return {row.id: row for row in value}
    return value if isinstance(value, dict) else None
