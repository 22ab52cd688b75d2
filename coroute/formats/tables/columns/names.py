"""Recognising a column by its name."""

import re
import unicodedata
from functools import lru_cache

from coroute.formats.tables.columns.meanings import END, MEANINGS, PICKUP, UNIT_WORDS, WINDOW
from coroute.formats.tables.files.cells import Row

HEADER_SEARCH_ROWS = 40

_MORE_PARTS = {
    "name": ("firstname", "lastname", "surname"),
    "address": ("housenumber", "houseno", "address2", "addressline2", "city", "town", "zip", "zipcode", "postcode"),
}
_FILLER = {"delivery", "deliver", "customer", "order", "total", "number", "num", "no", "of", "gps", "geo", "shipping"}
_FILLER |= {"dropoff", "drop", "off", "destination", "dest", "stop", "location", "wgs", "84", "decimal", "time"}

_PICKUP_WORDS = re.compile(
    r"\b(pick ?up|origin|collection|pu)\b|^(from|start) (?=lat|lon|lng|addr|coord|loc|name|[xy]$)"
)
_DELIVERY_WORDS = re.compile(
    r"\b(drop ?off|destination|dest|delivery)\b|^(to|end) (?=lat|lon|lng|addr|coord|loc|name|[xy]$)"
)
_SECOND_WORDS = re.compile(r"\b(2 ?nd|second|2)\b")
_RETURN_WORDS = {"return", "returns", "returned", "empty"}
_VAGUE_LOADS = {"demand", "load", "size", "amount"}  # beside another load, these are more likely something else
_DOUBTFUL = 200


def words(header: str) -> list[str]:
    """The words of a column's name, in lower case and without accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z0-9])", " ", unicodedata.normalize("NFKD", header)).replace("#", " no ")
    return re.findall(r"[^\W_]+", "".join(letter for letter in spaced if not unicodedata.combining(letter)).casefold())


_BY_NAME = {
    "".join(words(name)): (meaning, rank)
    for meaning, about in MEANINGS.items()
    for rank, name in enumerate(about.names.split(", "))
    if name
}


def _names_an_end(text: str) -> bool:
    return any(marker.search(" ".join(words(text))) for marker in (_PICKUP_WORDS, _DELIVERY_WORDS))


def _bare(header: str) -> list[str]:
    """Without its unit."""
    bare = words(re.sub(r"[(\[].*?[)\]]", lambda aside: aside[0] if _names_an_end(aside[0]) else " ", header))
    if len(bare) > 2 and bare[-2:] == ["m", "3"]:
        bare.pop()
    if len(bare) > 1 and bare[-1] in UNIT_WORDS:
        return bare[: -2 if bare[-2] == "in" else -1]
    return bare


def load_name(header: str) -> str:
    """What a column's load is called: "weight" for "Total weight (kg)" and for "Returned weight"."""
    return " ".join(word for word in _bare(header) if word not in {"total", *_RETURN_WORDS}) or " ".join(words(header))


@lru_cache(maxsize=4096)
def recognise(header: str) -> tuple[str, int] | None:
    """The meaning of a column's name, and its rank: of two columns with one meaning, the lower is the better."""
    bare = " ".join(_bare(header))
    for prefix, marker in ((PICKUP, _PICKUP_WORDS), ("", _DELIVERY_WORDS)):
        if marker.search(bare) and (found := _of_an_end(marker.sub(" ", bare).strip(), prefix)):
            return found
    return _plainly(header) or _second_window(bare) or _returned(bare)


def _plainly(header: str) -> tuple[str, int] | None:
    bare = _bare(header)
    for doubt, attempt in enumerate((words(header), bare, [word for word in bare if word not in _FILLER])):
        if found := _BY_NAME.get("".join(attempt)):
            return found[0], found[1] + 100 * (doubt // 2)
    return None


def _of_an_end(rest: str, prefix: str) -> tuple[str, int] | None:
    """`rest` is what a name says beside "pickup" or "drop-off"."""
    if not rest:
        return f"{prefix}lat_lon", _DOUBTFUL
    if rest == "time" and prefix:
        return f"{prefix}window_start", _DOUBTFUL
    meaning, rank = _plainly(rest) or _second_window(rest) or ("", 0)
    if meaning == "name":
        return f"{prefix or 'delivery_'}name", rank
    if meaning in END:
        return prefix + meaning, rank + (0 if prefix else 100)
    return None


def _second_window(name: str) -> tuple[str, int] | None:
    """Also "Window 1", which is only so called beside a second."""
    found = _plainly(re.sub(r"\b(1 ?st|first|1)\b", " ", _SECOND_WORDS.sub(" ", name)))
    if found is None or found[0] not in WINDOW:
        return None
    return (found[0].replace("window", "window_2"), found[1]) if _SECOND_WORDS.search(name) else found


def _returned(name: str) -> tuple[str, int] | None:
    found = _plainly(load_name(name)) if _RETURN_WORDS.intersection(name.split()) else None
    return ("returns", _DOUBTFUL + found[1]) if found and found[0] == "demand" else None


def known_names(row: Row) -> int:
    """How many different meanings the row would name if it were the header."""
    return len({found[0] for text in row.filled if len(text) < 60 and (found := recognise(text))})


def guess_by_name(headers: list[str], capacities: frozenset[str] = frozenset()) -> list[str | None]:
    """A meaning for each column, or None. `capacities` names the other loads that the fleet limits."""
    found = {column: match for column, header in enumerate(headers) if (match := recognise(header))}
    meanings: list[str | None] = [None] * len(headers)
    limited = {load_name(name) for name in capacities}
    for column, header in enumerate(headers):
        if load_name(header) in limited:
            meanings[column] = "return_loads" if _RETURN_WORDS.intersection(words(header)) else "loads"
            found.pop(column, None)
    for column in sorted(found, key=lambda column: found[column][1]):
        if found[column][0] not in meanings:
            meanings[column] = found[column][0]
    _add_other_loads(headers, meanings, {column: meaning for column, (meaning, _) in found.items()})
    _add_parts(headers, meanings)
    return meanings


def _add_other_loads(headers: list[str], meanings: list[str | None], named: dict[int, str]) -> None:
    names = [load_name(header) for header in headers]

    def taken(*kinds: str) -> set[str]:
        return {name for name, meaning in zip(names, meanings, strict=True) if meaning in kinds}

    for column, meaning in named.items():
        if meaning == "demand" and names[column] not in _VAGUE_LOADS | taken("demand", "loads"):
            meanings[column] = meanings[column] or "loads"
    returned = [column for column, meaning in named.items() if meaning == "returns"]
    for column in returned:
        if names[column] in taken("loads") - taken("return_loads"):
            meanings[column] = "return_loads"
    if "returns" not in meanings and (spare := [column for column in returned if meanings[column] is None]):
        meanings[spare[0]] = "returns"


def _add_parts(headers: list[str], meanings: list[str | None]) -> None:
    given = set(meanings)
    for column, header in enumerate(headers):
        name = " ".join(words(header))
        address = f"{PICKUP}address" if _PICKUP_WORDS.search(name) else "address"
        if name.replace(" ", "") in _MORE_PARTS["name"] and "name" not in given:
            meanings[column] = "name"
        elif (
            _DELIVERY_WORDS.sub("", _PICKUP_WORDS.sub("", name)).replace(" ", "") in _MORE_PARTS["address"]
            and address in given
        ):
            meanings[column] = address
