"""A row's windows, the time at which its order is ready, and that by which its returns are due."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

from coroute.formats.tables.columns.meanings import SECOND_WINDOW, WINDOW
from coroute.formats.tables.files.cells import Row
from coroute.formats.tables.findings import CellError, Notes
from coroute.formats.tables.layout import Layout
from coroute.formats.tables.values.amounts import is_blank
from coroute.formats.tables.values.quantities import plain
from coroute.formats.tables.values.times import DATE, DAY_MIN, BareStyle, read_time, read_windows
from coroute.model.fields import format_clock

_Read = TypeVar("_Read")


class Windows:
    def __init__(self, layout: Layout, notes: Notes, style: BareStyle) -> None:
        self.layout, self.notes, self.style = layout, notes, style

    def windows(self, row: Row) -> dict[str, Any]:
        windows = sorted(window for meanings in (WINDOW, SECOND_WINDOW) for window in self._windows(row, meanings))
        return {
            name: value for name, value in (("window", windows and windows[0]), ("more_windows", windows[1:])) if value
        }

    def ready(self, row: Row) -> dict[str, Any]:
        ready = self._read(row, "ready", read_time)
        return {} if ready is None else {"ready": ready}

    def returns_due(self, row: Row) -> dict[str, Any]:
        due = self._read(row, "returns_due", read_time)
        return {} if due is None else {"returns_due": due or DAY_MIN}  # as a deadline, 00:00 is the coming midnight

    def _windows(self, row: Row, meanings: tuple[str, str, str]) -> list[tuple[float, float]]:
        whole, opens, closes = meanings
        given = self._read(row, whole, read_windows) or [
            (self._read(row, opens, read_time), self._read(row, closes, read_time))
        ]
        return [self._closed(row, start, end, meanings) for start, end in given if (start, end) != (None, None)]

    def _read(self, row: Row, meaning: str, read: Callable[[str, BareStyle], _Read]) -> _Read | None:
        text = self.layout.cell(row, meaning).text
        if is_blank(text):
            return None
        if date := DATE.search(plain(text)):
            self.notes.add(row.number, f"the date {date[0].rstrip('t')} is passed over: a scenario is one day.")
            if not DATE.sub("", plain(text)).strip():
                return None
        if re.fullmatch(r"\d+([.,]\d+)?", text):
            style = {"hhmm": "hours and minutes", "minutes": "minutes after midnight"}.get(self.style, "")
            self.notes.add(row.number, f"times that are only a number are read as {style or 'times of day'}.")
        try:
            return read(text, self.style)
        except ValueError as error:
            raise CellError(str(error), meaning) from None

    def _closed(
        self, row: Row, start: float | None, end: float | None, meanings: tuple[str, ...]
    ) -> tuple[float, float]:
        if start is None or end is None:
            self.notes.add(row.number, "the window has one end only, so it is open at the other.")
        start = start or 0
        if end is None or (end == 0 and start > 0):  # as an end, 00:00 is the coming midnight
            end = max(DAY_MIN, start)
        if end < start:
            raise CellError(
                f"the window ends at {format_clock(end)}, before it starts at {format_clock(start)}. "
                "Swap the two, add PM, or write a time after midnight like 25:30.",
                *meanings,
            )
        return start, end
