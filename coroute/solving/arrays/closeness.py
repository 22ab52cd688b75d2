"""Staying close to a plan: a surcharge for another vehicle, and a further window for the usual time that has none."""

from dataclasses import replace

import numpy as np

from coroute.model.plan import Plan
from coroute.model.replanning.closeness import StayClose
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call, Slot
from coroute.solving.arrays.fleet import Squad
from engine.kernel import Float32Array


def with_slots(scenario: Scenario, calls: list[Call]) -> list[Call]:
    """Each call with its usual time, if a change of that has a price and one of its windows allows it."""
    close = scenario.stay_close
    if close is None or not close.time_cost:
        return calls
    starts = {key: visit.start for key, visit in close.usual.items()}
    return [replace(call, slot=_slot(close, call, starts.get((call.order.id, call.action)))) for call in calls]


def _slot(close: StayClose, call: Call, usual: float | None) -> Slot | None:
    if usual is None:
        return None
    end = call.end
    late_min = 0.0 if end.late_cost_per_hour is None else np.inf if end.max_late_min is None else end.max_late_min
    # How far the usual time lies outside each window. Of those that take it, the latest has the least lateness.
    gaps = [max(0.0, opens - usual, usual - due - late_min) for opens, due in end.windows or [(0.0, np.inf)]]
    window = min(reversed(range(len(gaps))), key=gaps.__getitem__)
    if gaps[window] > close.within_min + 1e-4:
        return None
    return Slot(window, max(0.0, usual - close.within_min), usual + close.within_min)


def surcharge_table(close: StayClose, calls: list[Call], squads: list[Squad], windows: int) -> Float32Array:
    """A change that cannot be avoided has no surcharge, which would only tempt the search to skip the order."""
    table, usual = np.zeros((len(squads), len(calls), windows), np.float32), close.usual
    kinds = {(squad.vehicle.id, unit): kind for kind, squad in enumerate(squads) for unit in squad.units}
    for index, call in enumerate(calls):
        weight = _weight(call.action, call.share)
        visit = usual.get((call.order.id, call.action))
        if visit is not None and (kind := kinds.get((visit.vehicle, visit.unit))) is not None:
            table[:, index] = weight * close.driver_cost
            table[kind, index] = 0
        if call.slot is not None:
            table[:, index, : call.slot_index] += weight * close.time_cost
    return table


def surcharge_of(scenario: Scenario, plan: Plan) -> float:
    """What a plan's changes are worth."""
    if (close := scenario.stay_close) is None:
        return 0.0
    usual, total = close.usual, 0.0
    for route in plan.routes:
        for visit in route.visits:
            if was := usual.get((visit.id, visit.action)):
                price = close.driver_cost * ((was.vehicle, was.unit) != (route.vehicle, route.unit))
                price += close.time_cost * (not close.is_same_time(was.start, visit.start))
                total += _weight(visit.action, visit.share) * price
    return total


def _weight(action: str | None, share: float) -> float:
    return share if action is None else 0.5
