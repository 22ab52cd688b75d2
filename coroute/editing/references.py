"""After an edit of a scenario, repairs what pointed at the parts that were renamed, moved or deleted."""

from collections.abc import Sequence
from typing import Any

from coroute.editing.routes import empty_route, stop_at, tidy, without_customers
from coroute.formats.validation import parse, require_consistent
from coroute.model.consistency import position_problem
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Customer, Depot
from coroute.model.plan import Route, Sortie, Stop
from coroute.model.scenario import FIELDS_ONLY, Locks, Scenario

_Parts = Sequence[Depot | Vehicle | Helper | Customer]
_Fates = dict[str, str | None]  # for each id that is gone, its new one, or None if it was deleted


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
    customers = [_repaired_customer(customer, fleet) for customer in after.customers]
    after = after.model_copy(update={"vehicles": vehicles, "customers": customers})
    require_consistent(after.model_copy(update={"locks": Locks()}))
    after = after.model_copy(update={"locks": _repaired_locks(before, after, fleet)})
    require_consistent(after)
    return after


def _fates(before: _Parts, after: _Parts) -> _Fates:
    """An id counts as changed if its row is otherwise the same."""
    old_ids, new_ids = {part.id for part in before}, {part.id for part in after}
    fates: _Fates = dict.fromkeys(old_ids - new_ids)
    for old, new in zip(before, after, strict=False):
        if old.id in fates and new.id not in old_ids and old.model_copy(update={"id": new.id}) == new:
            fates[old.id] = new.id
    return fates


def _repaired_vehicle(scenario: Scenario, vehicle: Vehicle, depots: _Fates, fleet: _Fates) -> Vehicle:
    ends = {
        field: depots[name] or scenario.depots[0].id
        for field, name in (("start", vehicle.start), ("end", vehicle.end))
        if name is not None and name in depots and scenario.depots
    }
    carries = {kept: count for name, count in vehicle.carries.items() if (kept := fleet.get(name, name))}
    return vehicle.model_copy(update={**ends, "carries": carries})


def _repaired_customer(customer: Customer, fleet: _Fates) -> Customer:
    if not fleet or customer.served_by is None:
        return customer
    # A list that runs empty stays empty: "only the cold van" must not turn into "anyone".
    served_by = [kept for name in customer.served_by if (kept := fleet.get(name, name))]
    return customer.model_copy(update={"served_by": served_by})


def _repaired_locks(before: Scenario, after: Scenario, fleet: _Fates) -> Locks:
    renamed = {old: new for old, new in _fates(before.customers, after.customers).items() if new}
    vehicles = {vehicle.id: vehicle for vehicle in after.vehicles}
    customer_ids = {customer.id for customer in after.customers}

    def vehicle_for(name: str, unit: int) -> Vehicle | None:
        vehicle = vehicles.get(fleet.get(name) or name)
        return vehicle if vehicle is not None and unit <= vehicle.count else None

    customers = [
        lock.model_copy(update={"vehicle": vehicle.id, "customer": name})
        for lock in after.locks.customers
        if (vehicle := vehicle_for(lock.vehicle, lock.unit))
        and (name := renamed.get(lock.customer, lock.customer)) in customer_ids
    ]
    routes = []
    for route in after.locks.routes if after.map == before.map else ():
        vehicle = vehicle_for(route.vehicle, route.unit)
        if vehicle is None or not route.stops or any(position_problem(after.map, stop) for stop in route.stops):
            continue
        repaired = _on_new_positions(before, after, vehicle, route)
        repaired = _with_new_ids(repaired, after, vehicle, renamed, fleet)
        repaired = tidy(after, vehicle, without_customers(repaired, set(repaired.customer_ids) - customer_ids))
        if repaired.customer_ids or not route.customer_ids:
            routes.append(repaired)
    return Locks(routes=routes, customers=customers)


def _with_new_ids(route: Route, scenario: Scenario, vehicle: Vehicle, renamed: dict[str, str], fleet: _Fates) -> Route:
    """Also drops the sorties of helpers that the vehicle can no longer send."""

    def visits(holder: Stop | Sortie) -> dict[str, Any]:
        return {"visits": [visit.model_copy(update={"id": renamed.get(visit.id, visit.id)}) for visit in holder.visits]}

    crew = {helper.id: count for helper, count in scenario.crew(vehicle)}
    sorties = [
        sortie.model_copy(update={"helper": helper, **visits(sortie)})
        for sortie in route.sorties
        if sortie.unit <= crew.get(helper := fleet.get(sortie.helper) or sortie.helper, 0)
    ]
    stops = [stop.model_copy(update=visits(stop)) for stop in route.stops]
    return route.model_copy(update={"vehicle": vehicle.id, "stops": stops, "sorties": sorties})


def _on_new_positions(before: Scenario, after: Scenario, vehicle: Vehicle, route: Route) -> Route:
    """A stop at a customer's door moves with them, and the route's ends with its depots."""
    old_homes = {customer.id: customer.spot for customer in before.customers}
    new_homes = {customer.id: customer.spot for customer in after.customers}
    targets = {
        index: new_homes[visit.id]
        for index, stop in enumerate(route.stops)
        for visit in stop.visits
        if visit.id in new_homes and old_homes.get(visit.id) == stop.spot._replace(node=None) != new_homes[visit.id]
    }
    stops = list(route.stops)
    start, *end = empty_route(after, vehicle, route.unit).stops
    was_open = any(each.id == route.vehicle and each.end is None for each in before.vehicles)
    if end and (was_open or len(stops) == 1):
        stops += end
    targets |= {0: start.spot} | {len(stops) - 1: depot.spot for depot in end}
    for index, spot in targets.items():
        if stops[index].spot._replace(node=None) != spot:
            stops[index] = stop_at(after, spot, stops[index].visits)
    return route.model_copy(update={"stops": stops})
