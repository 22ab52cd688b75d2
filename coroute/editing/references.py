"""After an edit of a scenario, repairs what pointed at the parts that were renamed, moved or deleted."""

from collections.abc import Sequence
from typing import Any, TypeVar

from coroute.editing.locked_routes import Fates, repaired_route
from coroute.formats.validation import parse, require_consistent
from coroute.model.consistency import position_problem
from coroute.model.fleet import Helper, Vehicle
from coroute.model.orders import Order
from coroute.model.places import Depot
from coroute.model.plan import Route
from coroute.model.scenario import FIELDS_ONLY, Locks, Scenario

_Parts = Sequence[Depot | Vehicle | Helper | Order]
_Order = TypeVar("_Order", bound=Order)


def drop_stale(before: Scenario, edited: Scenario | dict[str, Any]) -> Scenario:
    """The edited scenario, validated, with its references and locks brought in step with the edit.

    A changed id is followed. A deleted helper leaves the vehicles, and a deleted depot's vehicles go to the first
    depot. Locked routes follow their customers and depots, and lose what is gone. An id that never existed is a
    typing mistake, and raises `InvalidDataError` like any other fault.
    """
    data = edited.model_dump(warnings=False) if isinstance(edited, Scenario) else edited
    after = parse(Scenario, data, context=FIELDS_ONLY)
    fleet = _fates(before.vehicles, after.vehicles) | _fates(before.helpers, after.helpers)
    depots = _fates(before.depots, after.depots)
    vehicles = [_repaired_vehicle(after, vehicle, depots, fleet) for vehicle in after.vehicles]
    customers = [_repaired_order(customer, fleet) for customer in after.customers]
    shipments = [_repaired_order(shipment, fleet) for shipment in after.shipments]
    after = after.model_copy(update={"vehicles": vehicles, "customers": customers, "shipments": shipments})
    require_consistent(after.model_copy(update={"locks": Locks()}))
    after = after.model_copy(update={"locks": _repaired_locks(before, after, fleet, depots)})
    require_consistent(after)
    return after


def _fates(before: _Parts, after: _Parts) -> Fates:
    """An id counts as changed if its row is otherwise the same."""
    old_ids, new_ids = {part.id for part in before}, {part.id for part in after}
    fates: Fates = dict.fromkeys(old_ids - new_ids)
    for old, new in zip(before, after, strict=False):
        if old.id in fates and new.id not in old_ids and old.model_copy(update={"id": new.id}) == new:
            fates[old.id] = new.id
    return fates


def _repaired_vehicle(scenario: Scenario, vehicle: Vehicle, depots: Fates, fleet: Fates) -> Vehicle:
    ends = {
        field: depots[name] or scenario.depots[0].id
        for field, name in (("start", vehicle.start), ("end", vehicle.end))
        if name is not None and name in depots and scenario.depots
    }
    carries = {kept: count for name, count in vehicle.carries.items() if (kept := fleet.get(name, name))}
    reload_at = [kept for name in vehicle.reload_at if (kept := depots.get(name, name))]
    return vehicle.model_copy(update={**ends, "carries": carries, "reload_at": reload_at})


def _repaired_order(order: _Order, fleet: Fates) -> _Order:
    if not fleet or order.served_by is None:
        return order
    # A list that runs empty stays empty: "only the cold van" must not turn into "anyone".
    served_by = [kept for name in order.served_by if (kept := fleet.get(name, name))]
    return order.model_copy(update={"served_by": served_by})


def _repaired_locks(before: Scenario, after: Scenario, fleet: Fates, depots: Fates) -> Locks:
    orders = _fates(before.customers, after.customers) | _fates(before.shipments, after.shipments)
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
    routes = []
    for route in after.locks.routes if after.map == before.map else ():
        vehicle = vehicle_for(route.vehicle, route.unit)
        if vehicle is None or not route.stops or any(position_problem(after.map, stop) for stop in route.stops):
            continue
        repaired = repaired_route(
            before, after, vehicle, _with_current_crew(route, after, vehicle, fleet), orders, depots
        )
        if repaired.customer_ids or not route.customer_ids:
            routes.append(repaired)
    return Locks(routes=routes, customers=customers)


def _with_current_crew(route: Route, scenario: Scenario, vehicle: Vehicle, fleet: Fates) -> Route:
    """Without the sorties of helpers that the vehicle can no longer send."""
    crew = {helper.id: count for helper, count in scenario.crew(vehicle)}
    sorties = [
        sortie.model_copy(update={"helper": helper})
        for sortie in route.sorties
        if sortie.unit <= crew.get(helper := fleet.get(sortie.helper) or sortie.helper, 0)
    ]
    return route.model_copy(update={"sorties": sorties})
