"""A default depot and fleet for imported orders."""

from math import ceil, floor, hypot, log10
from statistics import fmean, median

from coroute import limits
from coroute.cities import is_available
from coroute.formats.tables.target import DEFAULT_VEHICLE
from coroute.model.fleet import Vehicle
from coroute.model.places import Depot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

_PARKING_MIN = 2
_USUAL_SHIFT = (8 * 60, 18 * 60)
_APPROACH_MIN = 120  # allowed before the first window and after the last
_LEG_MIN = 15  # a generous drive between two customers
_SEATS = 8


def default_depot(scenario: Scenario) -> Depot:
    """At the most central place to visit that a van can reach, since the centre itself may be a river or a park."""
    spots = [each.spot for each in scenario.ends]
    x, y = median(spot.x for spot in spots), median(spot.y for spot in spots)
    spots = sorted(spots, key=lambda spot: hypot(spot.x - x, spot.y - y))[:50]
    if is_available(scenario.map):
        spots = [kerb.spot for kerb in ground_for(scenario).kerbs(spots) if kerb.barrier is None] or spots
    return Depot(id="depot", name="Depot", **scenario.map.position(spots[0]))


def sizes(scenario: Scenario, name: str | None = None) -> list[float]:
    """The room that each order needs, customers first, in a named load or else in the first one."""
    if name is None:
        return [
            *(max(each.demand, each.returns) for each in scenario.customers),
            *(each.demand for each in scenario.shipments),
        ]
    customers = (max(each.loads.get(name, 0), each.return_loads.get(name, 0)) for each in scenario.customers)
    return [*customers, *(each.loads.get(name, 0) for each in scenario.shipments)]


def default_fleet(scenario: Scenario, depot: Depot) -> Vehicle:
    """More vans than the loads and the windows need, with every skill: those that stay unused cost nothing."""
    loads = {name: sizes(scenario, name) for name in (None, *scenario.load_names)}
    room = {name: round_up(max(100 if name is None else 1, *each, 40 * fmean(each))) for name, each in loads.items()}
    if not scenario.customers and all(each.passenger for each in scenario.shipments):
        room[None] = max(_SEATS, *loads[None])
    shift = _shift(scenario)
    for_loads = max(2 * sum(each[: len(scenario.customers)]) / room[name] for name, each in loads.items())
    count = min(len(scenario.orders), ceil(max(for_loads, 1.5 * _busiest(scenario, shift))) + 1)
    fields = {"count": count, "capacity": room.pop(None), "shift": shift, "parking_min": _PARKING_MIN}
    costs = {"fixed_cost": 60, "cost_per_km": 0.5, "cost_per_hour": 25}
    needs = {"capacities": room, "skills": sorted({skill for order in scenario.orders for skill in order.skills})}
    needed: dict[str, object] = {name: value for name, value in needs.items() if value}
    if any(each.ready for each in scenario.customers):
        needed["max_reloads"] = None  # so that what is ready late does not hold up the rest
    return Vehicle.model_validate({"id": DEFAULT_VEHICLE, "start": depot.id, **fields, **costs, **needed})


def _shift(scenario: Scenario) -> tuple[float, float]:
    windows = [window for end in scenario.ends for window in end.windows]
    longest_service = max(end.service_min for end in scenario.ends)
    latest = [_USUAL_SHIFT[0], *(end for _, end in windows), *(each.ready or 0 for each in scenario.customers)]
    return (
        max(0, min([_USUAL_SHIFT[0], *(start - _APPROACH_MIN for start, _ in windows)])),
        min(max(_USUAL_SHIFT[1], ceil(max(latest) + longest_service) + _APPROACH_MIN), limits.AMOUNT.most),
    )


def _busiest(scenario: Scenario, shift: tuple[float, float]) -> float:
    """The most vans at work at once, if each visit's work is spread over its window."""
    windows = []
    for customer in scenario.customers:
        start, end = customer.window or shift
        windows.append((min(max(start, customer.ready or 0), end), end))
    for each in scenario.shipments:
        windows += [
            each.pickup.window or each.delivery.window or shift,
            each.delivery.window or each.pickup.window or shift,
        ]
    work = [
        (window, each.service_min + _PARKING_MIN + _LEG_MIN)
        for window, each in zip(windows, scenario.ends, strict=True)
    ]

    def busy_at(moment: float) -> float:
        return sum(
            minutes / (end - start + minutes) for (start, end), minutes in work if start <= moment <= end + minutes
        )

    return max(busy_at(moment) for moment in {start for start, _ in windows})


def round_up(value: float) -> float:
    step = 10 ** floor(log10(value))
    return min(ceil(value / step) * step, limits.AMOUNT.most)
