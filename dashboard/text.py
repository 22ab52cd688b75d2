"""Words for the page."""

import re

from coroute.model.orders import Order
from coroute.model.places import Depot, Zone
from coroute.model.plan import Route

# Marks that mean nothing to Markdown are left alone, because a screen reader gets a field's label with its backslashes.
_PUNCTUATION = re.compile(r"[!-&*+\-.:-@\[-`{-~]|(?<=\d)\)")
# Streamlit turns :smile:, :material/home: and -> into signs after it has read the backslashes. A joiner breaks them up.
_SHORTHAND = re.compile(r":(?=[\w/+-]{1,80}:)(?!\d\d:\d)|(?<!\S)[<>~-](?=(->?|[>=])(?!\S))", re.ASCII)
_LINE_BREAK = re.compile(r"[\r\n]\s*")


def plain(text: str) -> str:
    """Text that Markdown shows as it is, whatever a name in it holds."""
    escaped = _PUNCTUATION.sub(r"\\\g<0>", _SHORTHAND.sub("\\g<0>\u2060", text))
    # An empty line would end the bold or the colour around it, and an indent would begin a block of code.
    return re.sub(r"\A( {4,}| *\t)\s*", " ", _LINE_BREAK.sub("  \n", escaped))


def name_of(place: Order | Depot | Zone) -> str:
    return place.name or place.id


def route_name(route: Route) -> str:
    return f"{route.vehicle} {route.unit}"
