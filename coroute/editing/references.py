"""After an edit of a scenario, repairs what pointed at the parts that were renamed, moved or deleted."""

from typing import Any, TypeVar

from coroute.editing.locked_routes import hub_at, repaired_route
from coroute.editing.partners import guest_places, guests_of, owner_of, reattached, trading_with, without_idle_crossings
from coroute.editing.renames import Fates, Renames, fates_of
from coroute.editing.routes import tidy
from coroute.formats.validation import parse, require_consistent
from coroute.model.checks.consistency import position_problem
from coroute.model.fleet import Vehicle
from coroute.model.orders import Order
from coroute.model.places import Hub
from coroute.model.plan import Route
from coroute.model.scenario import FIELDS_ONLY, Locks, Scenario

_Order = TypeVar("_Order", bound=Order)


def drop_stale(before: Scenario, edited: Scenario | dict[str, Any]) -> Scenario:
    """The edited scenario, validated, with its references and locks brought in step with the edit.

    A changed id is followed. A deleted helper or zone leaves the vehicles. A deleted depot's vehicles go to the first
    depot, and a deleted hub's to the first hub if there is one. Locked routes follow their customers, depots and hubs,
    and lose what is gone; those that trade are freed if one of their hand-overs can no longer be made. An id that
    never existed is a typing mistake, and raises `InvalidDataError` like any other fault.
    """
    data = edited.model_dump(warnings=False) if isinstance(edited, Scenario) else edited
    after = parse(Scenario, data, context=FIELDS_ONLY)
    renames = Renames.between(before, after)
    after, fleet = renames.in_replanning(after), renames.fleet
    depots = fates_of(before.depots, after.depots) | fates_of(before.hubs, after.hubs)
    zones = fates_of(before.zones, after.zones)
    vehicles = [
        _repaired_vehicle(_rehoused(before, after, each, depots), depots, fleet, zones) for each in after.vehicles
    ]
    customers = [_repaired_order(customer, fleet) for customer in after.customers]
    shipments = [_repaired_order(shipment, fleet) for shipment in after.shipments]
    after = after.model_copy(update={"vehicles": vehicles, "customers": customers, "shipments": shipments})
    require_consistent(after.model_copy(update={"locks": Locks()}))
    after = after.model_copy(update={"locks": _repaired_locks(before, after, renames, depots)})
    require_consistent(after)
    return after


def _rehoused(before: Scenario, after: Scenario, vehicle: Vehicle, bases: Fates) -> Vehicle:
    ends = {}
    for field, name in (("start", vehicle.start), ("end", vehicle.end)):
        if name is not None and name in bases:
            spare = (isinstance(before.bases[name], Hub) and after.hubs) or after.depots
            ends[field] = bases[name] or (spare[0].id if spare else name)
    return vehicle.model_copy(update=ends)


def _repaired_vehicle(vehicle: Vehicle, depots: Fates, fleet: Fates, zones: Fates) -> Vehicle:
    update = {
        "carries": {kept: count for name, count in vehicle.carries.items() if (kept := fleet.get(name, name))},
        "seats": {kept: count for name, count in vehicle.seats.items() if (kept := fleet.get(name, name))},
        "reload_at": [kept for name in vehicle.reload_at if (kept := depots.get(name, name))],
        "barred_from": [kept for name in vehicle.barred_from if (kept := zones.get(name, name))],
    }
    return vehicle.model_copy(update=update)


def _repaired_order(order: _Order, fleet: Fates) -> _Order:
    if not fleet or order.served_by is None:
        return order
    # A list that runs empty stays empty: "only the cold van" must not turn into "anyone".
    served_by = [kept for name in order.served_by if (kept := fleet.get(name, name))]
    return order.model_copy(update={"served_by": served_by})


def _repaired_locks(before: Scenario, after: Scenario, renames: Renames, depots: Fates) -> Locks:
    orders, fleet = renames.orders, renames.fleet
    vehicles = {vehicle.id: vehicle for vehicle in after.vehicles}
    order_ids = {order.id for order in after.orders}

    def vehicle_for(name: str, unit: int) -> Vehicle | None:
        vehicle = vehicles.get(fleet.get(name) or name)
        return vehicle if vehicle is not None and unit <= vehicle.count else None

    customers = [
        lock.model_copy(update={"vehicle": vehicle.id, "customer": name})
        for lock in after.locks.customers
        if (vehicle := vehicle_for(lock.vehicle, lock.unit))
        and (name := orders.get(lock.customer) or lock.customer) in order_ids
    ]
    locked, routes = after.locks.routes if after.map == before.map else [], {}
    for route in locked:
        vehicle = vehicle_for(route.vehicle, route.unit)
        if vehicle is None or not route.stops or any(position_problem(after.map, stop) for stop in route.stops):
            continue
        crewed = _with_current_crew(route, after, vehicle, fleet)
        if _keeps_its_hand_overs(before, after, route, crewed, depots):
            routes[owner_of(route)] = repaired_route(before, after, vehicle, crewed, orders, depots)
    # Both sides of a hand-over are locked, or neither.
    freed = trading_with(locked, set(map(owner_of, locked)) - set(routes))
    kept = [route for route in locked if owner_of(route) not in freed]
    whole = without_idle_crossings([routes[owner_of(route)] for route in kept])
    tidied = reattached(whole, [tidy(after, vehicles[each.vehicle], each, guest_places(whole, each)) for each in whole])
    working = [
        route
        for old, route in zip(kept, tidied, strict=True)
        if route.customer_ids or guests_of(tidied, route) or not (old.customer_ids or guests_of(kept, old))
    ]
    return Locks(routes=working, customers=customers)


def _keeps_its_hand_overs(before: Scenario, after: Scenario, route: Route, crewed: Route, bases: Fates) -> bool:
    hubs = [hub_at(before, stop) for stop in route.stops if any(visit.at_hub for visit in stop.visits)]
    crossings = sum(bool(sortie.rejoins) for sortie in route.sorties)
    if (hubs or crossings) and not after.modes.hand_over:
        return False
    has_hubs = all(hub is None or bases.get(hub.id, hub.id) for hub in hubs)
    return has_hubs and crossings == sum(bool(sortie.rejoins) for sortie in crewed.sorties)


def _with_current_crew(route: Route, scenario: Scenario, vehicle: Vehicle, fleet: Fates) -> Route:
    """Without the sorties of helpers that the vehicle can no longer send, or that the other one cannot seat."""
    vehicles = {each.id: each for each in scenario.vehicles}
    sharing = {each.id for each in scenario.helpers if each.any_vehicle and getattr(scenario.modes, each.kind)}
    crew = {helper.id: count for helper, count in scenario.crew(vehicle)}
    crew |= {name: vehicle.seats_for(name) for name in sharing}
    sorties = []
    for sortie in route.sorties:
        helper, seat = fleet.get(sortie.helper) or sortie.helper, sortie.rejoins
        if seat is not None:
            host = vehicles.get(fleet.get(seat.vehicle) or seat.vehicle)
            if host is None or helper not in sharing or seat.seat > host.seats_for(helper):
                continue
            seat = seat.model_copy(update={"vehicle": host.id})
        if sortie.unit <= crew.get(helper, 0):
            sorties.append(sortie.model_copy(update={"helper": helper, "rejoins": seat}))
    return route.model_copy(update={"sorties": sorties})
