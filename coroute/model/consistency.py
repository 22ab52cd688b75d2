"""Checks that span several parts of a scenario: ids, references, positions and locks."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING

from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.places import Customer, Depot, Map, Place, Zone
from coroute.model.problems import Location, Problem, suggest

if TYPE_CHECKING:
    from coroute.model.scenario import Scenario

_POSITION_FIELDS = {"streets": ("lat", "lon"), "plane": ("x", "y"), "matrix": ("at",)}
_MAP_NAMES = {"streets": "a street map", "plane": "a plane", "matrix": "a matrix map"}
_MOST_PROBLEMS = 200  # a nearest-name suggestion for each of thousands of faults would take minutes


def inconsistencies(scenario: Scenario) -> list[Problem]:
    checks = (_repeated_ids, _positions, _fleet, _served_by, _zones, _locks)
    return list(islice(chain.from_iterable(check(scenario) for check in checks), _MOST_PROBLEMS))


def _unknown(location: Location, kind: str, name: str | None, known: Collection[str]) -> Iterator[Problem]:
    if name is not None and name not in known:
        yield Problem(location, f'There is no {kind} "{name}". {suggest(name, known)}')


def _repeated_ids(scenario: Scenario) -> Iterator[Problem]:
    fleet = {DRIVER: "drivers on foot"}
    lists: list[tuple[str, str, Sequence[Depot | Vehicle | Helper | Customer | Zone], dict[str, str]]] = [
        ("depots", "depot", scenario.depots, {}),
        ("vehicles", "vehicle", scenario.vehicles, fleet),
        ("helpers", "helper", scenario.helpers, fleet),
        ("customers", "customer", scenario.customers, {}),
        ("no_fly_zones", "zone", scenario.no_fly_zones, {}),
    ]
    for name, kind, parts, owners in lists:
        for index, part in enumerate(parts):
            if part.id in owners:
                message = f'The id "{part.id}" is already used for {owners[part.id]}. Choose another.'
                yield Problem((name, index, "id"), message)
            owners.setdefault(part.id, f"the {kind} in row {index + 1}")


def _positions(scenario: Scenario) -> Iterator[Problem]:
    matrix_ids = dict.fromkeys(scenario.map.matrix.ids if scenario.map.matrix else ())
    places: list[tuple[Location, Place]] = [(("depots", index), each) for index, each in enumerate(scenario.depots)]
    places += [(("customers", index), each) for index, each in enumerate(scenario.customers)]
    for index, route in enumerate(scenario.locks.routes):
        places += [(("locks", "routes", index, "stops", number), stop) for number, stop in enumerate(route.stops)]
    for location, place in places:
        if problem := position_problem(scenario.map, place):
            yield Problem((*location, *problem.location), problem.message)
        else:
            yield from _unknown((*location, "at"), "place in the matrix called", place.at, matrix_ids)


def position_problem(where: Map, place: Place) -> Problem | None:
    """Why the place's position is not one for this kind of map."""
    needed = _POSITION_FIELDS[where.kind]
    given = tuple(name for name in Place.model_fields if getattr(place, name) is not None)
    if given == needed:
        return None
    rule = f"On {_MAP_NAMES[where.kind]} a place has {' and '.join(f'`{name}`' for name in needed)}"
    if foreign := [name for name in given if name not in needed]:
        return Problem((foreign[0],), f"{rule}, and no {' or '.join(f'`{name}`' for name in foreign)}.")
    return Problem((next(name for name in needed if name not in given),), f"{rule}.")


def _fleet(scenario: Scenario) -> Iterator[Problem]:
    depots = dict.fromkeys(depot.id for depot in scenario.depots)
    helpers = dict.fromkeys(helper.id for helper in scenario.helpers)
    for index, vehicle in enumerate(scenario.vehicles):
        yield from _unknown(("vehicles", index, "start"), "depot", vehicle.start, depots)
        if vehicle.end != vehicle.start:
            yield from _unknown(("vehicles", index, "end"), "depot", vehicle.end, depots)
        for helper_id in vehicle.carries:
            yield from _unknown(("vehicles", index, "carries", helper_id), "helper", helper_id, helpers)
    fleet: dict[str, Sequence[Vehicle | Helper]] = {"vehicles": scenario.vehicles, "helpers": scenario.helpers}
    for name, movers in fleet.items():
        for index, mover in enumerate(movers):
            if mover.matrix is not None and scenario.map.kind != "matrix":
                yield Problem((name, index, "matrix"), "A matrix of its own needs a matrix map. Remove it.")


def _served_by(scenario: Scenario) -> Iterator[Problem]:
    servers = dict.fromkeys([*(each.id for each in scenario.vehicles), *(each.id for each in scenario.helpers), DRIVER])
    for index, customer in enumerate(scenario.customers):
        for server in customer.served_by or ():
            yield from _unknown(("customers", index, "served_by"), "vehicle or helper", server, servers)


def _zones(scenario: Scenario) -> Iterator[Problem]:
    if scenario.no_fly_zones and scenario.map.kind == "matrix":
        message = "A matrix map has no positions to draw zones on. Give the drone a matrix of its own instead."
        yield Problem(("no_fly_zones",), message)
    for index, zone in enumerate(scenario.no_fly_zones if scenario.map.kind == "streets" else ()):
        if any(abs(lon) > 180 or abs(lat) > 90 for lon, lat in zone.polygon):
            message = "A corner is not on the globe. Write each as longitude, then latitude, in degrees."
            yield Problem(("no_fly_zones", index, "polygon"), message)


def _locks(scenario: Scenario) -> Iterator[Problem]:
    customers = dict.fromkeys(customer.id for customer in scenario.customers)
    helpers = dict.fromkeys([*(helper.id for helper in scenario.helpers), DRIVER])
    counts = {vehicle.id: vehicle.count for vehicle in scenario.vehicles}
    locked_routes = set()
    owners: dict[str, tuple[str, int]] = {}
    for index, route in enumerate(scenario.locks.routes):
        location: Location = ("locks", "routes", index)
        yield from _unknown_unit(location, route.vehicle, route.unit, counts)
        if (route.vehicle, route.unit) in locked_routes:
            yield Problem(location, f"{route.vehicle} {route.unit} has two locked routes. Remove one.")
        locked_routes.add((route.vehicle, route.unit))
        for sortie in route.sorties:
            yield from _unknown(location, "helper", sortie.helper, helpers)
        for customer_id in route.customer_ids:
            yield from _unknown(location, "customer", customer_id, customers)
            if customer_id in owners:
                yield Problem(location, f'The locked routes visit "{customer_id}" twice. Remove one visit.')
            owners[customer_id] = route.vehicle, route.unit
    for index, lock in enumerate(scenario.locks.customers):
        location = ("locks", "customers", index)
        yield from _unknown((*location, "customer"), "customer", lock.customer, customers)
        yield from _unknown_unit(location, lock.vehicle, lock.unit, counts)
        if owners.setdefault(lock.customer, (lock.vehicle, lock.unit)) != (lock.vehicle, lock.unit):
            yield Problem(location, f'"{lock.customer}" is locked to two vehicles. Remove one lock.')


def _unknown_unit(location: Location, vehicle_id: str, unit: int, counts: dict[str, int]) -> Iterator[Problem]:
    yield from _unknown((*location, "vehicle"), "vehicle", vehicle_id, counts)
    if unit > counts.get(vehicle_id, unit):
        message = f"There is no {vehicle_id} {unit}: the fleet has {counts[vehicle_id]}. Remove the lock."
        yield Problem((*location, "unit"), message)
