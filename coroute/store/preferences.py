"""Settings that are no part of a scenario, and so of no history."""

from typing import Literal

from coroute.model.topics import TOPICS, Topic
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


def chosen_topics(workspace: Workspace, scenario_id: str) -> set[Topic]:
    """Those that a planner has turned on for a scenario, whether or not they have values."""
    with transaction(workspace.path, write=False) as database:
        row = database.execute("SELECT topics FROM scenarios WHERE id = ?", (scenario_id,)).fetchone()
    return {topic for topic in TOPICS if row is not None and topic in row[0].split()}


def choose_topic(workspace: Workspace, scenario_id: str, topic: Topic, *, on: bool) -> None:
    with transaction(workspace.path, write=True) as database:
        for (names,) in database.execute("SELECT topics FROM scenarios WHERE id = ?", (scenario_id,)).fetchall():
            chosen = set(names.split()) | {topic} if on else set(names.split()) - {topic}
            database.execute("UPDATE scenarios SET topics = ? WHERE id = ?", (" ".join(sorted(chosen)), scenario_id))
