"""Brings a scenario and its plan up to a time of day."""

from typing import NamedTuple

from coroute.checker import Report, check
from coroute.editing.partners import owner_of
from coroute.errors import InputError
from coroute.formats.validation import require_consistent
from coroute.model.plan import Plan, Route, Stop
from coroute.model.replanning.so_far import Excuse, SoFar, VehicleState
from coroute.model.scenario import Locks, Scenario
from coroute.replanning.cancelling import without_cancelled
from coroute.replanning.cutting import Cut
from coroute.replanning.events import Events, require_known
from coroute.replanning.states import Fleet
from coroute.solving.rest.standings import Standing, find_standings


class Advanced(NamedTuple):
    scenario: Scenario  # with the day so far, and the orders as they are now
    start: Plan  # the old routes without the cancelled orders
    before: Plan  # the old plan, as the checker times it


def advance(scenario: Scenario, plan: Plan, events: Events, edited: Scenario | None = None) -> Advanced:
    """Everything is taken to have gone as planned until `events.now`. From then on `edited` holds, if it is given."""
    edited = edited or scenario
    if edited.map != scenario.map:
        raise InputError("The map has changed since the plan was made. Undo that, or solve the scenario again.")
    require_known(edited, events)
    report = check(scenario if edited is scenario else scenario.model_copy(update={"locks": Locks()}), plan)
    _require_sound(report)
    planned = [Cut(scenario, route, events.now) for route in report.plan.routes if route.stops[0].arrive is not None]
    if len(planned) < len(report.plan.routes):
        return advance(scenario, plan.model_copy(update={"routes": [cut.route for cut in planned]}), events, edited)
    scenario, edited = scenario.model_copy(update={"locks": edited.locks}), _edited(edited, events)
    cancelled = {order.id for order in scenario.orders} - {order.id for order in edited.orders}
    events = events.model_copy(update={"cancelled": sorted(cancelled)})
    routes = without_cancelled(scenario, planned, cancelled)
    fleet = Fleet(scenario, report, planned, routes, events)
    so_far = SoFar(
        now=events.now,
        may_return=events.may_return,
        vehicles=fleet.states(),
        meeting_points=_meeting_points(scenario, routes, events),
    )
    aboard = {name for state in so_far.vehicles for name in state.aboard}
    gone = [*(scenario.so_far.cancelled if scenario.so_far else ()), *scenario.customers]
    open_ids = {customer.id for customer in edited.customers}
    so_far = so_far.model_copy(update={"cancelled": [each for each in gone if each.id in aboard - open_ids]})
    standings = _standings(edited, so_far)
    if troubled := frozenset(each.state.owner for each in standings.values() if each.faults):
        bare = so_far.model_copy(update={"vehicles": fleet.states(bare=troubled)})
        for owner, standing in _standings(edited, bare).items():
            standings[owner] = min(standings[owner], standing, key=lambda each: len(each.faults))
    states = [_excused(standings[each.owner]) if each.owner in standings else each for each in so_far.vehicles]
    so_far = so_far.model_copy(update={"vehicles": [each for each in states if _says_something(each)]})
    edited = _handed_in(edited, list(standings.values())).model_copy(update={"so_far": so_far})
    return Advanced(edited, Plan(routes=routes), report.plan)


def _require_sound(report: Report) -> None:
    """An order that the plan lacks is a new one."""
    if faults := [each for each in report.violations if each.rule != "missing_customer"]:
        raise InputError(
            f"The plan to go on from breaks a rule. {faults[0].message} "
            "Undo the change that led to this, or solve the scenario again."
        )


def _edited(scenario: Scenario, events: Events) -> Scenario:
    out = {each.owner for each in events.taken_out}
    locks = [each for each in scenario.locks.customers if each.customer not in events.cancelled]
    update = {
        "customers": [each for each in scenario.customers if each.id not in events.cancelled] + events.customers,
        "shipments": [each for each in scenario.shipments if each.id not in events.cancelled] + events.shipments,
        "locks": Locks(routes=scenario.locks.routes, customers=[each for each in locks if owner_of(each) not in out]),
        "so_far": None,
    }
    edited = scenario.model_copy(update=update)
    require_consistent(edited)
    return edited


def _meeting_points(scenario: Scenario, routes: list[Route], events: Events) -> list[Stop]:
    """Whoever has set out has been told, and whoever was told stays so. A split order's parts have no one point."""
    until = float("inf") if events.told_min is None else events.now + events.told_min
    earlier = scenario.so_far.meeting_points if scenario.so_far else []
    told = scenario.so_far.told if scenario.so_far else {}
    done: set[tuple[str, str | None]] = {
        (each.id, each.action) for route in routes for each in route.visits if (each.start or 0) < events.now
    }
    done |= {(name, action) for name, action in told if name in events.cancelled}
    stops = [
        stop.model_copy(update={"visits": [each for each in stop.visits if (each.id, each.action) not in done]})
        for stop in earlier
    ]
    for stop in (stop for route in routes for stop in route.stops):
        visits = [
            each.model_copy(update={"keep_to": None, "turn": None, "start": each.start if each.set_out else None})
            for each in stop.visits
            if each.walk_m and (each.start or 0) >= events.now and (each.id, each.action) not in told
            if (each.share == 1 and (each.start or 0) <= until)
            or (each.set_out is not None and each.set_out < events.now)
        ]
        stops.append(stop.model_copy(update={"arrive": None, "depart": None, "visits": visits, "pauses": []}))
    return [stop for stop in stops if stop.visits]


def _standings(scenario: Scenario, so_far: SoFar) -> dict[tuple[str, int], Standing]:
    standings, _ = find_standings(scenario.model_copy(update={"so_far": so_far}), so_far)
    return {each.state.owner: each for each in standings}


def _excused(standing: Standing) -> VehicleState:
    faults = dict.fromkeys((each.rule, each.customer) for each in standing.faults)
    return standing.state.model_copy(update={"excused": [Excuse(rule=rule, order=order) for rule, order in faults]})


def _says_something(state: VehicleState) -> bool:
    return bool(state.route.stops or state.held_until or state.taken_out or state.excused)


def _handed_in(scenario: Scenario, standings: list[Standing]) -> Scenario:
    """The parcels of a vehicle that is taken out are ready for others when it is at a depot."""
    hubs, ready = {hub.id for hub in scenario.hubs}, dict[str, float]()
    for each in (each for each in standings if each.state.taken_out and each.state.aboard):
        back = each.homeward.stops[-1 - (each.vehicle.end in hubs)].arrive or 0.0
        ready |= {name: max(back, ready.get(name, 0)) for name in each.state.aboard}
    customers = [
        each.model_copy(update={"ready": max(ready[each.id], each.ready or 0)}) if each.id in ready else each
        for each in scenario.customers
    ]
    return scenario.model_copy(update={"customers": customers})
