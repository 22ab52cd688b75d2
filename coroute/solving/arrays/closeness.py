"""Staying close to a plan: a surcharge for another vehicle, and a further window for the usual time that has none."""

import numpy as np

from coroute.model.plan import Plan
from coroute.model.replanning.closeness import StayClose
from coroute.model.scenario import Scenario
from coroute.solving.arrays.calls import Call
from coroute.solving.arrays.fleet import Squad
from engine.kernel import Float32Array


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
