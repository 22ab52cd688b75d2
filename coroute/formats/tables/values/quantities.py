"""Numbers, answers and coordinates as people type them. Each function raises ValueError with a sentence to show."""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from coroute.formats.tables.files.cells import Cell

_NUMBER = re.compile(
    r"(?P<sign>[-+]?)\s*(?P<money>[$€£¥]?)\s*(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?[.,]?)(?P<power>e[-+]?\d{1,2})?"
    r"\s*(?P<unit>m3|[^\d\s.,+-]*)\.?"
)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_DECIMAL = r"\d+(?:[.,]\d+)?"
_DEGREES = re.compile(
    rf"(?P<before>[nsew]?)\s*(?P<sign>[-+]?)(?P<degrees>{_DECIMAL}(?:e[-+]?\d{{1,2}})?)\s*(?:°|deg)?\s*"
    rf"(?:(?<![\d.,])(?P<minutes>{_DECIMAL})\s*'\s*(?:(?P<seconds>{_DECIMAL})\s*(?:\"|''))?)?\s*(?P<after>[nsew]?)"
)
_LOOK_ALIKES = str.maketrans("−–—’\u2032”º", "---''\"°")
_YES = {"yes", "y", "true", "1", "1.0", "x", "✓", "✔", "ok", "da", "ja", "oui", "si", "sí", "wahr", "是", "passenger"}
_NO = {"no", "n", "false", "0", "0.0", "ne", "nein", "non", "falsch", "否", "parcel"}


class Quantity(NamedTuple):
    value: float
    unit: str = ""  # as typed after the number
    grouped: bool = False  # a lone point or comma was taken to separate thousands


def plain(text: str) -> str:
    """Lower case, with ordinary digits, dashes and quotes."""
    return unicodedata.normalize("NFKC", text.translate(_LOOK_ALIKES)).translate(_LOOK_ALIKES).casefold().strip()


def _sign_first(text: str) -> str:
    return re.sub(r"^\((.+)\)$|^(.+)-$", lambda match: f"-{match[1] or match[2]}", plain(text))


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The point or comma that these cells use for fractions, if they show it and agree."""
    marks = set()
    for cell in cells:
        match = _NUMBER.fullmatch(_sign_first(cell.text))
        if match and cell.number is None and not _EITHER_WAY.fullmatch(match["digits"]):
            marks.add(_own_mark(match["digits"]))
    marks.discard(None)
    return marks.pop() if len(marks) == 1 else None


def _own_mark(digits: str) -> str | None:
    marks = re.findall("[.,]", digits)
    if len(marks) > 1 and len(set(marks)) == 1:
        return "," if marks[0] == "." else "."
    return marks[-1] if marks else None


def read_number(cell: Cell, mark: str | None) -> Quantity:
    """`mark` is the table's decimal mark, which decides what "1,200" means."""
    if cell.number is not None:
        return Quantity(cell.number)
    match = _NUMBER.fullmatch(_sign_first(cell.text))
    if match is None:
        raise ValueError(f'"{cell.text}" is not a number. Write it like 12 or 12.5.')
    digits = match["digits"]
    doubtful = _EITHER_WAY.fullmatch(digits)
    if doubtful and mark is None:
        whole, fraction = digits.split(doubtful[1])
        raise ValueError(
            f'"{cell.text}" could be {whole}{fraction} or a little over {whole}. '
            f"Write {whole}{fraction} or {whole}{doubtful[1]}{fraction}0."
        )
    whole, _, fraction = digits.partition((mark if doubtful else _own_mark(digits)) or ".")
    if not re.fullmatch(r"\d*|\d{1,3}(\D\d{3})+", whole) or not re.fullmatch(r"\d*", fraction):
        raise ValueError(f'"{cell.text}" is not a number. Write it like 1200 or 1200.5.')
    ungrouped = re.sub(r"\D", "", whole)
    value = float(f"{match['sign']}{ungrouped}.{fraction}{match['power'] or ''}")
    return Quantity(value, match["unit"] or match["money"], grouped=bool(doubtful and doubtful[1] != mark))


def read_yes(text: str) -> bool:
    if plain(text) not in _YES | _NO:
        raise ValueError(f'"{text}" is neither yes nor no. Write one of the two.')
    return plain(text) in _YES


def read_degrees(text: str, axis: str) -> float:
    """A latitude or longitude, decimal or in minutes and seconds. `axis` has its two compass letters, "ns" or "ew"."""
    match = _DEGREES.fullmatch(_sign_first(text))
    what = "latitude" if axis == "ns" else "longitude"
    if match is None:
        raise ValueError(
            f'"{text}" is not a {what}. Write it in degrees, like {"40.7484" if axis == "ns" else "-73.9857"}.'
        )
    degrees, minutes, seconds = (
        float((match[part] or "0").replace(",", ".")) for part in ("degrees", "minutes", "seconds")
    )
    compass = match["before"] or match["after"]
    if compass and compass not in axis:
        raise ValueError(f'"{text}" is not a {what}. Latitude and longitude look swapped.')
    if max(minutes, seconds) >= 60:
        raise ValueError(f'"{text}" is not a {what}: minutes and seconds stay below 60.')
    return (degrees + minutes / 60 + seconds / 3600) * (-1 if match["sign"] == "-" or compass in {"s", "w"} else 1)


def read_pair(text: str, *, lon_first: bool) -> tuple[float, float]:
    """Latitude and longitude from one cell. Compass letters and WKT say their own order."""
    inner = plain(text)
    if link := re.search(r"(?:@|[?&](?:q|query|ll)=|^geo:)(-?\d+\.\d+,\s*-?\d+\.\d+)", inner):
        inner, lon_first = link[1], False
    if inner.startswith("point"):
        inner, lon_first = inner.removeprefix("point"), True
    inner = re.sub(r"^(-?\d+,\d+),(-?\d+,\d+)$", r"\1;\2", inner.strip("()[] "))  # commas doing both jobs
    for between in (r"\s*[;/|]\s*", r"\s*,\s+", r"(?<=[nsew])[\s,]+", r"\s+", ","):
        parts = re.split(between, inner)
        if len(parts) == 2 and all(_DEGREES.fullmatch(part) for part in parts):
            if re.search("^[nsew]|[nsew]$", parts[0]):
                lon_first = bool(re.search("^[ew]|[ew]$", parts[0]))
            lat, lon = reversed(parts) if lon_first else parts
            return read_degrees(lat, "ns"), read_degrees(lon, "ew")
    raise ValueError(f'"{text}" is not a pair of coordinates. Write it like "40.7484, -73.9857".')
