"""Customers and shipments from a table's rows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import count
from typing import Any

from coroute import limits
from coroute.formats.tables.columns.meanings import PICKUP, POSITION, SECOND_WINDOW, WINDOW
from coroute.formats.tables.files.cells import Row, column_letter
from coroute.formats.tables.findings import CellError, Notes, Problem, Reading
from coroute.formats.tables.layout import Layout, lay_out
from coroute.formats.tables.orders.ends import EndReader
from coroute.formats.tables.table import Table
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.amounts import ORDER_AMOUNTS, Amounts, is_blank
from coroute.formats.tables.values.choices import Choices
from coroute.formats.tables.values.positions import UnplacedError, street_position
from coroute.formats.tables.values.quantities import plain
from coroute.formats.tables.values.times import bare_style
from coroute.formats.validation import InvalidDataError, parse
from coroute.model.places import Customer
from coroute.model.shipments import Shipment

_TOTAL = re.compile(r"((grand|sub) ?)?(totals?|sum|summe|gesamt|ukupno|合计|总计)\s*:?")
_TIMES = ("ready", "returns_due", *(prefix + each for prefix in ("", PICKUP) for each in (*WINDOW, *SECOND_WINDOW)))
_MEANINGS_OF_FIELD = {"more_windows": (*WINDOW, *SECOND_WINDOW)}

_Fields = dict[str, Any]


def read_orders(table: Table, meanings: Sequence[str | None], target: Target) -> Reading:
    """Read every row. Each becomes a shipment if it has a pickup, or a customer, a problem or a note."""
    reader = _Reader(lay_out(table, meanings, target), target)
    for row in table.rows:
        if _TOTAL.fullmatch(plain(row.filled[0])) and not reader.lies_on_the_map(row):
            reader.notes.add(row.number, "a totals row, and so not a customer.")
        elif row.texts == table.headers:
            reader.notes.add(row.number, "the column names again, and so not a customer.")
        else:
            reader.read(row)
    limits.ORDERS.require(len(reader.orders) + len(target.taken_ids), table.name)
    unused = [
        table.title(column)
        for column, meaning in enumerate(meanings)
        if meaning is None and any(row.cell(column).text for row in table.rows)
    ]
    notes = [*table.notes, *reader.notes.sentences()]
    return Reading(reader.orders, reader.problems, notes, unused, list(dict.fromkeys(reader.unplaced)))


class _Reader:
    def __init__(self, layout: Layout, target: Target) -> None:
        self.layout, self.target = layout, target
        self.orders: dict[int, Customer | Shipment] = {}
        self.problems: list[Problem] = []
        self.unplaced: list[str] = []
        self.notes = Notes()
        self.amounts = Amounts(layout, self.notes)
        self.choices = Choices(layout, self.notes, target)
        style = bare_style(cell.text for cell in layout.cells(*_TIMES))
        self.delivery, self.pickup = (
            EndReader(each, self.notes, target, self.amounts, style) for each in (layout, layout.pickup())
        )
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
        if not self._fits(row):
            return
        before = len(self.problems)
        shipment = any(not is_blank(self.pickup.layout.cell(row, meaning).text) for meaning in POSITION)
        fields = self._texts(self.layout, row, name="name", note="note") | self._gather(self.layout, row, [self._id])
        door = self._end(self.delivery, row)
        parts = [
            *self.amounts.readers(ORDER_AMOUNTS),
            *self.choices.readers(shipment=shipment),
            self.delivery.windows.ready,
            self.delivery.windows.returns_due,
        ]
        fields |= self._gather(self.layout, row, parts)
        door |= self._texts(self.layout, row, name="delivery_name")
        if shipment:
            pickup = self._end(self.pickup, row) | self._texts(self.pickup.layout, row, name="name")
            fields = self._only_for(Shipment, row, fields) | {"pickup": pickup, "delivery": door}
        else:
            self._note_missing_pickup(row)
            name = " · ".join(dict.fromkeys(each["name"] for each in (fields, door) if "name" in each))
            fields = self._only_for(Customer, row, fields) | door | ({"name": name} if name else {})
        if len(self.problems) == before:
            self._take(Shipment if shipment else Customer, row, fields)

    @staticmethod
    def _texts(layout: Layout, row: Row, **meanings: str) -> _Fields:
        return {field: text for field, meaning in meanings.items() if (text := layout.cell(row, meaning).text)}

    def _end(self, end: EndReader, row: Row) -> _Fields:
        return self._texts(end.layout, row, address="address") | self._gather(end.layout, row, end.readers())

    def _gather(self, layout: Layout, row: Row, parts: list[Callable[[Row], _Fields]]) -> _Fields:
        """What each part reads. One that fails is a problem, and does not keep the others from finding theirs."""
        fields: _Fields = {}
        for part in parts:
            try:
                for key, value in part(row).items():
                    field, _, load = key.partition(".")
                    fields[field] = {**fields.get(field, {}), load: value} if load else value
            except CellError as error:
                self.problems.append(Problem(row.number, layout.title(*error.meanings), str(error)))
                if isinstance(error, UnplacedError):
                    self.unplaced.append(layout.cell(row, "address").text)
        return fields

    def _note_missing_pickup(self, row: Row) -> None:
        layout = self.pickup.layout
        if given := [meaning for meaning in layout.columns if not is_blank(layout.cell(row, meaning).text)]:
            message = "the pickup has no position. Give it one, or empty its cells to deliver from the depot."
            self.problems.append(Problem(row.number, layout.title(*given), message))
        elif layout.columns:
            self.notes.add(row.number, "no pickup is given, so it is delivered from the depot.")

    def _only_for(self, kind: type[Customer | Shipment], row: Row, fields: _Fields) -> _Fields:
        """Leave out what this kind of order does not have. Unless it is nothing, that is a problem."""
        for field, value in fields.items():
            if field not in kind.model_fields and (any(value.values()) if isinstance(value, dict) else value):
                owner = (
                    "an order from the depot, and this row has a"
                    if kind is Shipment
                    else "a shipment, and this row has no"
                )
                title = self.layout.title(*(key for key in self.layout.columns if key.partition(".")[0] == field))
                self.problems.append(Problem(row.number, title, f"this is only for {owner} pickup. Empty the cell."))
        return {field: value for field, value in fields.items() if field in kind.model_fields}

    def _take(self, kind: type[Customer | Shipment], row: Row, fields: _Fields) -> None:
        try:
            self.orders[row.number] = parse(Shipment, fields) if kind is Shipment else parse(Customer, fields)
        except InvalidDataError as error:
            for location, message in ((each.location, each.message) for each in error.problems):
                layout = self.pickup.layout if location[0] == "pickup" else self.layout
                title = layout.title(*_MEANINGS_OF_FIELD.get(str(location[-1]), [str(location[-1])]))
                words = re.sub(r"`(\w+)`", lambda name: name[1].replace("_", " "), message)
                self.problems.append(Problem(row.number, title, words[0].lower() + words[1:]))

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
            raise CellError(f'the scenario already has an order "{customer_id}". Use another id.', "id")
        first = self.first_row_of.setdefault(customer_id, row.number)
        if first != row.number:
            raise CellError(f'the id "{customer_id}" is repeated from row {first}. Give each order its own.', "id")
        return {"id": customer_id}
