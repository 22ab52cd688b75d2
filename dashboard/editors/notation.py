"""How times, lists and named amounts are written in one field, and read back."""

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from coroute.drawing import clock, period
from coroute.errors import InputError
from coroute.formats.tables.values.times import DAY_MIN, read_time, read_window
from coroute.model.fleet import Break
from dashboard.editors.specs import Kind

_NUMBER = r"\d*\.?\d+(?:e[-+]?\d+)?"
_AMOUNT = re.compile(rf"(.*?[^\s:=])[\s:=]+({_NUMBER})")
_BREAK = re.compile(rf"({_NUMBER})\s*min(?:utes|s)?\s*(?:at\b)?(.+)", re.IGNORECASE)


class Notation(NamedTuple):
    write: Callable[[Any], str]
    read: Callable[[str], Any]  # raises an InputError that shows how to write it
    hint: str  # stands in an empty field


def _items(typed: str) -> list[str]:
    return [item.strip() for item in re.split("[,;]", typed) if item.strip()]


def _read_clock(typed: str) -> float | None:
    try:
        return read_time(typed, "hhmm") if typed.strip() else None
    except ValueError as error:
        raise InputError(str(error)) from error


def _read_period(typed: str) -> tuple[float, float] | None:
    try:
        start, end = read_window(typed, "hhmm") if typed.strip() else (None, None)
    except ValueError as error:
        raise InputError(str(error)) from error
    return None if start is None and end is None else (start or 0, DAY_MIN if end is None else end)


def _read_periods(typed: str) -> list[tuple[float, float]]:
    return sorted(filter(None, map(_read_period, _items(typed))))


def _write_amounts(amounts: dict[str, float] | None) -> str:
    return ", ".join(f"{name} {amount:.10g}" for name, amount in (amounts or {}).items())


def _read_amounts(typed: str) -> dict[str, float]:
    amounts = {}
    for item in _items(typed):
        match = _AMOUNT.fullmatch(item)
        if match is None:
            raise InputError(f'"{item}" is not a name and a number. Write it like: weight 1200, volume 2.5')
        if match[1] in amounts:
            raise InputError(f'"{match[1]}" is named twice. Remove one.')
        amounts[match[1]] = float(match[2])
    return amounts


def _write_breaks(breaks: list[Break]) -> str:
    return ", ".join(f"{each.minutes:.10g} min at {period(each.window)}" for each in breaks)


def _read_breaks(typed: str) -> list[dict[str, Any]]:
    breaks = []
    for item in _items(typed):
        match = _BREAK.fullmatch(item)
        window = _read_period(match[2]) if match else None
        if match is None or window is None:
            raise InputError(f'"{item}" is not a break. Say how long and when it may start: 30 min at 11:00-13:00')
        breaks.append((window, float(match[1])))
    return [{"window": window, "minutes": minutes} for window, minutes in sorted(breaks)]


NOTATIONS: dict[Kind, Notation] = {
    "clock": Notation(clock, _read_clock, "Any time"),
    "period": Notation(period, _read_period, "Any time"),
    "periods": Notation(lambda periods: ", ".join(map(period, periods)), _read_periods, "Like 14:00-16:00"),
    "names": Notation(", ".join, lambda typed: list(dict.fromkeys(_items(typed))), "Like tail lift, cold box"),
    "amounts": Notation(_write_amounts, _read_amounts, "Like weight 30, volume 2"),
    "breaks": Notation(_write_breaks, _read_breaks, "Like 30 min at 11:00-13:00"),
}
