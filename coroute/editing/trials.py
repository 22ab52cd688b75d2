"""Compares versions of one route by timing each with the checker."""

from collections.abc import Iterable
from typing import NamedTuple

from coroute.checker import check
from coroute.checker.report import Report
from coroute.editing.routes import add_break, tidy, without_break
from coroute.model.fleet import Vehicle
from coroute.model.plan import Plan, Route
from coroute.model.scenario import Locks, Scenario

_MOST_VISITS_TIMED = 4000


class Score(NamedTuple):
    """Lower is better."""

    violations: int
    finish: float
    cost: float


class Trials:
    """For routes of one vehicle that serve the given orders."""

    def __init__(self, scenario: Scenario, vehicle: Vehicle, order_ids: Iterable[str]) -> None:
        ids = set(order_ids)
        self.vehicle = vehicle
        self.budget = _MOST_VISITS_TIMED // len(ids)  # how many routes can be timed while the planner waits
        update = {
            "customers": [each for each in scenario.customers if each.id in ids],
            "shipments": [each for each in scenario.shipments if each.id in ids],
            "vehicles": [each.model_copy(update={"must_run": False}) for each in scenario.vehicles],
            "locks": Locks(),
        }
        self._scenario = scenario.model_copy(update=update)

    def score(self, route: Route) -> Score:
        report = self._check(route)
        finish = report.kpis.finish if self._scenario.objective == "finish_time" else 0.0
        return Score(len(report.violations), round(finish, 6), round(report.kpis.total_cost, 6))

    def finished(self, route: Route) -> Route:
        """Tidied, and with each break where it fits if the edit has made one due or too late."""
        route = tidy(self._scenario, self.vehicle, route)
        for index in range(len(self.vehicle.breaks)):
            if not any(each.rule in ("break_missed", "break_window") for each in self._check(route).violations):
                break
            restless = without_break(route, index)
            route = min(
                [route, *(add_break(restless, stop, index) for stop in range(len(route.stops)))], key=self.score
            )
        return route

    def _check(self, route: Route) -> Report:
        return check(self._scenario, Plan(routes=[tidy(self._scenario, self.vehicle, route)]))
