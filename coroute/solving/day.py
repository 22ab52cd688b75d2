"""One scenario on its way through the search: the part that is open to it, and the plans that come back."""

import numpy as np

from coroute.checker import Report, check
from coroute.errors import InputError
from coroute.model.plan import Plan, Route, Stop
from coroute.model.scenario import Scenario
from coroute.solving.decoding import decode
from coroute.solving.fleet import may_serve, squads_of
from coroute.solving.obstacles import Obstacle, Obstacles, find_obstacles
from coroute.solving.reasons import why_unserved, why_unused, without_vehicles
from coroute.solving.translation import Translation, translate
from coroute.travel import ground_for
from engine.problem import Problem
from engine.search import vehicles_alone
from engine.state import Routes


class Day:
    """Sets the locked routes aside, and translates the rest. `translation` is None if nothing is left to decide."""

    def __init__(self, scenario: Scenario, start: Plan | None) -> None:
        self.scenario, self.ground = scenario, ground_for(scenario)
        locked = {customer for route in scenario.locks.routes for customer in route.customer_ids}
        self._open = scenario.model_copy(update={"customers": [c for c in scenario.customers if c.id not in locked]})
        self._squads = squads_of(self._open)
        self.translation: Translation | None = None
        self._obstacles: Obstacles | None = None
        self.fixed = self._check_fixed_routes()
        if self._open.customers and self._squads:
            self.translation = translate(self._open, self._squads, self.ground, start)
            self._obstacles = self._mark_hopeless(self.translation.problem)

    def door_to_door(self, problem: Problem) -> Problem | None:
        """The problem with vehicles alone, unless that is the problem itself."""
        if not (problem.rules["meeting"] or problem.rules["helping"]):
            return None
        alone = vehicles_alone(problem)._replace(customers=problem.customers.copy())
        self._mark_hopeless(alone)
        return alone

    def plan(self, routes: Routes) -> Plan:
        """The whole plan for the engine's routes, as the checker times and prices it."""
        report = self._report(routes)
        if not report.ok:
            raise RuntimeError(f"The search made a plan that breaks a rule: {report.violations[0].message}")
        return report.plan

    def _check_fixed_routes(self) -> Plan:
        """The plan before any search: locked routes, and the empty runs that vehicles must make."""
        report = self._report({})
        if not report.ok:
            advice = "Unlock the route" if self.scenario.locks.routes else "Let the vehicle stay at its depot"
            raise InputError(f"{report.violations[0].message} {advice}, or undo the change that led to this.")
        return report.plan

    def _mark_hopeless(self, problem: Problem) -> Obstacles:
        allowed = [may_serve(self._open, squad, helper.id) for squad in self._squads for helper, _ in squad.crew]
        obstacles = find_obstacles(problem, np.array(allowed))
        problem.customers["hopeless"] = obstacles.overall != Obstacle.NONE
        return obstacles

    def _report(self, found: Routes) -> Report:
        routes = list(decode(self.translation, found)) if self.translation else []
        if self.translation and self._obstacles:
            served = {customer for route in routes for customer in route.customer_ids}
            unserved = why_unserved(self.translation, self._obstacles, served)
        else:
            unserved = [without_vehicles(customer) for customer in self._open.customers]
        routes += self.scenario.locks.routes + self._empty_runs(routes)
        order = {vehicle.id: index for index, vehicle in enumerate(self.scenario.vehicles)}
        routes.sort(key=lambda route: (order[route.vehicle], route.unit))
        helpers = self.translation.helpers if self.translation else []
        unused = why_unused(self.scenario, routes, helpers, self._obstacles) if self.scenario.customers else []
        return check(self.scenario, Plan(routes=routes, unserved=unserved, unused_helpers=unused))

    def _empty_runs(self, routes: list[Route]) -> list[Route]:
        running = {(route.vehicle, route.unit) for route in routes}
        stops = {depot.id: Stop(**self.scenario.map.position(depot.spot)) for depot in self.scenario.depots}
        return [
            Route(vehicle=vehicle.id, unit=unit, stops=[stops[end] for end in (vehicle.start, vehicle.end) if end])
            for squad in self._squads
            if (vehicle := squad.vehicle).must_run
            for unit in squad.units
            if (vehicle.id, unit) not in running
        ]
