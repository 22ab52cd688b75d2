"""The workspace: every scenario, edit and plan, saved at once in SQLite."""

from coroute.store.records import Document, Entry, NotFoundError, StaleWriteError, StorageError
from coroute.store.workspace import Workspace

__all__ = ["Document", "Entry", "NotFoundError", "StaleWriteError", "StorageError", "Workspace"]
