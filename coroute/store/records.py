"""What the workspace hands out, and how it refuses."""

from dataclasses import dataclass
from datetime import datetime

from coroute.errors import InputError
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario


class NotFoundError(InputError):
    """The workspace has no such scenario."""


class StaleWriteError(InputError):
    """The scenario changed since the writer read it, so the write would overwrite unseen work."""


class StorageError(InputError):
    """The workspace's file cannot be read or written."""


class DamagedError(StorageError):
    """The workspace's file is not as it was written."""


@dataclass(frozen=True)
class Document:
    """A scenario as it stands, with its plan."""

    id: str  # fit for a URL
    version: int  # rises with every edit, undo and redo; pass it back to write
    scenario: Scenario
    plan: Plan | None
    plan_id: int | None  # differs for every plan ever saved, so it serves as a cache key
    solved_for: Scenario | None  # check and draw the plan against this; it is `scenario` while the plan is current
    out_of_date: bool
    undo_label: str | None  # the step that undo takes back, if there is one
    redo_label: str | None
    deleted: bool


@dataclass(frozen=True)
class Entry:
    """A line in the list of scenarios."""

    id: str
    name: str
    customers: int  # and shipments
    total_cost: float | None  # of its plan, if it has one
    changed: datetime
    deleted: bool
