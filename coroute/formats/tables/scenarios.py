"""Putting imported orders in a scenario, and fitting its fleet to them."""

from collections.abc import Sequence
from math import ceil, inf

from coroute import limits
from coroute.formats.tables.fleet import default_depot, default_fleet, round_up, sizes
from coroute.model.fleet import Vehicle
from coroute.model.places import Customer
from coroute.model.scenario import Locks, Scenario
from coroute.model.shipments import Shipment


def with_orders(scenario: Scenario, orders: Sequence[Customer | Shipment], *, replace: bool) -> Scenario:
    """A scenario without a depot or vehicles gets defaults. Replacing the orders also drops the locks on them.

    A load that nothing limits is not valid, so the vehicles get a capacity for it that holds all of it.
    """
    everything = orders if replace else [*scenario.orders, *orders]
    changed = scenario.model_copy(
        update={
            "customers": [each for each in everything if isinstance(each, Customer)],
            "shipments": [each for each in everything if isinstance(each, Shipment)],
            "locks": Locks() if replace else scenario.locks,
        }
    )
    if not everything:
        return changed
    depots = scenario.depots or [default_depot(changed)]
    vehicles = scenario.vehicles or [default_fleet(changed, depots[0])]
    changed = changed.model_copy(update={"depots": depots, "vehicles": vehicles})
    if new := {
        name: round_up(max(1, sum(sizes(changed, name)))) for name in unlimited_loads(changed, changed.load_names)
    }:
        vehicles = [each.model_copy(update={"capacities": each.capacities | new}) for each in vehicles]
    return changed.model_copy(update={"vehicles": vehicles})


def unlimited_loads(scenario: Scenario, names: Sequence[str]) -> list[str]:
    """Those of the loads for which no vehicle has a capacity."""
    return [name for name in names if not any(name in vehicle.capacities for vehicle in scenario.vehicles)]


def with_room(scenario: Scenario) -> Scenario | None:
    """The scenario with enough of its largest vehicle to carry the loads, or None if more would not help."""
    vehicles = list(scenario.vehicles)
    for name in (None, *scenario.load_names) if vehicles else ():
        capacities = [_capacity(vehicle, name) for vehicle in vehicles]
        if not 0 < max(capacities) < inf:
            continue
        # Shipments do not all ride at once, and a vehicle that reloads carries its capacity on every trip.
        parcels = zip(scenario.customers, sizes(scenario, name), strict=False)
        load = sum(size for customer, size in parcels if size <= max(capacities) or customer.splittable)
        daily = [each and each * _trips(vehicle) for each, vehicle in zip(capacities, vehicles, strict=True)]
        room = sum(each * vehicle.count for each, vehicle in zip(daily, vehicles, strict=True) if vehicle.count)
        if load > room:
            largest = capacities.index(max(capacities))
            more = max(1, ceil((1.15 * load - room) / daily[largest]))  # parcels never pack perfectly
            count = min(vehicles[largest].count + more, limits.VEHICLES_OF_A_TYPE.most)
            vehicles[largest] = vehicles[largest].model_copy(update={"count": count})
    return None if vehicles == scenario.vehicles else scenario.model_copy(update={"vehicles": vehicles})


def _capacity(vehicle: Vehicle, name: str | None) -> float:
    capacity = vehicle.capacity if name is None else vehicle.capacities.get(name)
    return inf if capacity is None else capacity


def _trips(vehicle: Vehicle) -> float:
    return inf if vehicle.max_reloads is None else 1 + vehicle.max_reloads
