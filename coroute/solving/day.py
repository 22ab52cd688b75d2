"""One scenario on its way through the search: the part that is open to it, and the plans that come back."""

from coroute.checker import Report, check
from coroute.errors import InputError
from coroute.model.fleet import Vehicle
from coroute.model.plan import Pause, Plan, Route, Stop
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import calls_of
from coroute.solving.arrays.fleet import squads_of
from coroute.solving.arrays.legs import with_hand_overs
from coroute.solving.arrays.periods import with_traffic
from coroute.solving.arrays.translation import Translation, translate
from coroute.solving.decoding import decode
from coroute.solving.explaining.obstacles import Obstacle, Obstacles, find_obstacles, may_hand_over
from coroute.solving.explaining.reasons import Unserved, without_vehicles
from coroute.solving.explaining.unused import why_unused
from coroute.travel import ground_for
from coroute.travel.periods import arrival
from engine.problem import Problem
from engine.running.search import vehicles_alone
from engine.state import Routes, is_served


class Day:
    """Sets the locked routes aside, and translates the rest. `translation` is None if nothing is left to decide."""

    def __init__(self, scenario: Scenario, start: Plan | None) -> None:
        self.scenario, self.ground = scenario, ground_for(scenario)
        self._calls = calls_of(scenario)
        self._squads = squads_of(scenario, len(self._calls))
        self.translation: Translation | None = None
        self._obstacles: Obstacles | None = None
        self.fixed = self._check_fixed_routes()
        if self._calls and self._squads:
            self.translation = translate(scenario, self._calls, self._squads, self.ground, start)
            self.translation = with_traffic(self.translation, self.ground)
            self.translation.problem.rules["finish_floor"] = self.fixed.kpis.finish
            self._obstacles = _mark_hopeless(self.translation, self.translation.problem)
            self.translation = with_hand_overs(self.translation)
            if (handing := self.translation.handing) is not None:
                handing.calls["hopeless"] &= ~may_hand_over(handing, self._obstacles)

    def door_to_door(self, translation: Translation) -> Problem | None:
        """The problem with vehicles alone, unless that is the problem itself."""
        problem = translation.problem
        if not (problem.rules["meeting"] or problem.rules["helping"]):
            return None
        alone = vehicles_alone(problem)._replace(customers=problem.customers.copy())
        _mark_hopeless(translation, alone)
        return alone

    def plan(self, routes: Routes) -> Plan:
        """The whole plan for the engine's routes, as the checker times and prices it."""
        report = self._report(routes)
        if not report.ok:
            raise RuntimeError(f"The search made a plan that breaks a rule: {report.violations[0].message}")
        return report.plan

    def left_out(self, routes: Routes) -> tuple[int, float]:
        """How many orders the engine's routes leave unserved, and what the carrier asks for its share."""
        absent = (~is_served(self.translation.widest, routes)).nonzero()[0].tolist() if self.translation else []
        missing = [self._calls[index] for index in absent if self._calls[index].action != "deliver"]
        carrier = sum(call.share * (call.order.carrier_price or 0) for call in missing if call.order.falls_to_carrier)
        return len({call.order.id for call in missing if not call.order.falls_to_carrier}), carrier

    def _check_fixed_routes(self) -> Plan:
        """The plan before any search: locked routes, and the empty runs that vehicles must make."""
        report = self._report({})
        if not report.ok:
            advice = "Unlock the route" if self.scenario.locks.routes else "Let the vehicle stay at its depot"
            raise InputError(f"{report.violations[0].message} {advice}, or undo the change that led to this.")
        return report.plan

    def _report(self, found: Routes) -> Report:
        routes = list(decode(self.translation, found)) if self.translation else []
        if self.translation and self._obstacles:
            unserved = list(Unserved(self.translation, self._obstacles, found).explanations())
        else:
            orders = {call.order.id: call.order for call in self._calls if not call.order.falls_to_carrier}
            unserved = [without_vehicles(order) for order in orders.values()]
        routes += self.scenario.locks.routes + self._empty_runs(routes)
        order = {vehicle.id: index for index, vehicle in enumerate(self.scenario.vehicles)}
        routes.sort(key=lambda route: (order[route.vehicle], route.unit))
        unused = why_unused(self.scenario, routes, self.translation, self._obstacles) if self.scenario.orders else []
        return check(self.scenario, Plan(routes=routes, unserved=unserved, unused_helpers=unused))

    def _empty_runs(self, routes: list[Route]) -> list[Route]:
        running = {(route.vehicle, route.unit) for route in routes}
        return [
            Route(vehicle=squad.vehicle.id, unit=unit, stops=self._empty_run(squad.vehicle))
            for squad in self._squads
            if squad.vehicle.must_run
            for unit in squad.units
            if (squad.vehicle.id, unit) not in running
        ]

    def _empty_run(self, vehicle: Vehicle) -> list[Stop]:
        """Breaks that fall due on the way are taken before leaving."""
        spots = [self.scenario.bases[end].spot for end in (vehicle.start, vehicle.end) if end]
        pauses = []
        if vehicle.breaks:
            kerbs = spots if vehicle.network == "foot" else [kerb.spot for kerb in self.ground.kerbs(spots)]
            _, minutes = self.ground.table(vehicle, kerbs[:1], kerbs[-1:]).leg(0, 0)
            periods = self.ground.periods(vehicle, kerbs[:1], kerbs[-1:])
            bounds, by_period = (periods.bounds, periods.leg(0, 0)) if periods else ((), [minutes])
            start = leaves = vehicle.shift[0] if vehicle.shift else 0.0
            for index, pause in enumerate(vehicle.breaks):
                if start < pause.window[1] < arrival(bounds, by_period, leaves):
                    pauses.append(Pause(kind="break", index=index))
                    leaves = max(leaves, pause.window[0]) + pause.minutes
        first, *rest = (self.scenario.map.position(spot) for spot in spots)
        return [Stop(**first, pauses=pauses), *(Stop(**position) for position in rest)]


def _mark_hopeless(translation: Translation, problem: Problem) -> Obstacles:
    obstacles = find_obstacles(translation, problem)
    problem.customers["hopeless"] = obstacles.overall != Obstacle.NONE
    return obstacles
