"""Asks a scenario to stay close to a plan, which may be another day's."""

from typing import NamedTuple

from coroute.formats.validation import parse
from coroute.model.plan import Plan
from coroute.model.replanning.closeness import StayClose
from coroute.model.scenario import Scenario


class Prices(NamedTuple):
    """What a change of one order is worth. See `StayClose`."""

    driver_cost: float
    time_cost: float
    within_min: float = 15


def fair_price(plan: Plan) -> float:
    """A price for one change that stops shuffling for small gains: what the plan spends on an order, rounded."""
    return float(f"{plan.kpis.total_cost / max(1, plan.kpis.served):.2g}")


def staying_close(scenario: Scenario, plan: Plan, prices: Prices) -> Scenario:
    """Orders are matched by id, and drivers by vehicle and unit. A split order counts with its largest part."""
    made = [(route, visit) for route in plan.routes for visit in route.visits if not visit.at_hub]
    ids = {order.id for order in scenario.orders}
    visits = {
        (visit.id, visit.action): {"vehicle": route.vehicle, "unit": route.unit, "start": visit.start}
        for route, visit in sorted(made, key=lambda pair: pair[1].share)
        if visit.id in ids
    }
    data = {
        **prices._asdict(),
        "visits": [{"id": name, "action": action, **rest} for (name, action), rest in visits.items()],
    }
    return scenario.model_copy(update={"stay_close": parse(StayClose, data)})
