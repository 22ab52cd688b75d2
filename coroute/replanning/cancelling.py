"""Takes cancelled orders out of a plan's routes."""

from collections.abc import Collection

from coroute.editing.partners import guests_of, reattached
from coroute.errors import InputError
from coroute.model.fields import format_clock
from coroute.model.plan import Route
from coroute.model.scenario import Scenario
from coroute.replanning.cutting import Cut
from coroute.solving.rest.routes import filtered, without_idle_stops


def without_cancelled(scenario: Scenario, cuts: list[Cut], cancelled: Collection[str]) -> list[Route]:
    """A stop to which the vehicle or a helper is on its way stays."""
    routes = [cut.route for cut in cuts]
    if not cancelled:
        return routes
    _require_open(scenario, cuts, cancelled)
    ends, left = {vehicle.id: vehicle.end for vehicle in scenario.vehicles}, []
    for cut, route in zip(cuts, routes, strict=True):
        firm = {*range(cut.here + 1), *(each.recover_stop for each in guests_of(routes, route))}
        firm |= set() if ends[route.vehicle] is None else {len(route.stops) - 1}
        is_touched = any(name in cancelled for name in route.customer_ids)
        rest = filtered(route, lambda visit: visit.id not in cancelled)
        left.append(without_idle_stops(rest, firm) if is_touched else route)
    return reattached(routes, left)


def _require_open(scenario: Scenario, cuts: list[Cut], cancelled: Collection[str]) -> None:
    names = {order.id: order.name or order.id for order in scenario.orders}
    for cut in cuts:
        label = f"{cut.route.vehicle} {cut.route.unit}"
        for visit in (visit for visit in cut.begun_visits if visit.id in cancelled):
            raise InputError(
                f"Cancelled orders: {names[visit.id]} is done or under way, with {label} at "
                f"{format_clock(visit.start or 0)}. Keep the order, or replan at an earlier time."
            )
    for route in scenario.locks.routes:
        for name in (name for name in route.order_ids if name in cancelled):
            where = f"the locked route of {route.vehicle} {route.unit}"
            raise InputError(f"Cancelled orders: {names[name]} is on {where}. Unlock the route first.")
