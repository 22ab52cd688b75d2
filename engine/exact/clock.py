"""The moments of a day as variables, and which of them follow which."""

import math
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from engine.exact.day import Day, Floats
from engine.exact.program import Program, Sum, loose, total

_INSTANT = 1e-4  # of the horizon: a lag that the solver's tolerances could swallow


class Moment(NamedTuple):
    number: int
    time: Sum
    earliest: float
    latest: float


class Clock:
    def __init__(self, program: Program, day: Day) -> None:
        self._program = program
        self._opens = min((vehicle.opens for vehicle in day.vehicles), default=0.0)
        self._closes = loose(_horizon(day))
        self.span = self._closes - self._opens
        self._count = 0
        self._instants: list[tuple[int, int, Sum]] = []

    def moment(self, name: str, opens: float = 0.0, closes: float = math.inf) -> Moment:
        earliest = min(max(opens, self._opens), loose(closes))
        latest = max(earliest, min(loose(closes), self._closes))
        self._count += 1
        return Moment(self._count, self._program.amount(name, latest, earliest), earliest, latest)

    def follow(self, first: Moment, then: Moment, cases: Iterable[tuple[float, Sum]]) -> None:
        """Each case is a lag in minutes and its condition. At most one of the conditions holds."""
        cases = list(cases)
        free = first.latest - then.earliest
        if any(lag + free > 0 for lag, _ in cases):
            self._program.at_most(first.time + total(when * (lag + free) for lag, when in cases), then.time + free)
        if instant := [when for lag, when in cases if lag <= _INSTANT * self.span]:
            self._instants.append((first.number, then.number, total(instant)))

    def forbid_circles(self) -> None:
        """Times alone allow a circle of steps that take no time. Number the moments that could lie on one."""
        steps = self._instants
        while True:
            inner = {first for first, _, _ in steps} & {then for _, then, _ in steps}
            kept = [step for step in steps if step[0] in inner and step[1] in inner]
            if len(kept) == len(steps):
                break
            steps = kept
        turn = {number: self._program.amount(f"turn_{number}", len(inner) - 1) for number in sorted(inner)}
        for first, then, when in steps:
            self._program.at_most(turn[first] + 1, turn[then] + (1 - when) * len(inner))


def _horizon(day: Day) -> float:
    """No route needs to end later: it has then waited for every window, and taken the longest way to each call."""
    waited = max([0.0, *(call.opens for call in day.calls), *(vehicle.opens for vehicle in day.vehicles)])
    drive = max((_longest(vehicle.minutes) for vehicle in day.vehicles), default=0.0)
    drive *= 1 + int(day.at_depot.sum())  # it may pass every depot on the way
    flight = max(
        (
            2 * _longest(each.minutes) + _longest(each.service_min) + each.launch_min + each.recover_min
            for each in day.helpers
        ),
        default=0.0,
    )
    work = drive + sum(max(drive + call.service_min, flight) for call in day.calls)
    ends = [min(vehicle.closes, waited + min(work, vehicle.max_route_min)) for vehicle in day.vehicles]
    return max([0.0, *ends, *(vehicle.opens for vehicle in day.vehicles)])


def _longest(minutes: Floats) -> float:
    return float(minutes[np.isfinite(minutes)].max(initial=0.0))
