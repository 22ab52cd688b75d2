"""Customers from a table's rows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from coroute.formats.tables.files.cells import Row, column_letter
from coroute.formats.tables.findings import CellError, Notes, Problem, Reading
from coroute.formats.tables.layout import Layout, lay_out
from coroute.formats.tables.table import Table
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.amounts import Amounts, is_blank
from coroute.formats.tables.values.positions import UnplacedError, street_position
from coroute.formats.tables.values.quantities import plain
from coroute.formats.tables.values.times import DATE, DAY_MIN, bare_style, read_time, read_window
from coroute.model.fields import format_clock
from coroute.model.places import Customer

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt|ukupno|合计|总计)\s*:?")
_WINDOW = ("window", "window_start", "window_end")


def read_customers(table: Table, meanings: Sequence[str | None], target: Target) -> Reading:
    """Read every row. Each becomes a customer, a problem or a note."""
    reader = _Reader(lay_out(table, meanings, target), target)
    for row in table.rows:
        if _TOTAL.fullmatch(plain(row.filled[0])) and not reader.lies_on_the_map(row):
            reader.notes.add(row.number, "a totals row, and so not a customer.")
        elif row.texts == table.headers:
            reader.notes.add(row.number, "the column names again, and so not a customer.")
        else:
            reader.read(row)
    unused = [
        table.title(column)
        for column, meaning in enumerate(meanings)
        if meaning is None and any(row.cell(column).text for row in table.rows)
    ]
    notes = [*table.notes, *reader.notes.sentences()]
    return Reading(reader.customers, reader.problems, notes, unused, list(dict.fromkeys(reader.unplaced)))


class _Reader:
    def __init__(self, layout: Layout, target: Target) -> None:
        self.layout, self.target = layout, target
        self.customers: dict[int, Customer] = {}
        self.problems: list[Problem] = []
        self.unplaced: list[str] = []
        self.notes = Notes()
        self.amounts = Amounts(layout, self.notes)
        self.style = bare_style(cell.text for cell in layout.cells(*_WINDOW))
        self.first_row_of: dict[str, int] = {}
        self.usual_width = Counter(len(row.cells) for row in layout.table.rows).most_common(1)[0][0]
        used = target.taken_ids | {cell.text for cell in layout.cells("id")}
        self.spare_ids = (f"c{number}" for number in count(1) if f"c{number}" not in used)

    def lies_on_the_map(self, row: Row) -> bool:
        """Tells a customer called Total from a row of sums."""
        if self.target.kind != "streets":
            return bool(self.layout.cell(row, "name").text and self.layout.cell(row, "id").text)
        try:
            street_position(self.layout, row, self.target, Notes())
        except CellError as error:
            return isinstance(error, UnplacedError) and self.layout.cell(row, "address").text != row.filled[0]
        return True

    def read(self, row: Row) -> None:
        fields: dict[str, Any] = {name: self.layout.cell(row, name).text for name in ("name", "address", "note")}
        before = len(self.problems)
        parts: list[Callable[[Row], dict[str, Any]]] = [self._id, self._position, self._window, self._served_by]
        for part in [*parts, *self.amounts.readers()] if self._fits(row) else []:
            try:
                fields |= part(row)
            except CellError as error:
                self.problems.append(Problem(row.number, self.layout.title(*error.meanings), str(error)))
                if isinstance(error, UnplacedError):
                    self.unplaced.append(fields["address"])
        if len(self.problems) == before:
            self.customers[row.number] = Customer(**{name: value for name, value in fields.items() if value != ""})

    def _fits(self, row: Row) -> bool:
        """A row with more cells than the table has slipped sideways, so none of its cells can be trusted."""
        width = len(self.layout.table.headers)
        if any(row.texts[width:]):
            message = (
                f"it has {len(row.cells)} cells, and the table has {width} columns. "
                "Name every column, and put quotation marks around any text or number that holds the separator."
            )
            self.problems.append(Problem(row.number, column_letter(width), message))
            return False
        if len(row.cells) < min(width, self.usual_width):
            self.notes.add(row.number, "fewer cells than the other rows. The last columns are read as empty.")
        elif len(row.cells) > max(width, self.usual_width):
            self.notes.add(row.number, "more separators than the other rows. Check that no cell has slipped sideways.")
        return True

    def _id(self, row: Row) -> dict[str, Any]:
        customer_id = self.layout.cell(row, "id").text
        if not customer_id:
            self.notes.add(row.number, "no id is given, so one is made up, like c1.")
            return {"id": next(self.spare_ids)}
        if customer_id in self.target.taken_ids:
            raise CellError(f'the scenario already has a customer "{customer_id}". Use another id.', "id")
        first = self.first_row_of.setdefault(customer_id, row.number)
        if first != row.number:
            raise CellError(f'the id "{customer_id}" is repeated from row {first}. Give each order its own.', "id")
        return {"id": customer_id}

    def _position(self, row: Row) -> dict[str, Any]:
        if self.target.kind == "streets":
            return street_position(self.layout, row, self.target, self.notes)
        if self.target.kind == "plane":
            return {axis: self.amounts.coordinate(row, axis) for axis in ("x", "y")}
        at = self.layout.cell(row, "at").text
        if at not in self.target.matrix_ids:
            raise CellError(f'"{at}" is not one of the places in the matrix. Use one of its ids.', "at")
        return {"at": at}

    def _window(self, row: Row) -> dict[str, Any]:
        ends: list[float | None] = [None, None]
        for meaning in _WINDOW:
            text = self.layout.cell(row, meaning).text
            if is_blank(text):
                continue
            if date := DATE.search(plain(text)):
                self.notes.add(row.number, f"the date {date[0].rstrip('t')} is passed over: a scenario is one day.")
            if date and not DATE.sub("", plain(text)).strip():
                continue
            if re.fullmatch(r"\d+([.,]\d+)?", text):
                style = {"hhmm": "hours and minutes", "minutes": "minutes after midnight"}.get(self.style, "")
                self.notes.add(row.number, f"times that are only a number are read as {style or 'times of day'}.")
            try:
                if meaning == "window":
                    ends = list(read_window(text, self.style))
                else:
                    ends[meaning == "window_end"] = read_time(text, self.style)
            except ValueError as error:
                raise CellError(str(error), meaning) from None
        start, end = ends
        if start is None and end is None:
            return {}
        if start is None or end is None:
            self.notes.add(row.number, "the window has one end only, so it is open at the other.")
        start = start or 0
        if end is None or (end == 0 and start > 0):  # as an end, 00:00 is the coming midnight
            end = max(DAY_MIN, start)
        if end < start:
            raise CellError(
                f"the window ends at {format_clock(end)}, before it starts at {format_clock(start)}. "
                "Swap the two, add PM, or write a time after midnight like 25:30.",
                *_WINDOW,
            )
        return {"window": (start, end)}

    def _served_by(self, row: Row) -> dict[str, Any]:
        text = self.layout.cell(row, "served_by").text
        known = {server.casefold(): server for server in self.target.servers}
        if is_blank(text) or (text.casefold() in {"all", "any"} and text.casefold() not in known):
            return {}
        names = [text] if text.casefold() in known else [name for name in re.split(r"\s*[,;|/]\s*", text) if name]
        for name in names:
            if name.casefold() not in known:
                choices = ", ".join(sorted(self.target.servers))
                raise CellError(f'the fleet has no "{name}". Use any of: {choices}.', "served_by")
        return {"served_by": [known[name.casefold()] for name in names]}
