"""A day that has begun on its way through the search."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from coroute.checker import Report, Violation, check
from coroute.errors import InputError
from coroute.model.fields import format_clock
from coroute.model.orders import TOP_PRIORITY
from coroute.model.plan import Explanation, Plan, Route
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import with_slots
from coroute.solving.arrays.closeness import surcharge_of
from coroute.solving.arrays.translation import Translation
from coroute.solving.decoding import decode
from coroute.solving.explaining.obstacles import Obstacle, find_obstacles
from coroute.solving.explaining.reasons import Unserved
from coroute.solving.explaining.unused import why_unused
from coroute.solving.rest.calls import parcels_left, remainder_of
from coroute.solving.rest.reasons import explain
from coroute.solving.rest.routes import filtered, without_idle_stops
from coroute.solving.rest.runners import runner_of
from coroute.solving.rest.standings import find_standings
from coroute.solving.rest.starts import remaining_routes
from coroute.solving.rest.translation import translate_rest, waiting_squads
from coroute.travel import ground_for
from engine.state import Routes, is_served

_Owner = tuple[str, int]


class RestOfDay:
    """Sets the settled part of each route aside, and translates the rest. `translation` is None if nothing is left."""

    def __init__(self, scenario: Scenario, so_far: SoFar, start: Plan | None) -> None:
        self.scenario, self.ground, self._so_far, self._start = scenario, ground_for(scenario), so_far, start
        self._standings, homeward = find_standings(scenario, so_far)
        if faults := [each for each in homeward.violations if each.rule != "missing_customer"]:
            advice = f"Undo the change that led to this, or replan at {format_clock(so_far.now)} again."
            raise InputError(f"{faults[0].message} {advice}")
        runners = [runner for each in self._standings if (runner := runner_of(scenario, so_far, each))]
        self._runners = {runner.owner: runner for runner in runners}
        self._remainder = remainder = remainder_of(scenario, so_far, self._standings, runners)
        remainder.calls = with_slots(scenario, remainder.calls)
        squads = [each.squad for each in runners] + waiting_squads(
            scenario, so_far, self._standings, len(remainder.calls)
        )
        self.start_routes = remaining_routes(start, runners)
        self.translation: Translation | None = None
        if squads and len(remainder.calls) > len(remainder.pinned):
            self.translation = translate_rest(scenario, remainder, squads, self.ground, start, so_far.now)
            problem = self.translation.problem
            closed = [each.homeward.stops[-1].depart or 0 for each in self._standings if each.is_closed]
            problem.rules["finish_floor"] = max(closed, default=0)
            self._obstacles = find_obstacles(self.translation, problem)
            problem.customers["hopeless"] = self._obstacles.overall != Obstacle.NONE
            problem.customers["hopeless"][[*remainder.pinned, *remainder.riding]] = False

    @property
    def settled_cost(self) -> float:
        """Roughly what the engine's cost leaves out."""
        cost = 0.0
        for each in self._standings:
            runner, route = self._runners.get(each.state.owner), each.homeward
            cost += route.cost * (each.is_closed or each.state.has_left)
            if runner and not runner.is_home:
                hours = ((route.stops[-1].depart or 0) - each.started) / 60
                cost -= hours * each.vehicle.cost_per_hour + (route.km - each.driven_km) * each.vehicle.cost_per_km
        return cost

    def left_out(self, routes: Routes) -> tuple[int, float]:
        """How many orders the engine's routes leave unserved, and what the carrier asks for its share."""
        served = is_served(self.translation.problem, routes).tolist() if self.translation else []
        missing = [call for call, done in zip(self._remainder.calls, served, strict=True) if not done]
        carried = [call for call in missing if call.order.falls_to_carrier and call.action != "deliver"]
        unserved = {call.order.id for call in missing if not call.order.falls_to_carrier}
        return len(unserved), sum(call.share * (call.order.carrier_price or 0) for call in carried)

    def plan(self, routes: Routes) -> Plan:
        """The whole day for the engine's routes, or the plan that the search started from if that is still better."""
        unserved, rests = self._explanations(routes), self._rests(routes)
        while not (report := self._check(self._whole(rests), unserved)).ok:
            self._give_way(rests, report)
        plan = report.plan
        if self._start is not None and (carried_on := self._check(self._start.routes, unserved)).ok:
            plan = min(plan, carried_on.plan, key=self._rank)
        obstacles = self._obstacles if self.translation else None
        unused = why_unused(self.scenario, plan.routes, self.translation, obstacles) if self.scenario.orders else []
        return plan.model_copy(update={"unused_helpers": unused})

    def _check(self, routes: list[Route], unserved: list[Explanation]) -> Report:
        return check(self.scenario, Plan(routes=routes, unserved=unserved))

    def _rests(self, routes: Routes) -> dict[_Owner, Route]:
        """The engine's routes without what is pinned."""
        pinned = {
            (call.order.id, call.action) for call in map(self._remainder.calls.__getitem__, self._remainder.pinned)
        }
        return {
            (route.vehicle, route.unit): filtered(route, lambda visit: (visit.id, visit.action) not in pinned)
            for route in (decode(self.translation, routes) if self.translation else ())
        }

    def _whole(self, rests: dict[_Owner, Route]) -> list[Route]:
        routes = {each.state.owner: each.homeward for each in self._standings}
        routes |= {
            owner: self._runners[owner].whole(rest) if owner in self._runners else rest for owner, rest in rests.items()
        }
        order = {vehicle.id: index for index, vehicle in enumerate(self.scenario.vehicles)}
        return sorted(routes.values(), key=lambda route: (order[route.vehicle], route.unit))

    def _give_way(self, rests: dict[_Owner, Route], report: Report) -> None:
        """Take an order out of each route that breaks a rule.

        The engine does not see the room that undelivered parcels take, nor how long a new walk to a stop lasts.
        """
        routes = report.plan.routes
        faults = {
            (routes[each.route].vehicle, routes[each.route].unit): each
            for each in report.violations
            if each.route is not None
        }
        if not faults.keys() & rests.keys():
            raise RuntimeError(f"The search made a plan that breaks a rule: {report.violations[0].message}")
        for owner in faults.keys() & rests.keys():
            rest = rests.pop(owner)
            if name := self._least_needed(owner, rest, faults[owner]):
                rest = filtered(rest, lambda visit, name=name: visit.id != name)  # type: ignore[misc]
                has_end = next(each.end for each in self.scenario.vehicles if each.id == owner[0]) is not None
                if rest.visits:
                    rests[owner] = without_idle_stops(rest, {0, (len(rest.stops) - 1) * has_end})

    def _least_needed(self, owner: _Owner, rest: Route, fault: Violation) -> str | None:
        riders = self._runners[owner].standing.riders if owner in self._runners else []
        names = [name for name in rest.order_ids if name not in riders]
        if fault.rule == "capacity":
            sent = {
                each.id for each in self.scenario.customers if not (each.returns or any(each.return_loads.values()))
            }
            names = [name for name in names if name not in sent] or names
        return fault.customer if fault.customer in names else names[-1] if names else None

    def _explanations(self, routes: Routes) -> list[Explanation]:
        """For every order. The checker keeps those that apply."""
        usual = {}
        if self.translation is not None:
            customers = self.translation.problem.customers.copy()
            customers["tier"][list(self._remainder.pinned)] = np.iinfo(np.uint8).max  # they outrank nobody
            translation = replace(self.translation, problem=self.translation.problem._replace(customers=customers))
            usual = {each.id: each for each in Unserved(translation, self._obstacles, routes).explanations()}
        holders = {
            name: f"{each.vehicle.id} {each.homeward.unit}" for each in self._standings for name in parcels_left(each)
        }
        return [explain(self._so_far, each, holders.get(each.id), usual.get(each.id)) for each in self.scenario.orders]

    def _rank(self, plan: Plan) -> tuple[float, ...]:
        """What the search minimises, most important first. Even work is left to the search alone."""
        scenario, kpis, shares = self.scenario, plan.kpis, defaultdict[str, float](float)
        for visit in (visit for route in plan.routes for visit in route.visits if visit.action in (None, "deliver")):
            shares[visit.id] += visit.share
        promised, missing = {name for name, _ in self._so_far.told}, [0.0] * TOP_PRIORITY
        for order in (order for order in scenario.orders if order.must_be_served or order.id in promised):
            missing[-order.priority] += 1 - shares[order.id]
        first = {"cost": 0, "finish_time": kpis.finish, "vehicles": kpis.vehicles_used}[scenario.objective]
        money = kpis.cost_with_lost_prizes + surcharge_of(scenario, plan)
        aims = () if scenario.even_work else (first, money)
        return tuple(round(value, 5) for value in (*missing, *aims))
