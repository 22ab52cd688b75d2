"""The assumed factors behind a plan's energy and CO2."""

from coroute.model.energy import Energy
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

CAVEAT = (
    "Energy and CO2 are estimates from assumed factors, not measurements. "
    "Waiting, walking and an outside carrier's driving are not counted."
)


def assumed_factors(scenario: Scenario, plan: Plan) -> dict[str, Energy]:
    """By the id of each type of vehicle and helper that the plan uses."""
    used = {route.vehicle for route in plan.routes} | {each.helper for route in plan.routes for each in route.sorties}
    factors = {each.id: each.energy for each in scenario.vehicles} | {each.id: each.energy for each in scenario.helpers}
    return {mover: energy for mover, energy in factors.items() if mover in used}
