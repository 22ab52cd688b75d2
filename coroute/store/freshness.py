"""Whether a plan still answers its scenario."""

import hashlib
from typing import Any

from coroute.model.plan import Plan, Route
from coroute.model.scenario import Locks, Scenario

_WORDS_AND_LOCKS: dict[str, Any] = {
    "name": True,
    "description": True,
    "currency": True,
    "distance_unit": True,
    "locks": True,
    "depots": {"__all__": {"name"}},
    "customers": {"__all__": {"name", "address", "note"}},
    "no_fly_zones": {"__all__": {"id", "name"}},
}


def problem_hash(scenario: Scenario) -> str:
    """Equal for scenarios that differ only in wording, display units and locks."""
    return hashlib.sha256(scenario.model_dump_json(exclude=_WORDS_AND_LOCKS).encode()).hexdigest()


def keeps_locks(plan: Plan, locks: Locks) -> bool:
    routes = {(route.vehicle, route.unit): route for route in plan.routes}
    for locked in locks.routes:
        route = routes.get((locked.vehicle, locked.unit))
        if route is None or _shape(route) != _shape(locked):
            return False
    served_by = {customer: key for key, route in routes.items() for customer in route.customer_ids}
    return all(
        served_by.get(lock.customer, (lock.vehicle, lock.unit)) == (lock.vehicle, lock.unit) for lock in locks.customers
    )


def _shape(route: Route) -> object:
    """Who goes where in which order, without the times and figures."""
    stops = [(stop.spot[:3], [visit.id for visit in stop.visits]) for stop in route.stops]
    sorties = sorted(
        (sortie.helper, sortie.unit, sortie.launch_stop, sortie.recover_stop, [visit.id for visit in sortie.visits])
        for sortie in route.sorties
    )
    return stops, sorties
