"""Words for the page."""

import re

from coroute.model.orders import Order
from coroute.model.places import Depot, Zone
from coroute.model.plan import Route

# Marks that mean nothing to Markdown are left alone, because a screen reader gets a field's label with its backslashes.
_PUNCTUATION = re.compile(r"[!-&*+\-.:-@\[-`{-~]|(?<=\d)\)")


def plain(text: str) -> str:
    """Text that Markdown shows as it is, whatever a name in it holds."""
    return _PUNCTUATION.sub(r"\\\g<0>", text).replace("\n", "  \n")


def name_of(place: Order | Depot | Zone) -> str:
    return place.name or place.id


def route_name(route: Route) -> str:
    return f"{route.vehicle} {route.unit}"
