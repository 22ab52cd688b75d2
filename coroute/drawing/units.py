"""Distances, money and times as a planner reads them."""

from dataclasses import dataclass
from typing import Literal, Self

from coroute.model.fields import format_clock
from coroute.model.scenario import Scenario

_KM_PER_MILE = 1.609344
_METRES_PER_FOOT = 0.3048


@dataclass(frozen=True)
class Units:
    """A scenario's display settings. Every method takes the model's own units: kilometres and metres."""

    distance_unit: Literal["km", "mi"] = "km"
    currency: str = ""

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(scenario.distance_unit, scenario.currency.strip())

    @property
    def walk_unit(self) -> str:
        return "m" if self.distance_unit == "km" else "ft"

    def from_km(self, km: float) -> float:
        return km if self.distance_unit == "km" else km / _KM_PER_MILE

    def from_m(self, metres: float) -> float:
        return metres if self.distance_unit == "km" else metres / _METRES_PER_FOOT

    def distance(self, km: float) -> str:
        """Like "12.3 km" or "0.45 mi"."""
        value = self.from_km(km)
        return f"{value:,.{2 if 0 < value < 1 else 1}f} {self.distance_unit}"

    def walk(self, metres: float) -> str:
        """Like "120 m" or "394 ft"."""
        return f"{self.from_m(metres):,.0f} {self.walk_unit}"

    def money(self, amount: float) -> str:
        """Like "$1,234.50" for a sign, "1,234.50 EUR" for a word, and "1,234.50" with no currency."""
        sign = "−" if round(amount, 2) < 0 else ""
        digits = f"{abs(amount):,.2f}"
        if self.currency[-1:].isalpha():
            return f"{sign}{digits} {self.currency}"
        return f"{sign}{self.currency}{digits}"


def clock(minutes: float | None) -> str:
    """Like "09:05", or "" for no time."""
    return "" if minutes is None else format_clock(minutes)


def period(times: tuple[float, float] | None) -> str:
    """Like "09:00–12:00", or "" for no window."""
    return "" if times is None else f"{clock(times[0])}–{clock(times[1])}"


def duration(minutes: float) -> str:
    """Like "40 s", "45 min" or "2 h 05 min"."""
    if 0 < round(minutes * 60) < 60:
        return f"{minutes * 60:.0f} s"
    hours, rest = divmod(round(minutes), 60)
    return f"{hours} h {rest:02d} min" if hours else f"{rest} min"


def number(value: float) -> str:
    """A load or a count, with at most two decimals and no trailing zeros."""
    return f"{value:,.2f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
