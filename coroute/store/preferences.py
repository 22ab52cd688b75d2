"""Settings that belong to the workspace, and to no scenario."""

from typing import Literal

from coroute.store.database import transaction
from coroute.store.workspace import Workspace

Name = Literal["cluster", "effort"]


def preference(workspace: Workspace, name: Name) -> str:
    """Empty if it was never set."""
    with transaction(workspace.path, write=False) as database:
        row = database.execute("SELECT value FROM preferences WHERE name = ?", (name,)).fetchone()
    return "" if row is None else row[0]


def set_preference(workspace: Workspace, name: Name, value: str) -> None:
    with transaction(workspace.path, write=True) as database:
        database.execute("INSERT OR REPLACE INTO preferences VALUES (?, ?)", (name, value))
