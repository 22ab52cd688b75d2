"""A table with a meaning for each column: checking them, and finding a row's cells by them."""

from collections.abc import Sequence
from dataclasses import dataclass

from coroute.errors import InputError
from coroute.formats.tables.columns.meanings import MEANINGS, NAMED_LOADS, PICKUP, SECOND_WINDOW, WINDOW
from coroute.formats.tables.columns.names import load_name
from coroute.formats.tables.files.cells import Cell, Row
from coroute.formats.tables.table import Table
from coroute.formats.tables.target import Target

_POSITIONS: dict[str, list[tuple[str, ...]]] = {
    "streets": [("lat", "lon"), ("lat_lon",), ("lon_lat",), ("address",)],
    "plane": [("x", "y")],
    "matrix": [("at",)],
}


def meanings_for(target: Target) -> list[str]:
    """The meanings that a column can have on the target's kind of map."""
    foreign = {each for kind, ways in _POSITIONS.items() if kind != target.kind for way in ways for each in way}
    return [meaning for meaning in MEANINGS if meaning.removeprefix(PICKUP) not in foreign - {"address"}]


@dataclass(frozen=True)
class Layout:
    table: Table
    columns: dict[str, list[int]]  # by meaning; a named load's is like "loads.weight"

    def pickup(self) -> "Layout":
        """The pickup's columns, under the meanings that they would have for a delivery."""
        own = {each.removeprefix(PICKUP): columns for each, columns in self.columns.items() if each.startswith(PICKUP)}
        return Layout(self.table, own)

    def cell(self, row: Row, meaning: str) -> Cell:
        """The row's cell with this meaning, joined from its parts; empty if no column has it."""
        cells = [row.cell(column) for column in self.columns.get(meaning, [])]
        if len(cells) == 1:
            return cells[0]
        return Cell((MEANINGS[meaning].joins or "").join(cell.text for cell in cells if cell.text) if cells else "")

    def cells(self, *meanings: str) -> list[Cell]:
        return [self.cell(row, meaning) for meaning in meanings if meaning in self.columns for row in self.table.rows]

    def title(self, *meanings: str) -> str:
        return " and ".join(self.table.title(self.columns[each][0]) for each in meanings if each in self.columns)


def lay_out(table: Table, meanings: Sequence[str | None], target: Target) -> Layout:
    """Raises InputError if no row could be read with these meanings."""
    spellings = {load_name(name): name for name in sorted(target.capacities)}
    columns: dict[str, list[int]] = {}
    for column, meaning in enumerate(meanings):
        if meaning in NAMED_LOADS:
            name = load_name(table.headers[column]) or table.title(column)
            columns.setdefault(f"{meaning}.{spellings.get(name, name)}", []).append(column)
        elif meaning is not None:
            columns.setdefault(meaning, []).append(column)
    for key, shared in columns.items():
        about = MEANINGS[key.partition(".")[0]]
        if len(shared) > 1 and about.joins is None:
            titles = " and ".join(map(table.title, shared))
            raise InputError(f"{table.name}: the columns {titles} are each read as {about.label}. Keep one.")
    layout = Layout(table, columns)
    _require_an_end(layout, target, "")
    if layout.pickup().columns:
        _require_an_end(layout.pickup(), target, "pickup ")
    return layout


def _require_an_end(layout: Layout, target: Target, which: str) -> None:
    table, given = layout.table, set(layout.columns)
    if any(whole in given and given.intersection(halves) for whole, *halves in (WINDOW, SECOND_WINDOW)):
        raise InputError(
            f"{table.name}: read the {which}window from one column, or from a start and an end, but not both."
        )
    if not any(set(way) <= given for way in _POSITIONS[target.kind]):
        needs = {
            "streets": f"columns named {which}lat and {which}lon, one with both coordinates, or {which}address",
            "plane": f"columns named {which}x and {which}y, in km",
            "matrix": f"a column named {which}at, with the matrix's ids",
        }[target.kind]
        titles = ", ".join(table.title(column) for column in range(min(len(table.headers), 20)))
        places = "pickups" if which else "customers"
        raise InputError(f"{table.name} does not say where the {places} are. It needs {needs}. It has: {titles}.")
