"""A scenario's steps. Each holds the whole scenario and its plan, so undo and redo only move a pointer."""

import sqlite3
import time
from dataclasses import astuple, dataclass, replace
from typing import Self

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store import contents
from coroute.store.freshness import problem_hash

MOST_STEPS = 100


@dataclass(frozen=True)
class Step:
    """A row of the `steps` table."""

    scenario: str
    step: int
    label: str
    content: str
    problem: str
    customers: int
    plan: int | None

    def holding(self, database: sqlite3.Connection, scenario: Scenario) -> Self:
        return replace(
            self,
            content=_put_nameless(database, scenario),
            problem=problem_hash(scenario),
            customers=len(scenario.orders),
        )


def read_step(database: sqlite3.Connection, scenario_id: str, number: int) -> Step | None:
    row = database.execute("SELECT * FROM steps WHERE scenario = ? AND step = ?", (scenario_id, number)).fetchone()
    return None if row is None else Step(*row)


def append_step(database: sqlite3.Connection, step: Step) -> None:
    """Make `step` the latest, forgetting what could have been redone and what is too old to undo."""
    database.execute(
        "DELETE FROM steps WHERE scenario = ? AND (step >= ? OR step < ?)",
        (step.scenario, step.step, step.step - MOST_STEPS),
    )
    database.execute("INSERT INTO steps VALUES (?, ?, ?, ?, ?, ?, ?)", astuple(step))
    move_to(database, step)
    contents.drop_unused(database)


def move_to(database: sqlite3.Connection, step: Step) -> None:
    database.execute(
        "UPDATE scenarios SET step = ?, changed = ?, version = version + 1 WHERE id = ?",
        (step.step, time.time(), step.scenario),
    )


def add_plan(database: sqlite3.Connection, plan: Plan, solved_for: Scenario) -> int:
    row = (contents.put(database, plan), _put_nameless(database, solved_for), problem_hash(solved_for))
    return database.execute(
        "INSERT INTO plans (content, solved_for, problem, total_cost) VALUES (?, ?, ?, ?) RETURNING id",
        (*row, plan.kpis.total_cost),
    ).fetchall()[0][0]


def _put_nameless(database: sqlite3.Connection, scenario: Scenario) -> str:
    """The name is kept outside the history, so that undo never renames."""
    return contents.put(database, scenario.model_copy(update={"name": ""}))
