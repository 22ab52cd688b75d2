"""The workspace's operations. Each is one transaction, and is on disk when it returns."""

import secrets
import sqlite3
import time
from dataclasses import replace
from datetime import UTC, datetime
from itertools import count
from pathlib import Path

from coroute.errors import InputError
from coroute.home import home_folder
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store import contents
from coroute.store.database import transaction
from coroute.store.freshness import keeps_locks, problem_hash
from coroute.store.history import Step, add_plan, append_step, move_to, read_step
from coroute.store.records import Document, Entry, NotFoundError, StaleWriteError


class Workspace:
    """A planner's scenarios. It holds no connection, so it is cheap to make and safe to share between threads."""

    def __init__(self, path: Path | None = None) -> None:
        self.path = path or home_folder() / "workspace.sqlite"

    def entries(self, *, deleted: bool = False) -> list[Entry]:
        """The scenarios, or the deleted ones, last changed first."""
        with transaction(self.path, write=False) as database:
            rows = database.execute(
                "SELECT scenarios.id, name, customers, total_cost, changed FROM scenarios "
                "JOIN steps ON steps.scenario = scenarios.id AND steps.step = scenarios.step "
                "LEFT JOIN plans ON plans.id = steps.plan WHERE deleted = ? ORDER BY changed DESC",
                (deleted,),
            ).fetchall()
        return [Entry(row[0], row[1], row[2], row[3], datetime.fromtimestamp(row[4], UTC), deleted) for row in rows]

    def has(self, scenario_id: str) -> bool:
        with transaction(self.path, write=False) as database:
            return bool(database.execute("SELECT 1 FROM scenarios WHERE id = ?", (scenario_id,)).fetchone())

    def open(self, scenario_id: str) -> Document:
        with transaction(self.path, write=False) as database:
            return _document(database, scenario_id)

    def create(self, scenario: Scenario, plan: Plan | None = None) -> Document:
        """Add a scenario. A name that is taken gets a number."""
        with transaction(self.path, write=True) as database:
            step = _new_scenario(database, scenario.name).holding(database, scenario)
            append_step(database, replace(step, plan=None if plan is None else add_plan(database, plan, scenario)))
            return _document(database, step.scenario)

    def duplicate(self, scenario_id: str, name: str = "") -> Document:
        """Copy a scenario and its plan, without the history."""
        with transaction(self.path, write=True) as database:
            head, step = _current(database, scenario_id)
            first = _new_scenario(database, name.strip() or f"{head['name']} (copy)")
            append_step(database, replace(step, scenario=first.scenario, step=first.step))
            return _document(database, first.scenario)

    def rename(self, scenario_id: str, name: str) -> Document:
        if not name.strip():
            raise InputError("A scenario needs a name. Type one.")
        with transaction(self.path, write=True) as database:
            _set_name(database, scenario_id, name)
            return _document(database, scenario_id)

    def delete(self, scenario_id: str) -> None:
        """Put a scenario aside, with its history, until it is restored."""
        with transaction(self.path, write=True) as database:
            _current(database, scenario_id)
            database.execute("UPDATE scenarios SET deleted = 1, changed = ? WHERE id = ?", (time.time(), scenario_id))

    def restore(self, scenario_id: str) -> Document:
        with transaction(self.path, write=True) as database:
            _set_name(database, scenario_id, _current(database, scenario_id)[0]["name"])
            database.execute("UPDATE scenarios SET deleted = 0, changed = ? WHERE id = ?", (time.time(), scenario_id))
            return _document(database, scenario_id)

    def save(
        self,
        scenario_id: str,
        version: int,
        *,
        scenario: Scenario | None = None,
        plan: Plan | None = None,
        label: str = "Edit",
    ) -> Document:
        """Save an edit of the scenario, a hand edit of its plan, or both, as one step that can be undone.

        `version` is that of the document which was edited. The scenario's name changes only through `rename`.
        """
        with transaction(self.path, write=True) as database:
            before = _current(database, scenario_id, version)[1]
            step = before if scenario is None else before.holding(database, scenario)
            if plan is not None:
                solved_for = contents.get_scenario(database, step.content, "")
                step = replace(step, plan=add_plan(database, plan, solved_for))
            if step != before:
                append_step(database, replace(step, step=step.step + 1, label=label))
            return _document(database, scenario_id)

    def save_solved(self, scenario_id: str, solved_for: Scenario, plan: Plan) -> Document:
        """Keep a solve's plan, whatever was edited while it ran. It is never refused, and makes no writer stale."""
        with transaction(self.path, write=True) as database:
            head, step = _current(database, scenario_id)
            plan_id, problem = add_plan(database, plan, solved_for), problem_hash(solved_for)
            if step.problem != problem:
                # The step that was solved gets it too, so that undoing the later edits makes it current.
                database.execute(
                    "UPDATE steps SET plan = :plan WHERE scenario = :id AND step = "
                    "(SELECT max(step) FROM steps WHERE scenario = :id AND problem = :problem AND step < :step)",
                    {"plan": plan_id, "id": scenario_id, "problem": problem, "step": step.step},
                )
            replaced = database.execute("SELECT problem FROM plans WHERE id = ?", (step.plan,)).fetchone()
            if replaced is not None and replaced["problem"] == step.problem:
                # It takes the place of a current plan, which undo must be able to bring back.
                append_step(database, replace(step, step=step.step + 1, label="Solve", plan=plan_id))
                database.execute("UPDATE scenarios SET version = ? WHERE id = ?", (head["version"], scenario_id))
            else:
                database.execute(
                    "UPDATE steps SET plan = ? WHERE scenario = ? AND step >= ? AND plan IS ?",
                    (plan_id, scenario_id, step.step, step.plan),
                )
            return _document(database, scenario_id)

    def undo(self, scenario_id: str, version: int) -> Document:
        """Go back one step, if there is one."""
        return self._move(scenario_id, version, -1)

    def redo(self, scenario_id: str, version: int) -> Document:
        return self._move(scenario_id, version, +1)

    def _move(self, scenario_id: str, version: int, by: int) -> Document:
        with transaction(self.path, write=True) as database:
            target = read_step(database, scenario_id, _current(database, scenario_id, version)[1].step + by)
            if target is not None:
                move_to(database, target)
            return _document(database, scenario_id)


def _current(database: sqlite3.Connection, scenario_id: str, version: int | None = None) -> tuple[sqlite3.Row, Step]:
    """A scenario's row and its present step. A writer passes the version that it has seen."""
    head = database.execute("SELECT * FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
    step = None if head is None else read_step(database, scenario_id, head["step"])
    if step is None:
        raise NotFoundError("This workspace has no such scenario. Choose one from the list.")
    if version is not None and head["deleted"]:
        raise StaleWriteError(f'"{head["name"]}" was deleted, so your change was not saved. Restore it first.')
    if version is not None and version != head["version"]:
        raise StaleWriteError(
            f'"{head["name"]}" was changed in another tab or window, so your change was not saved. '
            "Look at the latest version, and make the change again."
        )
    return head, step


def _document(database: sqlite3.Connection, scenario_id: str) -> Document:
    head, step = _current(database, scenario_id)
    scenario = contents.get_scenario(database, step.content, head["name"])
    plan, solved_for, out_of_date = None, None, False
    if step.plan is not None:
        row = database.execute("SELECT * FROM plans WHERE id = ?", (step.plan,)).fetchone()
        plan = contents.get_plan(database, row["content"])
        out_of_date = row["problem"] != step.problem or not keeps_locks(plan, scenario.locks)
        solved_for = contents.get_scenario(database, row["solved_for"], head["name"]) if out_of_date else scenario
    following = read_step(database, scenario_id, step.step + 1)
    return Document(
        id=scenario_id,
        version=head["version"],
        scenario=scenario,
        plan=plan,
        plan_id=step.plan,
        solved_for=solved_for,
        out_of_date=out_of_date,
        undo_label=step.label if read_step(database, scenario_id, step.step - 1) else None,
        redo_label=following.label if following else None,
        deleted=bool(head["deleted"]),
    )


def _new_scenario(database: sqlite3.Connection, name: str) -> Step:
    scenario_id = secrets.token_hex(6)
    database.execute(
        "INSERT INTO scenarios (id, name, version, step, changed) VALUES (?, '', 0, 0, ?)", (scenario_id, time.time())
    )
    _set_name(database, scenario_id, name.strip() or "Untitled")
    return Step(scenario_id, step=0, label="Create", content="", problem="", customers=0, plan=None)


def _set_name(database: sqlite3.Connection, scenario_id: str, name: str) -> None:
    taken = {
        row[0] for row in database.execute("SELECT name FROM scenarios WHERE NOT deleted AND id != ?", (scenario_id,))
    }
    name = name.strip()
    if name in taken:
        name = next(numbered for number in count(2) if (numbered := f"{name} {number}") not in taken)
    database.execute("UPDATE scenarios SET name = ? WHERE id = ?", (name, scenario_id))
