"""Positions for rows that have only an address."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from coroute import cities, limits
from coroute.cities import Found
from coroute.formats.tables.columns.names import words
from coroute.model.places import Map

MOST_LOOK_UPS = limits.LOOK_UPS.most
"""For one request of the planner's. Nominatim's rules forbid bulk use."""


def find_offline(where: Map, address: str) -> Found | None:
    """A corner, or a street named in full. The networks have no house numbers, so those are never guessed at."""
    return _find(where.model_dump_json(), address.split(",")[0]) if cities.is_available(where) else None


@lru_cache(maxsize=4096)
def _find(where_json: str, text: str) -> Found | None:
    found = next(iter(cities.search_streets(Map.model_validate_json(where_json), text, most=1)), None)
    if found is None or found.kind == "corner":
        return found
    asked, named = words(text), words(found.name)
    same_numbers = re.findall(r"\d+", text) == re.findall(r"\d+", found.name)
    if same_numbers and len(asked) == len(named) and all(map(str.startswith, named, asked)):
        return found._replace(name=f"the middle of {found.name}")
    return None


def look_up_online(where: Map, addresses: Sequence[str]) -> Iterator[tuple[str, Found | None]]:
    """Ask Nominatim for the first `MOST_LOOK_UPS` addresses, one a second. Call it only when the planner asks."""
    for address in addresses[:MOST_LOOK_UPS]:
        yield address, next(iter(cities.look_up_address(where, address)), None)
