"""Checks that span several parts of a scenario: ids, references and positions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain, islice
from typing import TYPE_CHECKING

from coroute.model.checks.locking import lock_problems
from coroute.model.checks.problems import Location, Problem, unknown
from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.orders import Order
from coroute.model.places import Depot, Hub, Map, Place, Zone
from coroute.model.traffic import ClosedRoad

if TYPE_CHECKING:
    from coroute.model.scenario import Scenario

_POSITION_FIELDS = {"streets": ("lat", "lon"), "plane": ("x", "y"), "matrix": ("at",)}
_MAP_NAMES = {"streets": "a street map", "plane": "a plane", "matrix": "a matrix map"}
_MOST_PROBLEMS = 200  # a nearest-name suggestion for each of thousands of faults would take minutes


def inconsistencies(scenario: Scenario) -> list[Problem]:
    checks = (_repeated_ids, _positions, _fleet, _served_by, _load_names, _zones, _closures, lock_problems)
    return list(islice(chain.from_iterable(check(scenario) for check in checks), _MOST_PROBLEMS))


def _repeated_ids(scenario: Scenario) -> Iterator[Problem]:
    fleet = {DRIVER: "drivers on foot"}
    orders: dict[str, str] = {}
    bases: dict[str, str] = {}
    lists: list[
        tuple[str, str, Sequence[Depot | Hub | Vehicle | Helper | Order | Zone | ClosedRoad], dict[str, str]]
    ] = [
        ("depots", "depot", scenario.depots, bases),
        ("hubs", "hub", scenario.hubs, bases),
        ("vehicles", "vehicle", scenario.vehicles, fleet),
        ("helpers", "helper", scenario.helpers, fleet),
        ("customers", "customer", scenario.customers, orders),
        ("shipments", "shipment", scenario.shipments, orders),
        ("no_fly_zones", "zone", scenario.no_fly_zones, {}),
        ("zones", "zone", scenario.zones, {}),
        ("traffic.closed_roads", "closed road", scenario.traffic.closed_roads, {}),
        ("traffic.closed_areas", "closed area", scenario.traffic.closed_areas, {}),
    ]
    for name, kind, parts, owners in lists:
        for index, part in enumerate(parts):
            if part.id in owners:
                message = f'The id "{part.id}" is already used for {owners[part.id]}. Choose another.'
                yield Problem((*name.split("."), index, "id"), message)
            owners.setdefault(part.id, f"the {kind} in row {index + 1}")


def _positions(scenario: Scenario) -> Iterator[Problem]:
    matrix_ids = dict.fromkeys(scenario.map.matrix.ids if scenario.map.matrix else ())
    places: list[tuple[Location, Place]] = [(("depots", index), each) for index, each in enumerate(scenario.depots)]
    places += [(("hubs", index), each) for index, each in enumerate(scenario.hubs)]
    places += [(("customers", index), each) for index, each in enumerate(scenario.customers)]
    for index, shipment in enumerate(scenario.shipments):
        places += [(("shipments", index, name), getattr(shipment, name)) for name in ("pickup", "delivery")]
    for index, route in enumerate(scenario.locks.routes):
        places += [(("locks", "routes", index, "stops", number), stop) for number, stop in enumerate(route.stops)]
    for location, place in places:
        if problem := position_problem(scenario.map, place):
            yield Problem((*location, *problem.location), problem.message)
        else:
            yield from unknown((*location, "at"), "place in the matrix called", place.at, matrix_ids)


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
    bases, base = scenario.bases, "depot or hub" if scenario.hubs else "depot"
    zones = dict.fromkeys(zone.id for zone in scenario.zones)
    for index, vehicle in enumerate(scenario.vehicles):
        yield from unknown(("vehicles", index, "start"), base, vehicle.start, bases)
        if vehicle.end != vehicle.start:
            yield from unknown(("vehicles", index, "end"), base, vehicle.end, bases)
        for zone_id in vehicle.barred_from:
            yield from unknown(("vehicles", index, "barred_from"), "zone", zone_id, zones)
        for helper_id in vehicle.seats:
            yield from unknown(("vehicles", index, "seats", helper_id), "helper", helper_id, helpers)
        for depot_id in vehicle.reload_at:
            yield from unknown(("vehicles", index, "reload_at"), "depot", depot_id, depots)
        for helper_id in vehicle.carries:
            yield from unknown(("vehicles", index, "carries", helper_id), "helper", helper_id, helpers)
    fleet: dict[str, Sequence[Vehicle | Helper]] = {"vehicles": scenario.vehicles, "helpers": scenario.helpers}
    for name, movers in fleet.items():
        for index, mover in enumerate(movers):
            if mover.matrix is not None and scenario.map.kind != "matrix":
                yield Problem((name, index, "matrix"), "A matrix of its own needs a matrix map. Remove it.")


def _served_by(scenario: Scenario) -> Iterator[Problem]:
    servers = dict.fromkeys([*(each.id for each in scenario.vehicles), *(each.id for each in scenario.helpers), DRIVER])
    for index, customer in enumerate(scenario.customers):
        for server in customer.served_by or ():
            yield from unknown(("customers", index, "served_by"), "vehicle or helper", server, servers)
    vehicles = dict.fromkeys(vehicle.id for vehicle in scenario.vehicles)
    for index, shipment in enumerate(scenario.shipments):
        location = ("shipments", index, "served_by")
        for server in shipment.served_by or ():
            if server in servers and server not in vehicles:
                yield Problem(location, f'Helpers and drivers on foot carry no shipments. Remove "{server}".')
            else:
                yield from unknown(location, "vehicle", server, vehicles)


def _load_names(scenario: Scenario) -> Iterator[Problem]:
    """A load that nothing limits would be ignored, and is most likely misspelt."""
    limits = [each.capacities for each in scenario.vehicles] + [each.capacities for each in scenario.helpers]
    limits += [vehicle.driver_walk.capacities for vehicle in scenario.vehicles if vehicle.driver_walk]
    known = dict.fromkeys(name for each in limits for name in each)
    lists: dict[tuple[str, str], Sequence[Order]] = {
        ("customers", "loads"): scenario.customers,
        ("customers", "return_loads"): scenario.customers,
        ("shipments", "loads"): scenario.shipments,
    }
    for (part, field), orders in lists.items():
        for index, order in enumerate(orders):
            for name in getattr(order, field):
                yield from unknown((part, index, field, name), "vehicle or helper with a capacity for", name, known)


def _zones(scenario: Scenario) -> Iterator[Problem]:
    if scenario.no_fly_zones and scenario.map.kind == "matrix":
        message = "A matrix map has no positions to draw zones on. Give the drone a matrix of its own instead."
        yield Problem(("no_fly_zones",), message)
    if scenario.zones and scenario.map.kind == "matrix":
        message = "A matrix map has no positions to draw zones on. Give the vehicle a matrix of its own instead."
        yield Problem(("zones",), message)
    lists: dict[Location, list[Zone]] = {
        ("no_fly_zones",): scenario.no_fly_zones,
        ("zones",): scenario.zones,
        ("traffic", "closed_areas"): scenario.traffic.closed_areas,
    }
    for location, zones in lists.items() if scenario.map.kind == "streets" else ():
        for index, zone in enumerate(zones):
            if any(abs(lon) > 180 or abs(lat) > 90 for lon, lat in zone.polygon):
                message = "A corner is not on the globe. Write each as longitude, then latitude, in degrees."
                yield Problem((*location, index, "polygon"), message)


def _closures(scenario: Scenario) -> Iterator[Problem]:
    traffic, kind = scenario.traffic, scenario.map.kind
    if traffic.closed_areas and kind == "matrix":
        message = "A matrix map has no positions to draw areas on. Change the matrix's distances and times instead."
        yield Problem(("traffic", "closed_areas"), message)
    if traffic.closed_roads and kind != "streets":
        instead = "Close an area" if kind == "plane" else "Change the matrix's distances and times"
        yield Problem(("traffic", "closed_roads"), f"Only a street map has roads to close. {instead} instead.")
    for index, road in enumerate(traffic.closed_roads if kind == "streets" else ()):
        if problem := position_problem(scenario.map, road):
            yield Problem(("traffic", "closed_roads", index, *problem.location), problem.message)
