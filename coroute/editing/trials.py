"""Compares versions of one route by timing each with the checker, together with the routes that it trades with."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from coroute.checker import check
from coroute.checker.report import Report
from coroute.editing.partners import guest_places, owner_of, reattached, trading_with
from coroute.editing.routes import add_break, tidy, without_break
from coroute.editing.supply import Supply
from coroute.model.fleet import Vehicle
from coroute.model.places import Customer
from coroute.model.plan import Plan, Route
from coroute.model.scenario import Locks, Scenario
from coroute.model.shipments import Shipment

_MOST_VISITS_TIMED = 4000
_MOST_SUPPLIES_TRIED = 8


class Score(NamedTuple):
    """Lower is better."""

    violations: int
    finish: float
    cost: float


class Trials:
    """For versions of `routes[index]` that serve one more order."""

    def __init__(
        self, scenario: Scenario, vehicle: Vehicle, routes: Sequence[Route], index: int, order: Customer | Shipment
    ) -> None:
        self.vehicle, self.route = vehicle, routes[index]
        self._routes, self._index = routes, index
        self._guests = guest_places(routes, self.route)
        needs_supply = isinstance(order, Customer) and not scenario.has_stock(vehicle)
        self._supply = Supply(scenario, order.id) if needs_supply else None
        vehicles = [each.model_copy(update={"must_run": False}) for each in scenario.vehicles]
        self._scenario = scenario.model_copy(update={"vehicles": vehicles, "locks": Locks()})
        visits = sum(len(route.order_ids) for route in self._group(routes))
        self.budget = _MOST_VISITS_TIMED // (visits + 1)  # how many versions can be timed while the planner waits

    def score(self, route: Route) -> Score:
        return self._score(self._group(next(self._placed(route))))

    def finished(self, route: Route) -> list[Route]:
        """All the routes, this one tidied and with each break where it fits if the edit has made one due or late."""
        route = self._tidy(route)
        for index in range(len(self.vehicle.breaks)):
            violations = self._check(self._group(next(self._placed(route)))).violations
            if not any(each.rule in ("break_missed", "break_window") for each in violations):
                break
            restless = without_break(route, index)
            route = min(
                [route, *(add_break(restless, stop, index) for stop in range(len(route.stops)))], key=self.score
            )
        options = list(islice(self._placed(route), _MOST_SUPPLIES_TRIED))
        return options[0] if len(options) == 1 else min(options, key=self._score)

    def _tidy(self, route: Route) -> Route:
        return tidy(self._scenario, self.vehicle, route, self._guests)

    def _placed(self, route: Route) -> Iterator[list[Route]]:
        """All the routes with this version among them, in each way that its parcel can be brought, if it must be."""
        before = self._routes
        routes = reattached(before, [*before[: self._index], self._tidy(route), *before[self._index + 1 :]])
        supplied = self._supply.options(routes, self._index) if self._supply else iter(())
        yield next(supplied, routes)
        yield from supplied

    def _group(self, routes: Sequence[Route]) -> list[Route]:
        owners = trading_with(routes, [owner_of(self.route)])
        return [route for route in routes if owner_of(route) in owners]

    def _score(self, routes: list[Route]) -> Score:
        report = self._check(routes)
        finish = report.kpis.finish if self._scenario.objective == "finish_time" else 0.0
        return Score(len(report.violations), round(finish, 6), round(report.kpis.total_cost, 6))

    def _check(self, routes: list[Route]) -> Report:
        scenario, ids = self._scenario, {order_id for route in routes for order_id in route.customer_ids}
        orders = {
            "customers": [each for each in scenario.customers if each.id in ids],
            "shipments": [each for each in scenario.shipments if each.id in ids],
        }
        return check(scenario.model_copy(update=orders), Plan(routes=routes))
