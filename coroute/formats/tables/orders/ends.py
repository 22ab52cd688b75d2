"""Where and when a row's visit takes place: a customer's door, or one end of a shipment."""

from collections.abc import Callable
from typing import Any

from coroute.formats.tables.columns.meanings import END_AMOUNTS
from coroute.formats.tables.files.cells import Row
from coroute.formats.tables.findings import CellError, Notes
from coroute.formats.tables.layout import Layout
from coroute.formats.tables.target import Target
from coroute.formats.tables.values.amounts import Amounts
from coroute.formats.tables.values.positions import street_position
from coroute.formats.tables.values.times import BareStyle
from coroute.formats.tables.values.windows import Windows


class EndReader:
    def __init__(self, layout: Layout, notes: Notes, target: Target, amounts: Amounts, style: BareStyle) -> None:
        self.layout, self.notes, self.target = layout, notes, target
        self.amounts = amounts.of(layout)
        self.windows = Windows(layout, notes, style)

    def readers(self) -> list[Callable[[Row], dict[str, Any]]]:
        return [self._position, self.windows.windows, *self.amounts.readers(END_AMOUNTS)]

    def _position(self, row: Row) -> dict[str, Any]:
        if self.target.kind == "streets":
            return street_position(self.layout, row, self.target, self.notes)
        if self.target.kind == "plane":
            return {axis: self.amounts.coordinate(row, axis) for axis in ("x", "y")}
        at = self.layout.cell(row, "at").text
        if at not in self.target.matrix_ids:
            raise CellError(f'"{at}" is not one of the places in the matrix. Use one of its ids.', "at")
        return {"at": at}
