"""What stands in the way of serving each customer alone, by each vehicle and each helper.

These are bounds on a direct trip, worked out for all customers at once. They explain what the search left out, and
spare it from making room for customers who cannot be served anyway.
"""

from dataclasses import dataclass
from enum import IntEnum, auto
from functools import cache, partial

import numpy as np

from coroute.model.fleet import Helper, Vehicle
from coroute.solving.arrays.fleet import is_let, is_skilled, is_stocked
from coroute.solving.arrays.translation import Translation
from engine.kernel import BoolArray, Float64Array, Int64Array, Record
from engine.problem import NO_DOOR, Problem

_ROWS_AT_ONCE = 32  # whole tables at once would take hundreds of megabytes on a large day


class Obstacle(IntEnum):
    """In the order in which they are met, so the highest one over all ways of serving is the one to report."""

    NOT_ALLOWED = 0
    SKILL = auto()
    NO_ACCESS = auto()
    TOO_HEAVY = auto()
    OTHER_LOAD = auto()
    RETURNS = auto()
    OUT_OF_RANGE = auto()
    RIDE = auto()
    WINDOW = auto()
    SHIFT = auto()
    NOT_READY = auto()
    RETURNS_DUE = auto()
    ROUTE_LIMIT = auto()
    NO_STOCK = auto()
    NONE = auto()


@dataclass(frozen=True)
class Obstacles:
    """Both ends of a shipment have the first obstacle that either meets."""

    by_vehicle: Int64Array  # [vehicle, customer]
    by_helper: Int64Array  # [helper, customer]
    earliest: Float64Array  # when anyone could be at each customer

    @property
    def overall(self) -> Int64Array:
        return np.concatenate([self.by_vehicle, self.by_helper]).max(axis=0)


def find_obstacles(translation: Translation, problem: Problem) -> Obstacles:
    """`problem` says which ways of serving are open."""
    scenario, calls = translation.scenario, translation.calls
    by_vehicle, by_helper = [], []
    earliest = np.full(len(calls), np.inf)
    for kind, (squad, vehicle) in enumerate(zip(translation.squads, problem.vehicles, strict=True)):
        servers: list[Vehicle | Helper] = [
            squad.vehicle,
            *(helper for helper, _ in squad.crew if problem.rules["helping"]),
        ]
        for rank, server in enumerate(servers):
            helper, capacities = vehicle["first_helper"] + rank - 1, problem.capacities[kind]
            capacities = np.minimum(capacities, problem.helper_capacities[helper]) if rank else capacities
            known = _first_of({
                Obstacle.NOT_ALLOWED: ~is_let(scenario, calls, squad, server),
                Obstacle.SKILL: ~is_skilled(calls, server),
                **_by_load(problem, capacities),
                Obstacle.NO_STOCK: ~is_stocked(scenario, calls, squad.vehicle),
            })  # fmt: skip
            if rank:
                by_helper.append(_for_helper(problem, vehicle, helper, known, earliest))
            else:
                by_vehicle.append(_for_vehicle(problem, vehicle, known, earliest))
    return Obstacles(np.array(by_vehicle), np.array(by_helper, np.int64).reshape(-1, len(earliest)), earliest)


def may_hand_over(handing: Problem, obstacles: Obstacles) -> BoolArray:
    """For each call, whether several vehicles together might get past what stops each alone."""
    overall = obstacles.overall
    is_shared = (overall == Obstacle.NO_ACCESS) | (overall >= Obstacle.SHIFT)
    relays = handing.relays[handing.relays["lead"][: len(overall)]]
    return (relays["hubs"] > 0) & np.where(handing.calls["partner"] >= 0, is_shared, overall == Obstacle.NO_STOCK)


def _by_load(problem: Problem, capacities: Float64Array) -> dict[Obstacle, BoolArray]:
    too_much = problem.loads["down"] > capacities
    return {
        Obstacle.TOO_HEAVY: too_much[:, 0],
        Obstacle.OTHER_LOAD: too_much.any(axis=1),
        Obstacle.RETURNS: (problem.loads["up"] > capacities).any(axis=1),
    }


def _for_vehicle(problem: Problem, vehicle: Record, known: Int64Array, earliest: Float64Array) -> Int64Array:
    """A column for each place at which the customer could be served; the best one counts."""
    customers, closes = problem.customers[:, None], problem.windows["closes"][:, -1:]
    places, usable = customers["nearest"], customers["door"] != NO_DOOR
    if problem.rules["meeting"]:
        places, usable = problem.spots["place"], np.isfinite(problem.spots["walk_cost"])
    km, minutes = problem.roads[vehicle["km_table"]], problem.roads[vehicle["time_table"]]
    parking = vehicle["parking"] * (places >= problem.rules["depots"])
    there = minutes[vehicle["start"], places] * vehicle["pace"] + parking
    rest = customers["service"] + minutes[places, vehicle["end"]] * vehicle["pace"]
    round_trip_km = km[vehicle["start"], places] + km[places, vehicle["end"]]
    arrival = vehicle["shift_start"] + there

    # A delivery comes after its pickup. For a passenger who walks, nothing is known of the ride.
    pickups = np.flatnonzero(problem.customers["partner"] > np.arange(len(customers)))
    origins, targets = places[pickups, :1], places[pickups + 1, :1]
    is_fixed = (usable[pickups].sum(axis=1, keepdims=True) + usable[pickups + 1].sum(axis=1, keepdims=True)) == 2
    ride = np.zeros((len(customers), 1))
    driven = minutes[origins, targets] * vehicle["pace"] + parking[pickups + 1, :1]
    ride[pickups + 1] = np.where(is_fixed & (origins != targets), driven, 0)
    boarding = np.where(usable, np.maximum(arrival, customers["opens"]), np.inf)[pickups].min(axis=1, keepdims=True)
    arrival[pickups + 1] = np.maximum(
        arrival[pickups + 1], boarding + customers["service"][pickups] + ride[pickups + 1]
    )

    loaded = np.maximum(arrival, customers["ready"] + there * (vehicle["max_reloads"] == 0))
    obstacles = np.minimum(known[:, None], _first_of({
        Obstacle.NO_ACCESS: ~usable | np.isinf(round_trip_km),
        Obstacle.RIDE: ride > customers["max_ride"],
        Obstacle.WINDOW: arrival > closes,
        Obstacle.SHIFT: np.maximum(arrival, customers["opens"]) + rest > vehicle["shift_end"],
        Obstacle.NOT_READY: (loaded > closes) | (loaded + rest > vehicle["shift_end"]),
        Obstacle.RETURNS_DUE: (np.maximum(loaded, customers["opens"]) + rest > customers["returns_due"])
        & (vehicle["max_reloads"] == 0),
        Obstacle.ROUTE_LIMIT: (there + rest > vehicle["max_minutes"]) | (round_trip_km > vehicle["max_km"]),
    }))  # fmt: skip
    np.minimum(earliest, np.where(obstacles >= Obstacle.WINDOW, arrival, np.inf).min(axis=1), out=earliest)
    best = obstacles.max(axis=1)
    best[pickups] = best[pickups + 1] = np.minimum(best[pickups], best[pickups + 1])
    return best


def _for_helper(problem: Problem, vehicle: Record, index: int, known: Int64Array, earliest: Float64Array) -> Int64Array:
    customers, helper, errands = problem.customers, problem.helpers[index], problem.errands[index]
    least = cache(partial(_least_to_dock, problem, helper))  # the four tables are often one
    km = least(helper["km_to"]) + least(helper["km_from"])
    out, home = least(helper["time_to"]) * helper["pace"], least(helper["time_from"]) * helper["pace"]
    work = helper["launch"] + out + errands["service"] + home + 2 * helper["overhead"] + helper["recover"]
    with np.errstate(invalid="ignore"):  # no battery, and no way there
        joules = errands["hop_joules"] + helper["hop_joules"]
        joules = joules + 60 * (errands["cruise_watts"] * out + helper["cruise_watts"] * home)
    driving = problem.roads[vehicle["time_table"], vehicle["start"]] * vehicle["pace"]
    head_start = driving / helper["pace"]
    quickest = _least_to_dock(problem, helper, helper["time_to"], head_start)
    arrival = vehicle["shift_start"] + helper["launch"] + helper["overhead"] + quickest * helper["pace"]
    too_far = (km > min(helper["max_km"], helper["max_km_per_day"])) | (work > helper["max_minutes"])
    back = np.maximum(arrival, customers["opens"]) + errands["service"] + home
    closes, loaded = problem.windows["closes"][:, -1], customers["ready"] + out
    obstacles = np.minimum(known, _first_of({
        Obstacle.NOT_ALLOWED: np.full(len(customers), min(helper["max_stops"], helper["max_sorties"]) < 1),
        Obstacle.NO_ACCESS: np.isinf(km),
        Obstacle.OUT_OF_RANGE: too_far | (joules > helper["battery_joules"]),
        Obstacle.WINDOW: arrival > closes,
        Obstacle.SHIFT: back > vehicle["shift_end"],
        Obstacle.NOT_READY: (loaded > closes) | (loaded + home > vehicle["shift_end"]),
        Obstacle.RETURNS_DUE: back > customers["returns_due"],
        Obstacle.ROUTE_LIMIT: work > vehicle["max_minutes"],
    }))  # fmt: skip
    np.minimum(earliest, np.where(obstacles >= Obstacle.WINDOW, arrival, np.inf), out=earliest)
    return obstacles


def _least_to_dock(
    problem: Problem, helper: Record, table: int, head_start: Float64Array | None = None
) -> Float64Array:
    """For each customer, the least entry of a table of trips over the places where the helper may leave or rejoin."""
    doors, places, depots = problem.customers["door"], problem.roads.shape[1], problem.rules["depots"]
    barred = np.zeros(len(doors), np.bool_)
    if not (problem.rules["stops_anywhere"] or helper["is_passenger"] or problem.rules["meeting"]):
        # A vehicle stands at a customer's own place only if someone else is served there.
        barred = (np.bincount(doors, minlength=places)[doors] == 1) & (doors >= depots)
    least, first_dock = np.empty(len(doors)), 1 if helper["from_depot"] else depots
    for first in range(0, len(doors), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        own = problem.trips[table, rows, :places]
        trips: np.ndarray = own.copy() if head_start is None else own + head_start
        trips[barred[rows], doors[rows][barred[rows]]] = np.inf
        least[rows] = trips[:, first_dock:].min(axis=1, initial=np.inf)
    return least


def _first_of(tests: dict[Obstacle, BoolArray]) -> Int64Array:
    return np.select(list(tests.values()), [int(obstacle) for obstacle in tests], int(Obstacle.NONE))
