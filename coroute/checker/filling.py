"""Writes the checker's times and figures into a plan."""

from coroute.checker.day import Call, Day, Halt, Handling, Serving
from coroute.checker.pricing import ledger, sum_up
from coroute.model.plan import Explanation, Plan, Route, Stop, Visit
from coroute.model.scenario import Scenario


def fill_plan(scenario: Scenario, plan: Plan, days: list[Day]) -> Plan:
    """The plan with the same routes, stops, sorties and visits at the same indices, and no figure of its own."""
    timed = {day.index: _timed_route(scenario, day) for day in days}
    routes = [timed.get(index) or _untimed_route(route) for index, route in enumerate(plan.routes)]
    update = {"routes": routes, "kpis": sum_up(scenario, days), "unserved": _still_unserved(scenario, plan)}
    return plan.model_copy(update=update)


def _still_unserved(scenario: Scenario, plan: Plan) -> list[Explanation]:
    planned = {customer_id for route in plan.routes for customer_id in route.customer_ids}
    explanations = {
        customer.id: Explanation(id=customer.id, reason="skipped", message="This optional order is in no route.")
        for customer in scenario.customers
        if customer.prize is not None and customer.id not in planned
    } | {entry.id: entry for entry in plan.unserved}
    return [explanations[each.id] for each in scenario.customers if each.id in explanations and each.id not in planned]


def _untimed_route(route: Route) -> Route:
    stops = [stop.model_copy(update={"arrive": None, "depart": None}) for stop in route.stops]
    return route.model_copy(update={"stops": stops, "km": 0.0, "load": 0.0, "cost": 0.0})


def _timed_route(scenario: Scenario, day: Day) -> Route:
    turns = {
        (task.trip, task.action): turn
        for halt in day.halts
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
    figures = {"km": day.km, "load": day.load, "cost": sum(entry.cost for entry in ledger(day))}
    return day.route.model_copy(update={"stops": stops, "sorties": sorties, **figures})


def _timed_stop(scenario: Scenario, halt: Halt) -> Stop:
    visits = list(halt.stop.visits)
    for turn, task in enumerate(halt.tasks):
        if isinstance(task, Serving):
            visits[task.call.index] = _timed_visit(scenario, task.call, turn)
    times = {"arrive": halt.arrive, "depart": halt.depart}
    return halt.stop.model_copy(update={"node": halt.kerb.node, "name": halt.name, "visits": visits, **times})


def set_out(scenario: Scenario, call: Call) -> float:
    """When a customer must leave home to be at the stop as their service starts."""
    return call.start - call.walk_km / scenario.customer_walk_kmh * 60


def _timed_visit(scenario: Scenario, call: Call, turn: int | None) -> Visit:
    walk = {"walk_m": call.walk_km * 1000, "set_out": set_out(scenario, call) if call.walk_km else None}
    return call.visit.model_copy(update={"start": call.start, "turn": turn, **walk})
