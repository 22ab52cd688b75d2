"""A table with a meaning for each column: guessing them, checking them, and finding a row's cells by them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from coroute.errors import InputError
from coroute.formats.tables.columns import MEANINGS, guess_by_name
from coroute.formats.tables.files.cells import Cell, Row
from coroute.formats.tables.table import Table
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.quantities import read_degrees, read_pair

_POSITIONS: dict[str, list[tuple[str, ...]]] = {
    "streets": [("lat", "lon"), ("lat_lon",), ("lon_lat",), ("address",)],
    "plane": [("x", "y")],
    "matrix": [("at",)],
}
_SAMPLE_ROWS = 50


def meanings_for(target: Target) -> list[str]:
    """The meanings that a column can have on the target's kind of map."""
    foreign = {each for kind, ways in _POSITIONS.items() if kind != target.kind for way in ways for each in way}
    return [meaning for meaning in MEANINGS if meaning not in foreign or meaning == "address"]


def guess_columns(table: Table, target: Target) -> list[str | None]:
    """A meaning, or None, for each column: by its name, and for coordinates also by what it holds."""
    meanings = guess_by_name(table.headers)

    def rename(old: str, new: str | None) -> None:
        if old in meanings:
            meanings[meanings.index(old)] = None if new in meanings else new

    def mostly(column: int, test: Callable[[str], object]) -> bool:
        texts = [text for row in table.rows[:_SAMPLE_ROWS] if (text := row.cell(column).text)]
        return 2 * sum(_passes(test, text) for text in texts) > len(texts)

    if "lat_lon" in meanings and not mostly(meanings.index("lat_lon"), lambda text: read_pair(text, lon_first=False)):
        rename("lat_lon", "address")  # a column called Location may hold either
    if "window_start" in meanings and "window_end" in meanings:
        rename("window", None)
    elif "window" in meanings:
        rename("window_start", None)
        rename("window_end", None)
    if target.kind == "matrix" and "at" not in meanings:
        rename("address", "at")
    if target.kind == "streets":
        rename("x", "lon")
        rename("y", "lat")
        for meaning, test in _coordinate_tests(target).items():
            if not _has_coordinates(meanings) and meaning not in meanings:
                free = (column for column, taken in enumerate(meanings) if taken is None and mostly(column, test))
                if (column := next(free, None)) is not None:
                    meanings[column] = meaning
        if "lat" in meanings and "lon" in meanings:
            rename("lat_lon", None)
            rename("lon_lat", None)
    allowed = meanings_for(target)
    return [meaning if meaning in allowed else None for meaning in meanings]


def _has_coordinates(meanings: Sequence[str | None]) -> bool:
    return {"lat", "lon"} <= set(meanings) or "lat_lon" in meanings or "lon_lat" in meanings


def _passes(test: Callable[[str], object], text: str) -> bool:
    try:
        return bool(test(text))
    except ValueError:
        return False


def _coordinate_tests(target: Target) -> dict[str, Callable[[str], object]]:
    if target.bounds is None:
        return {}
    west, south, east, north = target.bounds
    return {
        "lat_lon": lambda text: target.km_outside(*read_pair(text, lon_first=False)) == 0,
        "lon_lat": lambda text: target.km_outside(*read_pair(text, lon_first=True)) == 0,
        "lat": lambda text: len(text) > 5 and south <= read_degrees(text, "ns") <= north,
        "lon": lambda text: len(text) > 5 and west <= read_degrees(text, "ew") <= east,
    }


@dataclass(frozen=True)
class Layout:
    table: Table
    columns: dict[str, list[int]]

    def cell(self, row: Row, meaning: str) -> Cell:
        """The row's cell with this meaning, joined from its parts; empty if no column has it."""
        cells = [row.cell(column) for column in self.columns.get(meaning, [])]
        if len(cells) == 1:
            return cells[0]
        return Cell((MEANINGS[meaning].joins or "").join(cell.text for cell in cells if cell.text))

    def cells(self, *meanings: str) -> list[Cell]:
        return [self.cell(row, meaning) for meaning in meanings if meaning in self.columns for row in self.table.rows]

    def title(self, *meanings: str) -> str:
        return " and ".join(self.table.title(self.columns[each][0]) for each in meanings if each in self.columns)


def lay_out(table: Table, meanings: Sequence[str | None], target: Target) -> Layout:
    """Raises InputError if no row could be read with these meanings."""
    for meaning, count in Counter(meanings).items():
        if meaning is not None and count > 1 and MEANINGS[meaning].joins is None:
            titles = " and ".join(table.title(column) for column, each in enumerate(meanings) if each == meaning)
            raise InputError(
                f"{table.name}: the columns {titles} are each read as {MEANINGS[meaning].label}. Keep one."
            )
    if "window" in meanings and {"window_start", "window_end"} & set(meanings):
        raise InputError(f"{table.name}: read the window from one column, or from a start and an end, but not both.")
    if not any(set(way) <= set(meanings) for way in _POSITIONS[target.kind]):
        needs = {
            "streets": "columns named lat and lon, one with both coordinates, or one named address",
            "plane": "columns named x and y, in km",
            "matrix": "a column named at, with the matrix's ids",
        }[target.kind]
        titles = ", ".join(table.title(column) for column in range(min(len(table.headers), 20)))
        raise InputError(f"{table.name} does not say where the customers are. It needs {needs}. It has: {titles}.")
    used = {meaning for meaning in meanings if meaning is not None}
    return Layout(table, {each: [n for n, meaning in enumerate(meanings) if meaning == each] for each in used})
