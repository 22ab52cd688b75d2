"""The workspace: every scenario, edit and plan, saved at once in SQLite."""

from coroute.store.records import Document, Entry, NotFoundError, StaleWriteError
from coroute.store.workspace import Workspace

__all__ = ["Document", "Entry", "NotFoundError", "StaleWriteError", "Workspace"]
