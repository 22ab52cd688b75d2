"""What stands in the way of serving each customer alone, by each vehicle and each helper.

These are bounds on a direct trip, worked out for all customers at once. They explain what the search left out, and
spare it from making room for customers who cannot be served anyway.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from engine.kernel import Record
from engine.problem import NO_DOOR, Problem


class Obstacle(IntEnum):
    """In the order in which they are met, so the highest one over all ways of serving is the one to report."""

    NOT_ALLOWED = 0
    NO_ACCESS = 1
    TOO_HEAVY = 2
    OUT_OF_RANGE = 3
    WINDOW = 4
    SHIFT = 5
    ROUTE_LIMIT = 6
    NONE = 7


@dataclass(frozen=True)
class Obstacles:
    by_vehicle: NDArray[np.int64]  # [vehicle, customer]
    by_helper: NDArray[np.int64]  # [helper, customer]
    earliest: NDArray[np.float64]  # when anyone could be at each customer

    @property
    def overall(self) -> NDArray[np.int64]:
        return np.concatenate([self.by_vehicle, self.by_helper]).max(axis=0)


def find_obstacles(problem: Problem, helper_allowed: NDArray[np.bool_]) -> Obstacles:
    """`helper_allowed` is by `served_by` and the locks alone, for each helper and customer."""
    by_vehicle, by_helper = [], []
    earliest = np.full(len(problem.customers), np.inf)
    for index, vehicle in enumerate(problem.vehicles):
        by_vehicle.append(_for_vehicle(problem, vehicle, problem.allowed[index], earliest))
        for helper in range(vehicle["first_helper"], vehicle["first_helper"] + vehicle["helpers"]):
            if problem.rules["helping"]:
                by_helper.append(_for_helper(problem, vehicle, helper, helper_allowed[helper], earliest))
    return Obstacles(np.array(by_vehicle), np.array(by_helper, np.int64).reshape(-1, len(earliest)), earliest)


def _for_vehicle(
    problem: Problem, vehicle: Record, allowed: NDArray[np.bool_], earliest: NDArray[np.float64]
) -> NDArray[np.int64]:
    """A column for each place at which the customer could be served; the best one counts."""
    customers = problem.customers[:, None]
    places, usable = customers["nearest"], customers["door"] != NO_DOOR
    if problem.rules["meeting"]:
        places, usable = problem.spots["place"], np.isfinite(problem.spots["walk_cost"])
    km, minutes = problem.roads[vehicle["km_table"]], problem.roads[vehicle["time_table"]]
    there = minutes[vehicle["start"], places] * vehicle["pace"] + vehicle["parking"] * (
        places >= problem.rules["depots"]
    )
    rest = customers["service"] + minutes[places, vehicle["end"]] * vehicle["pace"]
    arrival = vehicle["shift_start"] + there
    round_trip_km = km[vehicle["start"], places] + km[places, vehicle["end"]]
    obstacles = _first_of({
        Obstacle.NOT_ALLOWED: ~allowed[:, None],
        Obstacle.NO_ACCESS: ~usable | np.isinf(round_trip_km),
        Obstacle.TOO_HEAVY: customers["demand"] > vehicle["capacity"],
        Obstacle.WINDOW: arrival > customers["closes"],
        Obstacle.SHIFT: np.maximum(arrival, customers["opens"]) + rest > vehicle["shift_end"],
        Obstacle.ROUTE_LIMIT: (there + rest > vehicle["max_minutes"]) | (round_trip_km > vehicle["max_km"]),
    })  # fmt: skip
    np.minimum(earliest, np.where(obstacles >= Obstacle.WINDOW, arrival, np.inf).min(axis=1), out=earliest)
    return obstacles.max(axis=1)


def _for_helper(
    problem: Problem, vehicle: Record, index: int, allowed: NDArray[np.bool_], earliest: NDArray[np.float64]
) -> NDArray[np.int64]:
    customers, helper, errands = problem.customers, problem.helpers[index], problem.errands[index]
    places = problem.roads.shape[1]
    docks = np.tile(np.arange(places) >= (1 if helper["from_depot"] else problem.rules["depots"]), (len(customers), 1))
    if not problem.rules["stops_anywhere"]:
        # A vehicle stands at a customer's own place only if someone else is served there.
        alone = np.bincount(customers["door"], minlength=places)[customers["door"]] == 1
        alone &= (customers["door"] >= problem.rules["depots"]) & ~problem.rules["meeting"]
        docks[alone, customers["door"][alone]] = False

    def least(table: str, head_start: NDArray[np.float32] | float = 0.0, pace: float = 1.0) -> NDArray[np.float64]:
        return (problem.trips[helper[table], :, :places] * pace + head_start).min(axis=1, where=docks, initial=np.inf)

    km = least("km_to") + least("km_from")
    out, home = least("time_to", pace=helper["pace"]), least("time_from", pace=helper["pace"])
    work = helper["launch"] + out + errands["service"] + home + 2 * helper["overhead"] + helper["recover"]
    with np.errstate(invalid="ignore"):  # no battery, and no way there
        joules = errands["hop_joules"] + helper["hop_joules"]
        joules = joules + 60 * (errands["cruise_watts"] * out + helper["cruise_watts"] * home)
    driving = problem.roads[vehicle["time_table"], vehicle["start"]] * vehicle["pace"]
    arrival = vehicle["shift_start"] + helper["launch"] + helper["overhead"] + least("time_to", driving, helper["pace"])
    too_far = (km > min(helper["max_km"], helper["max_km_per_day"])) | (work > helper["max_minutes"])
    obstacles = _first_of({
        Obstacle.NOT_ALLOWED: ~allowed | (min(helper["max_stops"], helper["max_sorties"]) < 1),
        Obstacle.NO_ACCESS: np.isinf(km),
        Obstacle.TOO_HEAVY: customers["demand"] > min(helper["capacity"], vehicle["capacity"]),
        Obstacle.OUT_OF_RANGE: too_far | (joules > helper["battery_joules"]),
        Obstacle.WINDOW: arrival > customers["closes"],
        Obstacle.SHIFT: np.maximum(arrival, customers["opens"]) + errands["service"] + home > vehicle["shift_end"],
        Obstacle.ROUTE_LIMIT: work > vehicle["max_minutes"],
    })  # fmt: skip
    np.minimum(earliest, np.where(obstacles >= Obstacle.WINDOW, arrival, np.inf), out=earliest)
    return obstacles


def _first_of(tests: dict[Obstacle, NDArray[np.bool_]]) -> NDArray[np.int64]:
    return np.select(list(tests.values()), [int(obstacle) for obstacle in tests], int(Obstacle.NONE))
