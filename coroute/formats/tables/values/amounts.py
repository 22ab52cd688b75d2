"""A row's loads, durations, distances and costs, in the model's units."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from copy import copy
from functools import partial
from typing import Any, Self

from coroute.formats.tables.columns.meanings import END_AMOUNTS, NAMED_LOADS, PICKUP, UNITS
from coroute.formats.tables.columns.names import words
from coroute.formats.tables.files.cells import Cell, Row
from coroute.formats.tables.findings import CellError, Notes
from coroute.formats.tables.layout import Layout
from coroute.formats.tables.values.quantities import Quantity, decimal_mark, plain, read_number
from coroute.formats.tables.values.times import read_duration

ORDER_AMOUNTS = (
    "demand",
    *NAMED_LOADS,
    "returns",
    "max_walk_m",
    "walk_cost_per_km",
    "prize",
    "carrier_price",
    "max_ride_min",
)
_DURATIONS = ("service_min", "max_late_min", "max_ride_min")
_MODEL_UNIT = {**dict.fromkeys(_DURATIONS, "minutes"), "max_walk_m": "metres"}
_WHEN_BLANK = {"demand": "no load is given, so it is 1.", "service_min": "no service time is given, so it is 0."}
_LARGEST = 1e9


def is_blank(text: str) -> bool:
    return plain(text) in {"", "-", "--", "n/a", "na", "none", "null"}


class Amounts:
    """Reads numbers by what the whole table shows of its decimal mark and units."""

    def __init__(self, layout: Layout, notes: Notes) -> None:
        self.layout, self.notes = layout, notes
        amounts = self._present((*ORDER_AMOUNTS, *END_AMOUNTS, *(PICKUP + each for each in END_AMOUNTS)))
        axes = [prefix + axis for prefix in ("", PICKUP) for axis in ("lat", "lon", "x", "y")]
        anywhere = decimal_mark(layout.cells(*amounts)) or decimal_mark(layout.cells(*axes))
        self.marks = {
            layout.columns[each][0]: decimal_mark(layout.cells(each)) or anywhere
            for each in (*amounts, *self._present(axes))
        }
        units: dict[str, Counter[str]] = {}
        for meaning in self._present(("demand", "returns", *NAMED_LOADS)):
            typed = (_singular(unit) for cell in layout.cells(meaning) if (unit := self._typed_unit(cell)))
            units.setdefault(meaning.partition(".")[2], Counter()).update(typed)
        self.load_units = {name: typed.most_common(1)[0][0] for name, typed in units.items() if typed}

    def of(self, layout: Layout) -> Self:
        """The same reader for a part of the table's columns."""
        part = copy(self)
        part.layout = layout
        return part

    def readers(self, meanings: Iterable[str]) -> list[Callable[[Row], dict[str, Any]]]:
        return [partial(self._amount, meaning) for meaning in self._present(meanings)]

    def _present(self, meanings: Iterable[str]) -> list[str]:
        return [key for meaning in meanings for key in self.layout.columns if key.partition(".")[0] == meaning]

    def _mark(self, meaning: str) -> str | None:
        return self.marks[self.layout.columns[meaning][0]]

    def coordinate(self, row: Row, axis: str) -> float:
        if not self.layout.cell(row, axis).text:
            raise CellError(f"{axis} is missing. Fill it in.", axis)
        value, unit, _ = self._number(row, axis, self._mark(axis) or ".")
        if unit not in {"", "km"}:
            raise CellError(f"{axis} is in {unit}. Give it in km.", axis)
        return value

    def _amount(self, meaning: str, row: Row) -> dict[str, Any]:
        text = self.layout.cell(row, meaning).text
        if meaning in {"max_walk_m", "max_late_min", "max_ride_min"} and plain(text) in {
            "no limit",
            "unlimited",
            "any",
        }:
            return {meaning: None}
        if is_blank(text):
            if meaning in _WHEN_BLANK:
                self.notes.add(row.number, _WHEN_BLANK[meaning])
            return {}
        try:
            if meaning in _DURATIONS and (minutes := read_duration(text)) is not None:
                return {meaning: minutes}
        except ValueError as error:
            raise CellError(str(error), meaning) from None
        value, unit, _ = self._number(row, meaning, self._mark(meaning))
        if value < 0:
            raise CellError(f'"{text}" is negative. Give 0 or more.', meaning)
        kind, _, name = meaning.partition(".")
        if kind in {"demand", "returns", *NAMED_LOADS} and unit and _singular(unit) != self.load_units[name]:
            raise CellError(f'"{text}" is not in {self.load_units[name]}, like the other loads. Use one unit.', meaning)
        if meaning == "prize":
            self.notes.add(
                row.number, f"column {self.layout.title(meaning)} makes the order optional: it is served if that pays."
            )
        return {meaning: value * self._factor(row, meaning, unit)}

    def _number(self, row: Row, meaning: str, mark: str | None) -> Quantity:
        cell = self.layout.cell(row, meaning)
        try:
            quantity = read_number(cell, mark)
        except ValueError as error:
            raise CellError(str(error), meaning) from None
        if abs(quantity.value) > _LARGEST:
            raise CellError(f'"{cell.text}" is too large. Check that it is in the right column.', meaning)
        if quantity.grouped:
            between = "comma" if mark == "." else "point"
            self.notes.add(row.number, f"in column {self.layout.title(meaning)}, the {between} separates thousands.")
        return quantity

    def _factor(self, row: Row, meaning: str, typed_unit: str) -> float:
        title = self.layout.title(meaning)
        if meaning == "late_cost_per_hour" and {"min", "minute"}.intersection(words(title)):
            self.notes.add(row.number, f"column {title} is converted from a minute's cost to an hour's.")
            return 60.0
        if meaning not in UNITS:
            if re.fullmatch("[k%]", typed_unit):
                raise CellError(
                    f'"{self.layout.cell(row, meaning).text}" is not a plain number. Write it out.', meaning
                )
            return 1.0
        header = self.layout.table.headers[self.layout.columns[meaning][0]]
        known = {**UNITS["service_min"], **UNITS["max_walk_m"]}
        unit = typed_unit or next((word for word in reversed(words(header)) if word in known), "")
        if unit and unit not in UNITS[meaning]:
            raise CellError(f'"{unit}" is not a unit for this column. Give it in {_MODEL_UNIT[meaning]}.', meaning)
        factor = UNITS[meaning].get(unit, 1.0)
        if factor != 1:
            self.notes.add(row.number, f"column {title} is converted from {unit} to {_MODEL_UNIT[meaning]}.")
        return factor

    @staticmethod
    def _typed_unit(cell: Cell) -> str:
        try:
            return read_number(cell, ".").unit
        except ValueError:
            return ""


def _singular(unit: str) -> str:
    return re.sub(r"(?<=x)es$|s$", "", unit)
