"""Keeps a locked route in step with an edit of the places, orders and rules that it relies on."""

from math import dist

from coroute.editing.renames import Fates
from coroute.editing.routes import add_break, empty_route, moved_to, with_visits, without_break
from coroute.model.fleet import Vehicle
from coroute.model.places import Customer, End, Hub, Spot
from coroute.model.plan import SHARE_TOLERANCE, Route, Stop, Visit
from coroute.model.scenario import Scenario

_KINDS = (None, "pickup")  # a visit that only a customer has, and one that only a shipment has


def repaired_route(
    before: Scenario, after: Scenario, vehicle: Vehicle, route: Route, orders: Fates, depots: Fates
) -> Route:
    """Without the visits and breaks that have no meaning any more, and with its stops where their places now are.

    No stop is removed, so that other routes' sorties still find theirs.
    """
    route = _on_new_positions(before, after, vehicle, route, depots)
    route = _with_current_breaks(before, vehicle, route)
    old_ends, ends = _ends(before), _ends(after)

    def repaired(visit: Visit) -> Visit | None:
        order_id = orders.get(visit.id) or visit.id
        if visit.at_hub:
            is_same_kind = all(((order_id, action) in ends) == ((visit.id, action) in old_ends) for action in _KINDS)
            return visit.model_copy(update={"id": order_id}) if is_same_kind else None
        end, old_end = ends.get((order_id, visit.action)), old_ends.get((visit.id, visit.action))
        may_be_split = isinstance(end, Customer) and end.splittable
        if end is None or (visit.share < 1 - SHARE_TOLERANCE and not may_be_split):
            return None
        window = visit.window if old_end is None or old_end.windows == end.windows else None
        return visit.model_copy(update={"id": order_id, "window": window})

    return with_visits(route, repaired).model_copy(update={"vehicle": vehicle.id})


def hub_at(scenario: Scenario, stop: Stop) -> Hub | None:
    """The nearest, since a stop on streets may be given by its kerb."""
    x, y, at, _ = stop.spot
    here = [hub for hub in scenario.hubs if hub.at == at]
    return min(here, key=lambda hub: dist(hub.spot[:2], (x, y)), default=None)


def _ends(scenario: Scenario) -> dict[tuple[str, str | None], End]:
    """By a visit's id and action."""
    ends: dict[tuple[str, str | None], End] = {(each.id, None): each for each in scenario.customers}
    for each in scenario.shipments:
        ends |= {(each.id, "pickup"): each.pickup, (each.id, "deliver"): each.delivery}
    return ends


def _with_current_breaks(before: Scenario, vehicle: Vehicle, route: Route) -> Route:
    """When breaks are added or removed, those that stay have new indices."""
    old = next((each.breaks for each in before.vehicles if each.id == route.vehicle), vehicle.breaks)
    if len(old) == len(vehicle.breaks):
        return route
    taken = [(at, each.index) for at, stop in enumerate(route.stops) for each in stop.pauses if each.kind == "break"]
    for _, index in taken:
        route = without_break(route, index)
    for at, index in taken:
        if index < len(old) and old[index] in vehicle.breaks:
            route = add_break(route, at, vehicle.breaks.index(old[index]))
    return route


def _on_new_positions(before: Scenario, after: Scenario, vehicle: Vehicle, route: Route, depots: Fates) -> Route:
    """A stop at a door moves with it, and the route's ends, reloads and hand-overs with their depots and hubs."""
    old_ends, ends = _ends(before), _ends(after)
    yards = {name: base.spot for name, base in after.bases.items()}
    targets: dict[int, Spot] = {}
    for index, stop in enumerate(route.stops):
        spot = stop.spot._replace(node=None)
        for key in ((visit.id, visit.action) for visit in stop.visits):
            if key in ends and key in old_ends and old_ends[key].spot == spot != ends[key].spot:
                targets[index] = ends[key].spot
        if any(visit.at_hub for visit in stop.visits) and (hub := hub_at(before, stop)):
            name = depots.get(hub.id) or hub.id
            if yards.get(name, hub.spot) != hub.spot:
                targets[index] = yards[name]
        if any(pause.kind == "reload" for pause in stop.pauses):
            there = [depots.get(each.id, each.id) for each in before.depots if each.spot == spot]
            allowed = [name for name in vehicle.reload_depots if name in there]
            if there:
                targets[index] = yards[(allowed or vehicle.reload_depots)[0]]
    stops = list(route.stops)
    start, *end = empty_route(after, vehicle, route.unit).stops
    was_open = any(each.id == route.vehicle and each.end is None for each in before.vehicles)
    if end and (was_open or len(stops) == 1):
        stops += end
    targets |= {0: start.spot} | {len(stops) - 1: depot.spot for depot in end}
    for index, spot in targets.items():
        if stops[index].spot._replace(node=None) != spot:
            stops[index] = moved_to(after, stops[index], spot)
    return route.model_copy(update={"stops": stops})
