"""Choose the exact model for a scenario, solve it from the search's plan, and say what that proves."""

import math
import tempfile
from collections.abc import Callable, Iterator
from itertools import groupby, pairwise
from pathlib import Path

import numpy as np

from coroute.checker import check
from coroute.errors import InputError
from coroute.formats import write_atomically
from coroute.methods import support
from coroute.methods.arrays import Arrays, junctions_for
from coroute.methods.running import Run, Watch, cost_of, missing_in, search
from coroute.model.plan import Plan, Route
from coroute.model.proof import ExactModel, Proof, Restriction
from coroute.model.scenario import Scenario
from engine.exact.day import Day, Tour
from engine.exact.helping import HelperModel
from engine.exact.locations import LocationModel
from engine.exact.meeting import MeetingModel
from engine.exact.network import Model
from engine.exact.proving import Prover, Score, meets, write_mps
from engine.exact.visits import VisitModel

_ANY, _HELPED, _BY_LOCATION = "The exact model", "The exact model for helpers", "The location-based model"
_MOST_CUSTOMERS, _MOST_WITH_WINDOWS, _MOST_WITH_HELPERS, _MOST_SHIPMENTS = 110, 50, 15, 40
_MOST_ARCS, _MOST_ARCS_WITH_HELPERS = 65_000, 15_000
_MOST_PLACES = math.isqrt(_MOST_ARCS)
_SEARCH_SHARE, _LONGEST_SEARCH_S = 0.2, 2.0
_COVERED = support.knowing(
    support.ROUTES, support.CUSTOMERS, support.SHIPMENTS, support.WINDOWS, support.PRIZES, support.HELPERS
)
_COVERED_BY_LOCATION = support.knowing(support.ROUTES, support.SHIPMENTS, support.PRIZES, support.HELPERS)


def require_fit(scenario: Scenario) -> None:
    support.require_work(scenario, _ANY)
    if support.has_helpers(scenario):
        support.require_few(len(scenario.customers), _MOST_WITH_HELPERS, "customers", _HELPED)
        if scenario.shipments:
            raise InputError(f"{_HELPED} does not cover shipments. Switch the helpers off, or use the search.")
    elif scenario.shipments:
        support.require_few(len(scenario.orders), _MOST_SHIPMENTS, "orders with shipments among them", _ANY)
    elif _has_windows(scenario):
        support.require_few(len(scenario.customers), _MOST_WITH_WINDOWS, "customers when there are windows", _ANY)
    support.require_few(len(scenario.customers), _MOST_CUSTOMERS, "customers", _ANY)
    support.require_known(scenario, _COVERED, _ANY)


def require_location_fit(scenario: Scenario) -> None:
    if not scenario.shipments:
        raise InputError(f"{_BY_LOCATION} is for shipments, and this scenario has none. Use the exact model.")
    support.require_work(scenario, _BY_LOCATION)
    support.require_few(len(scenario.shipments), 2 * _MOST_SHIPMENTS, "shipments", _BY_LOCATION)
    support.require_known(scenario, _COVERED_BY_LOCATION, _BY_LOCATION)


def solve(scenario: Scenario, run: Run, watch: Watch) -> Plan:
    watch.enter("preparing")
    junctions = junctions_for(scenario, _MOST_PLACES + 1)
    if len(junctions) > _MOST_PLACES:
        raise InputError(
            f"{_ANY} takes at most {_MOST_PLACES} meeting points, and the customers can walk to more junctions. "
            "Shorten their walks, try a part of the day, or use the search."
        )
    arrays = Arrays(scenario, junctions)
    day = arrays.day
    options = int(np.isfinite(day.walk_cost).sum())
    name: ExactModel = "ppdsp_request" if scenario.shipments else "vrpms"
    build: Callable[[Day], Model] = VisitModel
    if day.helpers:
        build = HelperModel
        _require_small(day, options + len(day.calls), _MOST_ARCS_WITH_HELPERS)
    elif scenario.shipments or _has_windows(scenario):
        _require_small(day, options, _MOST_ARCS)
    else:
        name, build = "cmfrp", MeetingModel
        _require_small(day, len(day.at_depot), _MOST_ARCS)
    referee = _Referee(arrays, run, watch)
    referee.hold(referee.start)
    return _prove(referee, build(day), name, list(_restrictions(scenario, day)))


def solve_by_location(scenario: Scenario, run: Run, watch: Watch) -> Plan:
    """The plan is one of the narrower problem, so it may cost more than the search's."""
    watch.enter("preparing")
    arrays = Arrays(scenario, doors_only=True)
    _require_small(arrays.day, len(arrays.day.at_depot), _MOST_ARCS)
    referee = _Referee(arrays, run, watch)
    tours = [_in_one_pass(arrays, route) for route in referee.start.routes]
    referee.price([])
    referee.price([tour for tour in tours if any(halt.tasks for halt in tour.halts)])
    return _prove(referee, LocationModel(arrays.day), "ppdsp_location", ["one_pass"])


class _Referee:
    """Holds the best plan, and has the checker price each of the model's."""

    def __init__(self, arrays: Arrays, run: Run, watch: Watch) -> None:
        self._arrays, self.run, self.clock = arrays, run, watch
        self.scenario = scenario = arrays.scenario
        if run.start is not None and (report := check(scenario, run.start)).ok:
            self.start = report.plan
        else:
            self.start = search(scenario, run, watch, min(_SEARCH_SHARE * watch.seconds, _LONGEST_SEARCH_S))
        self.plan, self.best = self.start, Score(len(scenario.orders), math.inf)
        watch.enter("proving")

    def legs(self) -> set[tuple[int, int]]:
        return {leg for route in self.plan.routes for leg in pairwise(self._arrays.places_of(route.stops))}

    def hold(self, plan: Plan) -> Score:
        score = Score(missing_in(self.scenario, plan), cost_of(plan))
        if score.missing < self.best.missing or (
            score.missing == self.best.missing and not meets(score.cost, self.best.cost)
        ):
            self.plan, self.best = plan, score
            self.clock.found(self.scenario, plan)
        return score

    def price(self, tours: list[Tour]) -> Score | None:
        report = self._arrays.report(tours, self.start)
        return self.hold(report.plan) if report.ok else None

    def watch(self, bound: float) -> bool:
        self.clock.status = self.clock.status._replace(bound=bound or None)
        if self.clock.is_due:
            self.clock.report()
        return self.run.cancel.is_set()


def _keep_model(model: Model, missing: int, path: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        write_mps(model, missing, draft := Path(folder, "model.mps"))
        content = draft.read_bytes() if draft.exists() else b""
    if not content.rstrip().endswith(b"ENDATA"):  # HiGHS does not say when a write fails
        raise InputError(f"{path}: the disk is full at {Path(folder).parent}, so nothing was written. Free some space.")
    write_atomically(path, content)


def _prove(referee: _Referee, model: Model, name: ExactModel, only_among: list[Restriction]) -> Plan:
    try:
        if referee.run.mps is not None:
            _keep_model(model, referee.best.missing, referee.run.mps)
        prover = Prover(model, referee, referee.clock.deadline, holds_best=not only_among)
        outcome = prover.run(referee.legs(), is_good=meets(cost_of(referee.start), referee.best.cost))
    except OverflowError:
        raise InputError(
            f"{_ANY} cannot work with figures this large. Give distances, times and loads in larger units."
        ) from None
    plan, cost = referee.plan, cost_of(referee.plan)
    if outcome.repriced and any(each.cost_per_min or each.wait_cost_per_min for each in model.day.helpers):
        only_among.append("no_idle_detour")
    if not outcome.serves_most:
        only_among.append("no_more_served")
    closed = meets(outcome.bound, cost)
    bound = cost if closed else outcome.bound
    proof = Proof(
        optimal=closed and not only_among,
        lower_bound=bound,
        cost=cost,
        gap=0.0 if closed else 1 - bound / cost,
        model=name,
        only_among=only_among,
    )
    referee.watch(bound)
    referee.clock.found(referee.scenario, plan)
    return plan.model_copy(update={"proof": proof, **_baseline(referee.scenario, referee.start, plan)})


def _baseline(scenario: Scenario, start: Plan, plan: Plan) -> dict[str, object]:
    """The search's door-to-door plan still serves for comparison, unless the new plan is door to door itself."""
    if plan is start or start.baseline is None:
        return {}
    if support.has_walks(scenario) or support.has_helpers(scenario):
        return {"baseline": start.baseline, "baseline_routes": start.baseline_routes or start.routes}
    return {"baseline": plan.kpis}


def _has_windows(scenario: Scenario) -> bool:
    return any(end.window is not None for end in scenario.ends)


def _require_small(day: Day, nodes: int, most_arcs: int) -> None:
    units = sum(day.units(vehicle) for vehicle in day.vehicles)
    if (arcs := units * (nodes + 1) ** 2) > most_arcs:
        raise InputError(
            f"This scenario is too large for an exact model: its vehicles have {arcs:,} ways between possible stops "
            f"to choose from, and the model takes {most_arcs:,}. Try fewer vehicles, fewer orders or shorter walks."
        )


def _in_one_pass(arrays: Arrays, route: Route) -> Tour:
    """A route of shipments, without those that would bring the vehicle to a place again."""
    day, numbers = arrays.day, {order.id: index for index, order in enumerate(arrays.scenario.orders)}
    calls = [day.orders[numbers[visit.id]].calls[visit.action == "deliver"] for visit in route.visits]
    kept: set[int] = set()
    for order in dict.fromkeys(day.calls[call].order for call in calls):
        doors = [day.places_for(call) for call in calls if day.calls[call].order in {*kept, order}]
        stops = [door[0] for door, _ in groupby(doors) if door]
        if all(doors) and len(set(stops)) == len(stops):
            kept.add(order)
    visits = [(call, day.places_for(call)[0]) for call in calls if day.calls[call].order in kept]
    return day.tour(arrays.kind_of(route), visits)


def _restrictions(scenario: Scenario, day: Day) -> Iterator[Restriction]:
    """The choices that a plan of this scenario has, and its model lacks."""
    if scenario.map.kind == "streets":
        if support.has_walks(scenario):
            yield "junctions"
        if day.helpers:
            yield "serving_stops"
        elif _detours_can_pay(scenario):
            yield "given_paths"
    from_depot = [helper for helper in day.helpers if helper.from_depot]
    if from_depot and day.at_depot.sum() > 1:
        yield "no_depot_to_depot"
    calls_at = np.isfinite(day.walk_cost).sum(axis=0)
    if any(each.usual_order and each.crew for each in day.vehicles) and (calls_at + day.at_depot).max() > 1:
        yield "one_visit_a_stop"
    ends = [each.end for each in day.vehicles if each.end is not None]
    if any(not helper.waits_at_depot for helper in from_depot) and calls_at[ends].any():
        yield "no_visit_at_end"


def _detours_can_pay(scenario: Scenario) -> bool:
    """On streets, a stop without work can steer a vehicle onto a shorter way than the fastest, or the reverse."""
    for vehicle in (each for each in scenario.vehicles if each.count and each.speed_kmh is None):
        if scenario.route_by == "time" and (vehicle.cost_per_km or vehicle.max_route_km is not None):
            return True
        timed = vehicle.cost_per_hour or vehicle.shift or vehicle.max_route_min is not None or _has_windows(scenario)
        if scenario.route_by == "distance" and (timed or any(s.max_ride_min is not None for s in scenario.shipments)):
            return True
    return False
