"""The local update of Nishi et al. (their Algorithm 2): slide a window along a route, and plan its customers anew.

They solve each window as an integer program. A shortest path through the subsets of its customers has the same optimum.
"""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engine.exact.day import Day, Floats, Vehicle

_GAIN = 1e-7  # the least share of a cost that counts as a saving

Places = NDArray[np.intp]


class Meeting(NamedTuple):
    call: int
    place: int


class _Layer(NamedTuple):
    """The cheapest ways to have met some of a window's customers, by the place of the last meeting."""

    places: Places
    costs: Floats
    came_from: list[tuple[int, int]]  # the customer met last, and an index into the layer without them


def update(day: Day, kind: int, meetings: list[Meeting], window: int) -> Iterator[list[Meeting]]:
    """The route after each window, until a whole pass changes nothing."""
    vehicle, size = day.vehicles[kind], min(window, len(meetings))
    cost, changed = _price(day, vehicle, meetings), bool(meetings)
    while changed:
        changed = False
        for first in range(len(meetings) - size + 1):
            before, inside, after = meetings[:first], meetings[first : first + size], meetings[first + size :]
            origin, goal = before[-1].place if before else vehicle.start, after[0].place if after else vehicle.end
            if better := _best_window(day, vehicle, origin, inside, goal):
                # The paper has no windows and no shifts. An update that breaks one, or waits too long, is dropped.
                trial = _price(day, vehicle, [*before, *better, *after])
                if trial < cost:
                    meetings, cost, changed = [*before, *better, *after], trial, True
            yield meetings


def _legs(vehicle: Vehicle, origins: Places | int, goals: Places | int | None) -> Floats:
    if goals is None:
        return np.zeros(np.shape(origins))
    km, minutes = (table[origins, goals].astype(np.float64) for table in (vehicle.km, vehicle.minutes))
    with np.errstate(invalid="ignore"):
        return np.where(np.isfinite(km), km * vehicle.cost_per_km + minutes * vehicle.cost_per_min, np.inf)


def _best_window(day: Day, vehicle: Vehicle, origin: int, inside: list[Meeting], goal: int | None) -> list[Meeting]:
    """The best order and meeting points between two places; nothing if they are no better than the present ones."""
    calls, stops = (np.array(column) for column in zip(*inside, strict=True))
    present = _legs(vehicle, np.array([origin, *stops[:-1]]), stops).sum() + _legs(vehicle, stops[-1], goal)
    present += day.walk_cost[calls, stops].sum(dtype=np.float64)
    # Node reduction: a place is of no use if the way through it alone costs more than the window does now.
    everywhere = np.arange(len(day.at_depot))
    through = _legs(vehicle, origin, everywhere) + _legs(vehicle, everywhere, goal)
    useful = {call: np.flatnonzero(through + day.walk_cost[call] < present) for call in calls.tolist()}
    if not all(len(places) for places in useful.values()):
        return []
    layers = {frozenset[int](): _Layer(np.array([origin]), np.zeros(1), [])}
    for count in range(1, len(useful) + 1):
        for met in map(frozenset, combinations(useful, count)):
            parts = [_meet(day, vehicle, layers[met - {call}], call, useful[call]) for call in sorted(met)]
            layers[met] = _Layer(
                np.concatenate([part.places for part in parts]),
                np.concatenate([part.costs for part in parts]),
                [step for part in parts for step in part.came_from],
            )
    met = frozenset(useful)
    costs = layers[met].costs + _legs(vehicle, layers[met].places, goal)
    index, backwards = int(costs.argmin()), []
    while met and costs.min() < present * (1 - _GAIN):
        place, (call, index) = int(layers[met].places[index]), layers[met].came_from[index]
        backwards.append(Meeting(call, place))
        met -= {call}
    return backwards[::-1]


def _meet(day: Day, vehicle: Vehicle, layer: _Layer, call: int, places: Places) -> _Layer:
    costs = layer.costs[:, None] + _legs(vehicle, layer.places[:, None], places)
    came_from = [(call, index) for index in costs.argmin(axis=0).tolist()]
    return _Layer(places, costs.min(axis=0) + day.walk_cost[call, places], came_from)


def _price(day: Day, vehicle: Vehicle, meetings: list[Meeting]) -> float:
    """What the route costs beyond its fixed cost, leaving as late as helps; infinite if it breaks a limit."""
    path = [vehicle.start, *(place for _, place in meetings), *([] if vehicle.end is None else [vehicle.end])]
    km, legs_min = vehicle.km[path[:-1], path[1:]].sum(dtype=np.float64), vehicle.minutes[path[:-1], path[1:]].tolist()
    clock, busy, latest_start = vehicle.opens, 0.0, math.inf
    for (index, _), leg_min in zip(meetings, legs_min, strict=False):
        call = day.calls[index]
        clock, latest_start = max(clock + leg_min, call.opens), min(latest_start, call.closes - busy - leg_min)
        if clock > call.closes:
            return math.inf
        clock, busy = clock + call.service_min, busy + leg_min + call.service_min
    home_min = sum(legs_min[len(meetings) :])
    duration = max(busy, clock - latest_start) + home_min
    if km > vehicle.max_route_km or clock + home_min > vehicle.closes or duration > vehicle.max_route_min:
        return math.inf
    walks = sum(float(day.walk_cost[meeting]) for meeting in meetings)
    return float(km * vehicle.cost_per_km + duration * vehicle.cost_per_min + walks)
