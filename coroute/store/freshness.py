"""Whether a plan still answers its scenario."""

import hashlib
from typing import Any

from coroute.model.plan import Plan, Route, Visit
from coroute.model.scenario import Locks, Scenario

_WORDS_AND_LOCKS: dict[str, Any] = {
    "name": True,
    "description": True,
    "currency": True,
    "distance_unit": True,
    "locks": True,
    "depots": {"__all__": {"name"}},
    "customers": {"__all__": {"name", "address", "note"}},
    "shipments": {
        "__all__": {"name": True, "note": True, "pickup": {"name", "address"}, "delivery": {"name", "address"}}
    },
    "hubs": {"__all__": {"name"}},
    "no_fly_zones": {"__all__": {"id", "name"}},
    "zones": {"__all__": {"name"}},
    "traffic": {"closed_roads": {"__all__": {"id", "name"}}, "closed_areas": {"__all__": {"id", "name"}}},
}


def problem_hash(scenario: Scenario) -> str:
    """Equal for scenarios that differ only in wording, display units and locks.

    Defaults are left out, so that a stored hash still holds after the format has gained a field.
    """
    text = scenario.model_dump_json(exclude=_WORDS_AND_LOCKS, exclude_defaults=True)
    return hashlib.sha256(text.encode()).hexdigest()


def keeps_locks(plan: Plan, locks: Locks) -> bool:
    routes = {(route.vehicle, route.unit): route for route in plan.routes}
    for locked in locks.routes:
        route = routes.get((locked.vehicle, locked.unit))
        if route is None or _shape(route) != _shape(locked) or not _windows(locked) <= _windows(route):
            return False
    owners = {lock.customer: (lock.vehicle, lock.unit) for lock in locks.customers}
    return all(owners.get(order, key) == key for key, route in routes.items() for order in route.served_ids)


def _windows(route: Route) -> set[tuple[str, str | None, int]]:
    return {(visit.id, visit.action, visit.window) for visit in route.visits if visit.window is not None}


def _work(visits: list[Visit]) -> list[tuple[str, str, float]]:
    return [(visit.id, visit.action or "", round(visit.share, 6)) for visit in visits]


def _shape(route: Route) -> object:
    """Who goes where in which order, without the times and figures."""
    stops = [
        (stop.spot[:3], _work(stop.visits), sorted((each.kind, each.index) for each in stop.pauses))
        for stop in route.stops
    ]
    sorties = sorted(
        (sortie.helper, sortie.unit, sortie.launch_stop, sortie.recover_stop, _work(sortie.visits), str(sortie.rejoins))
        for sortie in route.sorties
    )
    return stops, sorties
