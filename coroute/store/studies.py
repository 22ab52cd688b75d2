"""A study and its solved cases. Each is on disk as soon as it is solved, so a study can go on after a restart."""

import zlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal

from coroute.model.plan import Plan
from coroute.store.database import transaction
from coroute.store.records import NotFoundError
from coroute.store.workspace import Workspace
from coroute.studies.outcomes import Attempt, Round, Slot
from coroute.studies.study import Study

State = Literal["running", "stopped", "done"]
"""One that was cut short by the end of its process is still "running"."""

COMMAND_LINE = ""
"""The owner of a sweep that belongs to no scenario of the workspace."""


@dataclass(frozen=True)
class Journal:
    path: Path
    id: int
    owner: str
    study: Study

    def is_done(self) -> bool:
        with transaction(self.path, write=False) as database:
            return bool(
                database.execute("SELECT 1 FROM studies WHERE id = ? AND state = 'done'", (self.id,)).fetchone()
            )

    def attempts(self) -> dict[Slot, Attempt]:
        with transaction(self.path, write=False) as database:
            rows = database.execute("SELECT number, round, seed, json FROM attempts WHERE study = ?", (self.id,))
            return {Slot(row[0], Round(row[1]), row[2]): Attempt.model_validate_json(row[3]) for row in rows}

    def plan(self, slot: Slot) -> Plan:
        with transaction(self.path, write=False) as database:
            row = database.execute(
                "SELECT plan FROM attempts WHERE study = ? AND number = ? AND round = ? AND seed = ?", (self.id, *slot)
            ).fetchone()
        if row is None:
            raise NotFoundError("This study has been replaced or removed. Run it again.")
        return Plan.model_validate_json(zlib.decompress(row[0]))

    def note(self, slot: Slot, attempt: Attempt, plan: Plan | None) -> None:
        """Does nothing if the study has been removed meanwhile."""
        packed = plan and zlib.compress(plan.model_dump_json().encode(), 1)
        with transaction(self.path, write=True) as database:
            database.execute(
                "INSERT OR REPLACE INTO attempts SELECT id, ?, ?, ?, ?, ? FROM studies WHERE id = ?",
                (*slot, attempt.model_dump_json(), packed, self.id),
            )

    def mark(self, state: State) -> None:
        with transaction(self.path, write=True) as database:
            database.execute("UPDATE studies SET state = ? WHERE id = ?", (state, self.id))

    def remove(self) -> None:
        with transaction(self.path, write=True) as database:
            database.execute("DELETE FROM findings WHERE scenario = ? AND key = ?", (self.owner, self.study.key))
            database.execute("DELETE FROM studies WHERE id = ?", (self.id,))


def new_journal(workspace: Workspace, owner: str, study: Study, key: str | None = None) -> Journal:
    """It replaces the owner's earlier study of the same key, and that one's finding."""
    names = (owner, key or study.key)
    with transaction(workspace.path, write=True) as database:
        database.execute("DELETE FROM findings WHERE scenario = ? AND key = ?", names)
        database.execute("DELETE FROM studies WHERE owner = ? AND key = ?", names)
        [row] = database.execute(
            "INSERT INTO studies (owner, key, state, json) VALUES (?, ?, 'running', ?) RETURNING id",
            (*names, zlib.compress(study.model_dump_json().encode(), 1)),
        )
    return Journal(workspace.path, row[0], owner, study)


def journals_of(workspace: Workspace, owner: str) -> dict[str, Journal]:
    """By key, the latest first."""
    with transaction(workspace.path, write=False) as database:
        rows = database.execute("SELECT key, id, json FROM studies WHERE owner = ? ORDER BY id DESC", (owner,))
        return {row[0]: Journal(workspace.path, row[1], owner, _study(row[2])) for row in rows}


def interrupted_journals(workspace: Workspace) -> list[Journal]:
    """Those of scenarios that are not deleted, the oldest first."""
    with transaction(workspace.path, write=False) as database:
        rows = database.execute(
            "SELECT studies.id, owner, json FROM studies JOIN scenarios ON scenarios.id = owner "
            "WHERE state = 'running' AND NOT deleted ORDER BY studies.id"
        )
        return [Journal(workspace.path, row[0], row[1], _study(row[2])) for row in rows]


@lru_cache(maxsize=16)
def _study(packed: bytes) -> Study:
    return Study.model_validate_json(zlib.decompress(packed))
