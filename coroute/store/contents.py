"""Scenarios and plans as stored bytes."""

import hashlib
import sqlite3
import zlib
from functools import lru_cache

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario


def put(database: sqlite3.Connection, model: Scenario | Plan) -> str:
    """Store a model, and return the hash that finds it."""
    text = model.model_dump_json().encode()
    key = hashlib.sha256(text).hexdigest()
    packed = zlib.compress(text, 1)
    # `model_copy` does not validate, and a step that cannot be read back would lock the planner out of the scenario.
    (_scenario if isinstance(model, Scenario) else _plan)(packed)
    database.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", (key, packed))
    return key


def get_scenario(database: sqlite3.Connection, key: str, name: str) -> Scenario:
    return _scenario(_packed(database, key)).model_copy(update={"name": name})


def get_plan(database: sqlite3.Connection, key: str) -> Plan:
    return _plan(_packed(database, key))


def require_sound(database: sqlite3.Connection) -> None:
    """SQLite does not notice a wrong byte inside a value, but zlib does."""
    for query in ("SELECT json FROM contents", "SELECT json FROM studies", "SELECT plan FROM attempts"):
        for (packed,) in database.execute(query):
            if packed is not None:
                zlib.decompress(packed)


def drop_unused(database: sqlite3.Connection) -> None:
    database.execute("DELETE FROM plans WHERE id NOT IN (SELECT plan FROM steps WHERE plan IS NOT NULL)")
    database.execute(
        "DELETE FROM contents WHERE hash NOT IN "
        "(SELECT content FROM steps UNION SELECT content FROM plans UNION SELECT solved_for FROM plans)"
    )


def _packed(database: sqlite3.Connection, key: str) -> bytes:
    return database.execute("SELECT json FROM contents WHERE hash = ?", (key,)).fetchone()[0]


@lru_cache(maxsize=8)
def _scenario(packed: bytes) -> Scenario:
    return Scenario.model_validate_json(zlib.decompress(packed))


@lru_cache(maxsize=8)
def _plan(packed: bytes) -> Plan:
    return Plan.model_validate_json(zlib.decompress(packed))
