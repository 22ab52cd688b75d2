"""Putting imported customers in a scenario, with a depot and a fleet if it has none."""

from math import ceil, floor, hypot, log10
from statistics import fmean, median

from coroute.cities import is_available
from coroute.formats.tables.target import DEFAULT_VEHICLE
from coroute.model.fleet import Vehicle
from coroute.model.places import Customer, Depot
from coroute.model.scenario import Locks, Scenario
from coroute.travel import ground_for

_PARKING_MIN = 2
_USUAL_SHIFT = (8 * 60, 18 * 60)
_APPROACH_MIN = 120  # allowed before the first window and after the last
_LEG_MIN = 15  # a generous drive between two customers


def with_customers(scenario: Scenario, customers: list[Customer], *, replace: bool) -> Scenario:
    """Replacing the customers also drops the locks, which named them."""
    everyone = customers if replace else [*scenario.customers, *customers]
    depots, vehicles = scenario.depots, scenario.vehicles
    if everyone:
        depots = depots or [_default_depot(scenario, everyone)]
        vehicles = vehicles or [_default_fleet(everyone, depots[0])]
    locks = Locks() if replace else scenario.locks
    return scenario.model_copy(update={"customers": everyone, "depots": depots, "vehicles": vehicles, "locks": locks})


def with_room(scenario: Scenario) -> Scenario | None:
    """The scenario with enough of its largest vehicle to carry the load, or None if more would not help."""
    capacities = [vehicle.capacity for vehicle in scenario.vehicles if vehicle.capacity is not None]
    if not capacities or len(capacities) < len(scenario.vehicles) or max(capacities) == 0:
        return None
    load = sum(customer.demand for customer in scenario.customers if customer.demand <= max(capacities))
    room = sum(capacity * vehicle.count for capacity, vehicle in zip(capacities, scenario.vehicles, strict=True))
    if load <= room:
        return None
    vehicles, largest = list(scenario.vehicles), capacities.index(max(capacities))
    more = ceil((1.15 * load - room) / max(capacities))  # parcels never pack perfectly
    vehicles[largest] = vehicles[largest].model_copy(update={"count": vehicles[largest].count + more})
    return scenario.model_copy(update={"vehicles": vehicles})


def _default_depot(scenario: Scenario, customers: list[Customer]) -> Depot:
    """At the most central customer whom a van can reach, since the centre itself may be a river or a park."""
    x, y = median(each.spot.x for each in customers), median(each.spot.y for each in customers)
    spots = sorted((each.spot for each in customers), key=lambda spot: hypot(spot.x - x, spot.y - y))[:50]
    if is_available(scenario.map):
        spots = [kerb.spot for kerb in ground_for(scenario).kerbs(spots) if kerb.barrier is None] or spots
    return Depot(id="depot", name="Depot", **scenario.map.position(spots[0]))


def _default_fleet(customers: list[Customer], depot: Depot) -> Vehicle:
    """More vans than the loads and the windows need: those that stay unused cost nothing."""
    loads = [customer.demand for customer in customers]
    capacity = _round_up(max(100, max(loads), 40 * fmean(loads)))
    windows = [customer.window for customer in customers if customer.window]
    longest_service = max(customer.service_min for customer in customers)
    shift = (
        max(0, min([_USUAL_SHIFT[0], *(start - _APPROACH_MIN for start, _ in windows)])),
        max(
            [
                _USUAL_SHIFT[1],
                *(ceil(end + longest_service) + _APPROACH_MIN for _, end in [*windows, (0, _USUAL_SHIFT[0])]),
            ]
        ),
    )
    work = [(each.window or shift, each.service_min + _PARKING_MIN + _LEG_MIN) for each in customers]

    def busy_at(moment: float) -> float:
        """How many vans are at work, if each customer's work is spread over their window."""
        return sum(
            minutes / (end - start + minutes) for (start, end), minutes in work if start <= moment <= end + minutes
        )

    for_time = 1.5 * max(busy_at(moment) for moment in {start for (start, _), _ in work})
    count = min(len(customers), ceil(max(2 * sum(loads) / capacity, for_time)) + 1)
    costs = {"fixed_cost": 60, "cost_per_km": 0.5, "cost_per_hour": 25}
    fields = {"count": count, "capacity": capacity, "shift": shift, "parking_min": _PARKING_MIN, **costs}
    return Vehicle.model_validate({"id": DEFAULT_VEHICLE, "start": depot.id, **fields})


def _round_up(value: float) -> float:
    step = 10 ** floor(log10(value))
    return ceil(value / step) * step
