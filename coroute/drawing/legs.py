"""A report's travel, along the streets that it takes."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from math import cos, hypot, radians

from coroute.checker.report import Activity, Report
from coroute.model.fleet import DriverWalk, driver_as_helper
from coroute.model.plan import Route
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from coroute.travel.ground import Mover

Point = tuple[float, float]


@dataclass(frozen=True)
class Leg:
    """A travel activity and its way."""

    activity: Activity
    path: list[Point]  # two or more `x`, `y` points: longitude and latitude on streets
    on_streets: bool

    @property
    def times(self) -> list[float]:
        """When each point of the path is passed, at an even speed, in minutes after midnight."""
        east = cos(radians(self.path[0][1])) if self.on_streets else 1.0
        steps = (hypot((b[0] - a[0]) * east, b[1] - a[1]) for a, b in pairwise(self.path))
        covered = list(accumulate(steps, initial=0.0))
        start, end = self.activity.start, self.activity.end
        if covered[-1] == 0:
            return [start] * (len(covered) - 1) + [end]
        return [start + (end - start) * part / covered[-1] for part in covered]


def travel_legs(scenario: Scenario, report: Report) -> list[Leg]:
    """Every travel activity with its path, in the report's order. A matrix has no positions, and so no legs."""
    if scenario.map.kind == "matrix":
        return []
    ground = ground_for(scenario)
    legs = []
    for activity in report.activities:
        if activity.action == "travel":
            origin, destination = activity.origin, activity.destination
            path = ground.path(_mover(scenario, report.plan.routes[activity.route], activity), origin, destination)
            if len(path) < 2:
                path = [(origin.x, origin.y), (destination.x, destination.y)]
            legs.append(Leg(activity, path, on_streets=scenario.map.kind == "streets"))
    return legs


def _mover(scenario: Scenario, route: Route, activity: Activity) -> Mover:
    if activity.mode == "meet":
        return "customer"
    vehicle = next(vehicle for vehicle in scenario.vehicles if vehicle.id == route.vehicle)
    if activity.mode == "door" or activity.sortie is None:
        return vehicle
    if activity.mode == "driver":
        return driver_as_helper(vehicle.driver_walk or DriverWalk())
    return next(helper for helper in scenario.helpers if helper.id == route.sorties[activity.sortie].helper)
