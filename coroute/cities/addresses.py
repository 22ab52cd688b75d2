"""From words to a position: offline by street name, or through Nominatim when the planner asks."""

import os

from coroute.cities.catalogue import bounds_of, city_of, is_offline, map_errors
from coroute.errors import InputError
from coroute.home import home_folder
from coroute.model.places import Map
from maps.download.nominatim import PUBLIC_URL, Nominatim
from maps.streets.names import Found


def nominatim_url() -> str:
    return os.environ.get("COROUTE_NOMINATIM_URL") or PUBLIC_URL


def search_streets(where: Map, text: str, *, most: int = 8) -> list[Found]:
    """Streets and corners of the map, such as "Ilica" or "5th Ave & W 42nd St", best first. Contacts no server."""
    if where.kind != "streets":
        return []
    with map_errors():
        return city_of(where).names.search(text, most)


def look_up_address(where: Map, text: str) -> list[Found]:
    """Ask Nominatim for an address on the map. Its rules forbid calling this for each keystroke or each row."""
    text = " ".join(text.split())
    if not text:
        return []
    server, within = Nominatim(nominatim_url(), home_folder() / "addresses"), bounds_of(where)
    if (found := server.remembered(text, within)) is not None:
        return found
    if is_offline():
        raise InputError(
            "Addresses cannot be looked up while COROUTE_OFFLINE is set. "
            "Search for a street or a corner instead, or click the place on the map."
        )
    with map_errors():
        return server.search(text, within)
