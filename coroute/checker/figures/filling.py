"""Writes the checker's times and figures into a plan."""

from collections import defaultdict

from coroute.checker.day import FIRST_LOAD, Call, Day, Halt, Handling, Pausing, Serving
from coroute.checker.figures.pricing import Entry, ledger
from coroute.checker.figures.totals import Rest, outcome_of, sum_up
from coroute.checker.tolerance import falls_short
from coroute.model.plan import Explanation, Plan, Route, Stop, Visit
from coroute.model.scenario import Scenario


def fill_plan(scenario: Scenario, plan: Plan, days: list[Day], hand_overs: int) -> Plan:
    """The plan with the same routes, stops, sorties and visits at the same indices, and no figure of its own."""
    ledgers = {day.index: list(ledger(scenario, day)) for day in days}
    timed = {day.index: _timed_route(scenario, day, ledgers[day.index]) for day in days}
    outcome = outcome_of(scenario, days)
    kpis = sum_up(scenario, days, (entry for entries in ledgers.values() for entry in entries), outcome)
    update = {
        "routes": [timed.get(index) or _untimed_route(route) for index, route in enumerate(plan.routes)],
        "kpis": kpis.model_copy(update={"hand_overs": hand_overs}),
        "by_carrier": [rest.order.id for rest in outcome.by_carrier],
        "unserved": _still_unserved(plan, outcome.left_out) if outcome.left_out else [],
    }
    return plan.model_copy(update=update)


def _still_unserved(plan: Plan, left_out: list[Rest]) -> list[Explanation]:
    """An order in a route that cannot be read counts as planned: the fault is the route's."""
    planned: defaultdict[str, float] = defaultdict(float)
    for visit in (visit for route in plan.routes for visit in route.visits if not visit.at_hub):
        planned[visit.id] += visit.share
    given = {entry.id: entry for entry in plan.unserved}
    explanations = []
    for order, share in left_out:
        if not falls_short(planned[order.id]):
            continue
        if order.id in given:
            explanations.append(given[order.id])
        elif order.prize is not None:
            subject = f"{share * 100:.3g}% of this" if falls_short(share) else "This"
            message = f"{subject} optional order is in no route."
            explanations.append(Explanation(id=order.id, reason="skipped", message=message))
    return explanations


def _untimed_route(route: Route) -> Route:
    stops = [stop.model_copy(update={"arrive": None, "depart": None}) for stop in route.stops]
    return route.model_copy(update={"stops": stops, "km": 0.0, "load": 0.0, "cost": 0.0})


def _timed_route(scenario: Scenario, day: Day, spent: list[Entry]) -> Route:
    turns = {
        (task.trip, task.action): turn
        for halt in (*day.halts, *(trip.recovery for trip in day.trips if trip.host))
        for turn, task in enumerate(halt.tasks)
        if isinstance(task, Handling)
    }
    sorties = list(day.route.sorties)
    for trip in day.trips:
        visits = list(trip.sortie.visits)
        for call in trip.calls:
            visits[call.index] = _timed_visit(scenario, call, None)
        times = {"leave": trip.leave, "back": trip.back}
        order = {"launch_turn": turns[trip, "launch"], "recover_turn": turns[trip, "recover"]}
        sorties[trip.index] = trip.sortie.model_copy(update={**times, **order, "km": trip.km, "visits": visits})
    stops = [_timed_stop(scenario, halt) for halt in day.halts]
    figures = {"km": day.km, "load": day.cargo[FIRST_LOAD].at_start, "cost": sum(entry.cost for entry in spent)}
    return day.route.model_copy(update={"stops": stops, "sorties": sorties, **figures})


def _timed_stop(scenario: Scenario, halt: Halt) -> Stop:
    visits, pauses = list(halt.stop.visits), list(halt.stop.pauses)
    for turn, task in enumerate(halt.tasks):
        if isinstance(task, Serving):
            visits[task.call.index] = _timed_visit(scenario, task.call, turn)
        elif isinstance(task, Pausing):
            pauses[task.index] = task.pause.model_copy(update={"start": task.start, "turn": turn})
    figures = {"node": halt.kerb.node, "name": halt.name, "arrive": halt.arrive, "depart": halt.depart}
    return halt.stop.model_copy(update={**figures, "visits": visits, "pauses": pauses})


def walk_times(scenario: Scenario, call: Call) -> tuple[float, float]:
    """A customer reaches the stop as their service starts. A passenger who is dropped off leaves it as that ends."""
    minutes = call.walk_km / scenario.customer_walk_kmh * 60
    return (call.end, call.end + minutes) if call.visit.action == "deliver" else (call.start - minutes, call.start)


def _timed_visit(scenario: Scenario, call: Call, turn: int | None) -> Visit:
    walks_there = call.walk_km and call.visit.action != "deliver"
    update = {
        "window": call.window if call.place.more_windows else None,
        "start": call.start,
        "late_min": call.late_min,
        "walk_m": call.walk_km * 1000,
        "set_out": walk_times(scenario, call)[0] if walks_there else None,
        "turn": turn,
    }
    return call.visit.model_copy(update=update)
