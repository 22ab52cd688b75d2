"""Speeds by time of day, from a CSV or XLSX table."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from coroute.errors import InputError
from coroute.formats.tables.files.cells import Row, column_letter
from coroute.formats.tables.files.decoding import decode
from coroute.formats.tables.files.delimited import delimited_rows
from coroute.formats.tables.files.workbook import workbook_sheets
from coroute.formats.tables.values.quantities import plain, read_number
from coroute.formats.tables.values.times import DAY_MIN, BareStyle, bare_style, read_time, read_window
from coroute.model.fields import format_clock
from coroute.model.traffic import FASTEST, MOST_PERIODS, ROAD_CLASSES, SLOWEST, Speeds

# The first that fits a column's name is its meaning.
_NAMES = {
    "highways": r"highways?|motorways?|freeways?|expressways?",
    "main_roads": r"main|major|primary|arterials?",
    "side_streets": r"side|minor|local|residential",
    "speed": r"speeds?|factor|all",
    "until": r"until|to|end|ends",
    "from": r"from|starts?|begins?|time|hour|period",
}
_EXAMPLE = "from, highways, main roads and side streets, or else from and speed"


class _Period(NamedTuple):
    row: int
    start: float
    end: float | None
    shares: dict[str, float]


def read_profile(data: bytes, name: str) -> list[Speeds]:
    """The rows for `Traffic.profile`. `name` is the file's, for messages.

    A row has a time, and a share of the usual speed for each road class or for all. Where rows have an end as well,
    speeds are as usual between them.
    """
    header, rows = _table(data, name)
    columns = _columns(header, rows, name)
    style = bare_style(row.cell(columns[each]).text for row in rows for each in ("from", "until") if each in columns)
    periods = sorted((_period(row, header, columns, style, name) for row in rows), key=lambda period: period.start)
    for period, following in pairwise(periods):
        if following.start == period.start or following.start < (period.end or 0):
            raise InputError(
                f"{name}, rows {period.row} and {following.row}: both give speeds for "
                f"{format_clock(following.start)}. Keep one of them, or change its time."
            )
    starts = {period.start for period in periods}
    profile = [Speeds(start=period.start, **period.shares) for period in periods]
    profile += [Speeds(start=period.end) for period in periods if period.end is not None and period.end not in starts]
    if len(profile) > MOST_PERIODS + (profile[-1].start == DAY_MIN):
        raise InputError(f"{name} has {len(profile)} periods. Join some, to leave at most {MOST_PERIODS}.")
    return sorted(profile, key=lambda speeds: speeds.start)[:MOST_PERIODS]


def profile_csv(profile: Sequence[Speeds]) -> str:
    """A table that `read_profile` reads, to the minute."""
    rows = [",".join([format_clock(each.start), *(f"{share:g}" for share in each.shares)]) for each in profile]
    return "\n".join(["from,highways,main roads,side streets", *rows, ""])


def _table(data: bytes, name: str) -> tuple[Row, list[Row]]:
    """The first row that names a time and a speed, and the rows below it."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name} is an old XLS workbook, or has a password. Save it as XLSX or CSV, without one.")
    if data.startswith(b"PK\x03\x04"):
        readings = [sheet.rows for sheet in workbook_sheets(data, name).values()]
    else:
        text = decode(data, name, None, None).text
        readings = [delimited_rows(text, name)]
    for rows in readings:
        for index, row in enumerate(rows):
            meanings = {_meaning(text) for text in row.texts}
            if "from" in meanings and meanings & {"speed", *ROAD_CLASSES}:
                below = [each for each in rows[index + 1 :] if each.filled and each.texts != row.texts]
                if not below:
                    raise InputError(f"{name} has column names but no speeds. Add a row for each period.")
                return row, below
    raise InputError(f"{name} has no row of column names for a speed profile. Name the columns {_EXAMPLE}.")


def _meaning(title: str) -> str | None:
    words = re.findall(r"[a-z]+", plain(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", title)))
    return next((each for each, names in _NAMES.items() if any(re.fullmatch(names, word) for word in words)), None)


def _columns(header: Row, rows: list[Row], name: str) -> dict[str, int]:
    """The column of each meaning. Others may hold remarks, but no figures that would go unread."""
    columns: dict[str, int] = {}
    for column in range(max(len(row.cells) for row in (header, *rows))):
        title = header.cell(column).text
        meaning = _meaning(title)
        if meaning in columns:
            twin = header.cell(columns[meaning]).text
            raise InputError(f'{name}: the columns "{twin}" and "{title}" mean the same. Keep one.')
        if meaning is not None:
            columns[meaning] = column
        elif _holds_figures([row.cell(column).text for row in rows]):
            called = f'"{title}"' if title else column_letter(column)
            raise InputError(f"{name}: it is not clear what column {called} means. Name the columns {_EXAMPLE}.")
    return columns


def _holds_figures(texts: list[str]) -> bool:
    counts_rows = any(texts == [str(first + row) for row in range(len(texts))] for first in (0, 1))
    return not counts_rows and any(re.fullmatch(r"[\d.,% ]+", text) for text in texts)


def _period(row: Row, header: Row, columns: dict[str, int], style: BareStyle, name: str) -> _Period:
    @contextmanager
    def reading(meaning: str) -> Iterator[str]:
        try:
            yield row.cell(columns[meaning]).text
        except ValueError as error:
            title = header.cell(columns[meaning]).text
            raise InputError(f'{name}, row {row.number}, column "{title}": {error}') from None

    with reading("from") as text:
        start, end = _times(text, style)
    if "until" in columns:
        with reading("until") as text:
            end = read_time(text, style) if text else end
    shares: dict[str, float] = {}
    for meaning in (each for each in ("speed", *ROAD_CLASSES) if each in columns):
        with reading(meaning):
            share = _share(row, columns[meaning], header.cell(columns[meaning]).text)
        shares |= dict.fromkeys(ROAD_CLASSES if meaning == "speed" else [meaning], share)
    return _Period(row.number, start, end + DAY_MIN if end is not None and end <= start else end, shares)


def _times(text: str, style: BareStyle) -> tuple[float, float | None]:
    """A time, or a range such as 07:00-09:00."""
    if not text:
        raise ValueError("the time is missing. Write it like 07:30.")
    try:
        start, end = read_window(text, style)
    except ValueError:
        start, end = read_time(text, style), None
    return start or 0.0, end


def _share(row: Row, column: int, title: str) -> float:
    cell = row.cell(column)
    if not cell.text:
        raise ValueError("the speed is missing. Write 1 for the usual speed.")
    # No share runs into thousands, so a comma can only be a decimal mark.
    value, unit, _ = read_number(cell, "," if "," in cell.text else ".")
    in_percent = unit == "%" or (value > FASTEST and bool(re.search("%|percent", plain(title))))
    share = value / 100 if in_percent else value
    if unit not in ("", "%", "x", "×") or not SLOWEST <= share <= FASTEST:
        raise ValueError(
            f'"{cell.text}" is not a share of the usual speed, from {SLOWEST:g} to {FASTEST:g}. '
            "Write half as fast like 0.5 or 50%."
        )
    return share
