"""The two split procedures of Deng et al., which read an order of customers as routes, and a route as sorties.

All kernels of the genetic algorithm are in this file, because numba's cache notices changes to no other.
"""

import math
from typing import NamedTuple

import numpy as np

from engine.kernel import BoolArray, Float64Array, Int64Array, Record, Records, entry, kernel, record_type

NOBODY = -1
CALL = record_type(door=np.int64, home=np.int64, **dict.fromkeys(("demand", "service_min", "opens", "closes"), float))
VEHICLE = record_type(
    **dict.fromkeys(("kind", "start", "end"), np.int64),
    **dict.fromkeys(("capacity", "opens", "closes", "max_route_min", "max_route_km"), float),
    **dict.fromkeys(("fixed_cost", "cost_per_km", "cost_per_min"), float),
)
HELPER = record_type(
    **dict.fromkeys(("capacity", "max_stops", "range_km", "max_sortie_min", "max_wait_min"), float),
    **dict.fromkeys(("max_km_per_day", "max_sorties_per_day", "launch_min", "recover_min"), float),
    **dict.fromkeys(("fixed_cost", "cost_per_km", "cost_per_min", "wait_cost_per_min"), float),
    **dict.fromkeys(("same_stop_return", "from_depot", "waits_at_depot"), np.bool_),
)
# `landed` is by the clock, and `landed_after` in minutes since the route's start had nobody waited for a window.
FLYER = record_type(**dict.fromkeys(("launched", "landed", "landed_after", "busy_min", "km", "sorties"), float))


class Fleet(NamedTuple):
    """Tables by type of vehicle. The last place stands for the end of an open route."""

    calls: Records
    vehicles: Records  # one for each vehicle
    km: Float64Array
    minutes: Float64Array
    serves: BoolArray
    at_depot: BoolArray


class Crew(NamedTuple):
    """A vehicle's helpers of one type."""

    helper: Records  # one record
    flyers: Records  # working space, one for each helper
    km: Float64Array
    minutes: Float64Array
    serves: BoolArray
    service_min: Float64Array


@entry
def split_into_routes(fleet: Fleet, orders: Int64Array, owners: Int64Array, costs: Float64Array) -> None:
    """Fill one vehicle after another, until the next customer passes its capacity or range.

    The paper prices lateness. Here a customer whose window is missed is left to a later vehicle.
    """
    for row in range(len(orders)):
        costs[row], first = 0.0, 0
        for position in range(orders.shape[1]):
            owners[row, position] = NOBODY
        for unit in range(len(fleet.vehicles)):
            cost, first = _fill(fleet, unit, orders[row], owners[row], first)
            costs[row] += cost


@kernel
def _fill(fleet: Fleet, unit: int, order: Int64Array, owners: Int64Array, first: int) -> tuple[float, int]:
    """The route's cost, and the first customer whom it leaves to the next vehicle."""
    van = fleet.vehicles[unit]
    km, minutes = fleet.km[van.kind], fleet.minutes[van.kind]
    here, clock, busy, latest_start, driven, load, cost = van.start, van.opens, 0.0, math.inf, 0.0, 0.0, 0.0
    left = len(order)
    for position in range(first, len(order)):
        call = fleet.calls[order[position]]
        if owners[position] != NOBODY or call.door == NOBODY:
            continue
        leg_min, home_min = minutes[here, call.door], call.service_min + minutes[call.door, van.end]
        begins, latest = max(clock + leg_min, call.opens), min(latest_start, call.closes - busy - leg_min)
        duration = max(busy + leg_min, begins - latest) + home_min
        route_km = driven + km[here, call.door] + km[call.door, van.end]
        in_range = begins + home_min <= van.closes and duration <= van.max_route_min and route_km <= van.max_route_km
        fits = in_range and load + call.demand <= van.capacity and route_km < math.inf
        if fits and begins <= call.closes and fleet.serves[van.kind, order[position]]:
            owners[position], latest_start, load = unit, latest, load + call.demand
            clock, busy = begins + call.service_min, busy + leg_min + call.service_min
            driven, here = driven + km[here, call.door], call.door
            cost = van.fixed_cost + route_km * van.cost_per_km + duration * van.cost_per_min
        else:
            left = min(left, position)
            if not fits and position and owners[position - 1] == unit and unit < len(fleet.vehicles) - 1:
                break
    return cost, left


@entry
def split_into_sorties(
    fleet: Fleet, unit: int, crew: Crew, orders: Int64Array, seeds: Int64Array, riders: Int64Array, costs: Float64Array
) -> None:
    """Grow a cluster from each pair of neighbours in `seeds`, closest first. `riders` gets each customer's helper.

    A cluster leaves at the stop before it and rejoins at the stop after it. It takes customers until the helper's
    capacity or range is spent, and then goes on with the next helper. The part of it that saves most is kept.
    """
    van = fleet.vehicles[unit]
    for row in range(len(orders)):
        order, rider = orders[row], riders[row]
        for position in range(len(order)):
            rider[position] = NOBODY
        for first in seeds[row]:
            if rider[first] == NOBODY and (first == 0 or rider[first - 1] == NOBODY):
                _grow(fleet, van, crew, order, rider, first)
        costs[row] = _price(fleet, van, crew, order, rider)


@kernel
def _grow(fleet: Fleet, van: Record, crew: Crew, order: Int64Array, rider: Int64Array, first: int) -> None:
    flyer, last, kept, best = 0, first, first, 0.0
    while flyer < len(crew.flyers) and last < len(order) and (last + 1 == len(order) or rider[last + 1] == NOBODY):
        rider[last] = flyer
        saving = _saving(fleet, van, crew, order, rider, first, last + 1)
        if saving > -math.inf:
            last += 1
            if saving > best:
                kept, best = last, saving
        else:
            rider[last] = NOBODY
            flyer = flyer + 1 if last > first and rider[last - 1] == flyer else len(crew.flyers)
    for position in range(kept, last):
        rider[position] = NOBODY


@kernel
def _stop(fleet: Fleet, van: Record, order: Int64Array, position: int) -> int:
    return van.start if position < 0 else van.end if position == len(order) else fleet.calls[order[position]].door


@kernel
def _saving(
    fleet: Fleet, van: Record, crew: Crew, order: Int64Array, rider: Int64Array, first: int, after: int
) -> float:
    """What a cluster saves against driving to its customers, windows aside; minus infinity if it is impossible."""
    helper, km, minutes = crew.helper[0], fleet.km[van.kind], fleet.minutes[van.kind]
    origin, goal = _stop(fleet, van, order, first - 1), _stop(fleet, van, order, after)
    if goal == len(km) - 1 or (origin == goal and not helper.same_stop_return):
        return -math.inf
    if not helper.from_depot and (fleet.at_depot[origin] or fleet.at_depot[goal]):
        return -math.inf
    saving, here, longest = -km[origin, goal] * van.cost_per_km, origin, minutes[origin, goal]
    for position in range(first, after + 1):
        there = _stop(fleet, van, order, position)
        service_min = fleet.calls[order[position]].service_min if position < after else 0.0
        saving += km[here, there] * van.cost_per_km + (minutes[here, there] + service_min) * van.cost_per_min
        here = there
    here, flown, busy, load, stops = origin, 0.0, 0.0, 0.0, 0
    for position in range(first, after):
        call = fleet.calls[order[position]]
        flown, busy = flown + crew.km[here, call.home], busy + crew.minutes[here, call.home]
        here, busy, load, stops = call.home, busy + crew.service_min[order[position]], load + call.demand, stops + 1
        if not crew.serves[order[position]] or load > helper.capacity or stops > helper.max_stops:
            return -math.inf
        if position + 1 == after or rider[position + 1] != rider[position]:
            flown, busy = flown + crew.km[here, goal], busy + crew.minutes[here, goal]
            handling = helper.launch_min + helper.recover_min
            span = max(busy, minutes[origin, goal]) + handling
            if flown > helper.range_km or span > helper.max_sortie_min or flown == math.inf:
                return -math.inf
            saving -= flown * helper.cost_per_km + span * helper.cost_per_min + handling * van.cost_per_min
            here, longest, flown, busy, load, stops = origin, max(longest, busy), 0.0, 0.0, 0.0, 0
    return saving - longest * van.cost_per_min


@kernel
def _price(fleet: Fleet, van: Record, crew: Crew, order: Int64Array, rider: Int64Array) -> float:
    """The route's cost, with the driver recovering, then launching, then serving; infinite if it breaks a limit."""
    helper, km, minutes = crew.helper[0], fleet.km[van.kind], fleet.minutes[van.kind]
    for flyer in crew.flyers:
        flyer.km, flyer.sorties = 0.0, 0.0
    clock, busy, latest_start, driven, cost, stop = van.opens, 0.0, math.inf, 0.0, van.fixed_cost, -1
    while stop < len(order):
        after = stop + 1
        while after < len(order) and rider[after] != NOBODY:
            after += 1
        origin, goal, here = _stop(fleet, van, order, stop), _stop(fleet, van, order, after), NOBODY
        for position in range(stop + 1, after):
            flyer, call = crew.flyers[rider[position]], fleet.calls[order[position]]
            if position == stop + 1 or rider[position - 1] != rider[position]:
                flyer.launched, clock, busy = clock, clock + helper.launch_min, busy + helper.launch_min
                flyer.landed, flyer.landed_after, flyer.busy_min, here = clock, busy, helper.launch_min, origin
                flyer.sorties += 1
            _fly(crew, flyer, here, call.home)
            flyer.landed, here = max(flyer.landed, call.opens), call.home
            latest_start = min(latest_start, call.closes - flyer.landed_after)
            if flyer.landed > call.closes:
                return math.inf
            _spend(flyer, crew.service_min[order[position]])
            if position + 1 == after or rider[position + 1] != rider[position]:
                _fly(crew, flyer, here, goal)
        if stop >= 0:
            call = fleet.calls[order[stop]]
            clock, latest_start = max(clock, call.opens), min(latest_start, call.closes - busy)
            if clock > call.closes:
                return math.inf
            clock, busy = clock + call.service_min, busy + call.service_min
        clock, busy, driven = clock + minutes[origin, goal], busy + minutes[origin, goal], driven + km[origin, goal]
        for index in range(rider[after - 1] + 1 if after > stop + 1 else 0):
            flyer = crew.flyers[index]
            clock, busy = max(clock, flyer.landed), max(busy, flyer.landed_after)
            away = (clock if helper.waits_at_depot or after < len(order) else flyer.landed) - flyer.launched
            clock, busy, span = clock + helper.recover_min, busy + helper.recover_min, away + helper.recover_min
            if span > helper.max_sortie_min or away - flyer.busy_min > helper.max_wait_min + 1e-9:
                return math.inf
            cost += span * helper.cost_per_min + (away - flyer.busy_min) * helper.wait_cost_per_min
        stop = after
    for flyer in crew.flyers:
        if flyer.km > helper.max_km_per_day or flyer.sorties > helper.max_sorties_per_day:
            return math.inf
        cost += flyer.km * helper.cost_per_km + (helper.fixed_cost if flyer.sorties else 0.0)
    duration = max(busy, clock - latest_start)
    if clock > van.closes or duration > van.max_route_min or driven > van.max_route_km or driven == math.inf:
        return math.inf
    return cost + driven * van.cost_per_km + duration * van.cost_per_min


@kernel
def _fly(crew: Crew, flyer: Record, origin: int, goal: int) -> None:
    flyer.km += crew.km[origin, goal]
    _spend(flyer, crew.minutes[origin, goal])


@kernel
def _spend(flyer: Record, minutes: float) -> None:
    flyer.landed += minutes
    flyer.landed_after += minutes
    flyer.busy_min += minutes
