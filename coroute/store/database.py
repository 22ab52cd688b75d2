"""The SQLite file: its schema, its migrations and its transactions."""

import sqlite3
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from pydantic import ValidationError

from coroute.errors import InputError
from coroute.store import contents
from coroute.store.freshness import problem_hash
from coroute.store.records import DamagedError, StorageError
from disk.writing import is_full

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
        with suppress(
            ValidationError, zlib.error
        ):  # one unreadable scenario must not lock the planner out of the others
            problem = problem_hash(contents.get_scenario(database, key, ""))
            database.execute("UPDATE steps SET problem = ? WHERE content = ?", (problem, key))
            database.execute("UPDATE plans SET problem = ? WHERE solved_for = ?", (problem, key))


def _add_offers_and_topics(database: sqlite3.Connection) -> None:
    database.execute("ALTER TABLE findings ADD COLUMN plan BLOB")  # one that the planner may take into use
    database.execute("ALTER TABLE scenarios ADD COLUMN topics TEXT NOT NULL DEFAULT ''")  # those turned on by hand


MIGRATIONS: list[Callable[[sqlite3.Connection], None]] = [
    _create_tables,
    _add_studies,
    _hash_problems_anew,
    _add_offers_and_topics,
]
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
    except (sqlite3.DatabaseError, zlib.error, OSError) as error:
        raise refusal(path, error) from error


def refusal(path: Path, error: Exception) -> StorageError:
    """Why a workspace cannot be used, and what to do."""
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF  # without the extended code
    if code == sqlite3.SQLITE_FULL or is_full(error):
        return StorageError(
            f"The disk is full, so this was not saved. What was saved before is safe. Free some space for {path}."
        )
    if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or isinstance(error, zlib.error):
        return DamagedError(
            f"The workspace {path} is damaged ({error}). Bring back a backup with `coroute restore`, "
            "or move it away to start afresh."
        )
    if code == sqlite3.SQLITE_BUSY:
        return StorageError(f"The workspace {path} is held by another program. Close that, and try again.")
    return StorageError(
        f"The workspace {path} cannot be used: {error}. Check that the disk has room and the folder is writable, "
        "or set COROUTE_HOME to another folder. What was saved before is safe."
    )


def schema_version(database: sqlite3.Connection) -> int:
    return database.execute("PRAGMA user_version").fetchone()[0]


def _migrate(database: sqlite3.Connection, path: Path) -> None:
    if schema_version(database) == len(MIGRATIONS):
        return
    database.execute("BEGIN IMMEDIATE")
    version = schema_version(database)  # again, now that no other process can be migrating
    if version > len(MIGRATIONS):
        raise InputError(
            f"The workspace {path} was written by a newer Coroute (schema {version}; this one knows "
            f"{len(MIGRATIONS)}). Upgrade Coroute, or set COROUTE_HOME to another folder."
        )
    for migration in MIGRATIONS[version:]:
        migration(database)
    database.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
    database.execute("COMMIT")
