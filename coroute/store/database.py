"""The SQLite file: its schema, its migrations and its transactions."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from pydantic import ValidationError

from coroute.errors import InputError
from coroute.store import contents
from coroute.store.freshness import problem_hash

_BUSY_SECONDS = 30


def _create_tables(database: sqlite3.Connection) -> None:
    for statement in (
        # Compressed JSON by its hash: a step that changes only the plan shares its scenario with the step before.
        "CREATE TABLE contents (hash TEXT PRIMARY KEY, json BLOB NOT NULL)",
        """CREATE TABLE scenarios (
            id TEXT PRIMARY KEY, name TEXT NOT NULL, version INTEGER NOT NULL, step INTEGER NOT NULL,
            changed REAL NOT NULL, deleted INTEGER NOT NULL DEFAULT 0)""",
        """CREATE TABLE plans (
            id INTEGER PRIMARY KEY AUTOINCREMENT, content TEXT NOT NULL REFERENCES contents,
            solved_for TEXT NOT NULL REFERENCES contents, problem TEXT NOT NULL, total_cost REAL NOT NULL)""",
        """CREATE TABLE steps (
            scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE, step INTEGER NOT NULL, label TEXT NOT NULL,
            content TEXT NOT NULL REFERENCES contents, problem TEXT NOT NULL, customers INTEGER NOT NULL,
            plan INTEGER REFERENCES plans, PRIMARY KEY (scenario, step))""",
        "CREATE INDEX steps_by_content ON steps (content)",
        "CREATE INDEX steps_by_plan ON steps (plan)",
    ):
        database.execute(statement)


def _add_studies(database: sqlite3.Connection) -> None:
    for statement in (
        """CREATE TABLE findings (
            scenario TEXT NOT NULL REFERENCES scenarios ON DELETE CASCADE, key TEXT NOT NULL, problem TEXT NOT NULL,
            json TEXT NOT NULL, PRIMARY KEY (scenario, key))""",
        # The owner is a scenario's id, or '' for a sweep from the command line.
        """CREATE TABLE studies (
            id INTEGER PRIMARY KEY AUTOINCREMENT, owner TEXT NOT NULL, key TEXT NOT NULL, state TEXT NOT NULL,
            json BLOB NOT NULL, UNIQUE (owner, key))""",
        """CREATE TABLE attempts (
            study INTEGER NOT NULL REFERENCES studies ON DELETE CASCADE, number INTEGER NOT NULL,
            round INTEGER NOT NULL, seed INTEGER NOT NULL, json TEXT NOT NULL, plan BLOB,
            PRIMARY KEY (study, number, round, seed))""",
        "CREATE TABLE preferences (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ):
        database.execute(statement)


def _hash_problems_anew(database: sqlite3.Connection) -> None:
    for (key,) in database.execute("SELECT content FROM steps UNION SELECT solved_for FROM plans").fetchall():
        with suppress(ValidationError):  # one unreadable scenario must not lock the planner out of the others
            problem = problem_hash(contents.get_scenario(database, key, ""))
            database.execute("UPDATE steps SET problem = ? WHERE content = ?", (problem, key))
            database.execute("UPDATE plans SET problem = ? WHERE solved_for = ?", (problem, key))


MIGRATIONS: list[Callable[[sqlite3.Connection], None]] = [_create_tables, _add_studies, _hash_problems_anew]
"""Entry n takes a workspace from schema version n to n + 1. Append to change the schema; never edit an entry."""


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[sqlite3.Connection]:
    """All or nothing, on a connection of its own, so that any thread or process may call at any time."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=_BUSY_SECONDS, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            database.execute("PRAGMA foreign_keys = ON")
            _migrate(database, path)
            database.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            yield database
            database.execute("COMMIT")
    except (sqlite3.IntegrityError, sqlite3.ProgrammingError):
        raise
    except (sqlite3.DatabaseError, OSError) as error:
        raise InputError(
            f"The workspace {path} cannot be used: {error}. Check that the disk has room and the folder is writable. "
            "If the file is damaged, move it away, or set COROUTE_HOME to another folder."
        ) from error


def _schema_version(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    if _schema_version(database) == len(MIGRATIONS):
        return
    database.execute("BEGIN IMMEDIATE")
    version = _schema_version(database)  # again, now that no other process can be migrating
    if version > len(MIGRATIONS):
        raise InputError(
            f"The workspace {path} was written by a newer Coroute (schema {version}; this one knows "
            f"{len(MIGRATIONS)}). Upgrade Coroute, or set COROUTE_HOME to another folder."
        )
    for migration in MIGRATIONS[version:]:
        migration(database)
    database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    database.execute("COMMIT")
