"""Move a scenario onto the schematic, so that it can be tried with no real city at hand."""

from collections.abc import Callable, Iterator
from typing import TypeVar

import numpy as np

from coroute.cities.catalogue import KNOWN, SCHEMATIC, city_of, is_schematic, map_errors
from coroute.errors import InputError
from coroute.model.places import Map, Place, Zone
from coroute.model.scenario import Scenario
from coroute.model.traffic import Traffic
from maps.geometry import Floats, Frame

Moved = TypeVar("Moved", bound=Place)

# The part of the grid that a scenario from elsewhere is fitted into.
_WIDTH_M, _MIDDLE_EAST_M = 2500.0, -200.0
_SOUTH_STREET, _MIDDLE_STREET, _NORTH_STREET = 4, 32, 122
_STRAY_M = 100_000.0  # a place this far from the others is a mistake, and must not shrink the rest to a dot


def on_schematic(scenario: Scenario) -> Scenario:
    """The same day on the schematic of Manhattan.

    Places in Manhattan keep their coordinates. Others keep their arrangement, shrunk to fit the island where need be.
    Locked routes are dropped, since they follow other streets, and so are another city's closed roads.
    """
    if is_schematic(scenario.map):
        return scenario
    if scenario.map.kind == "matrix":
        raise InputError("A scenario on a distance matrix has no positions, so it cannot go on the schematic.")
    changes = {"map": Map(city=SCHEMATIC), "so_far": None, "locks": scenario.locks.model_copy(update={"routes": []})}
    moved = scenario.model_copy(update=changes)
    points = np.array([place.spot[:2] for place in (*scenario.bases.values(), *scenario.ends)], dtype=np.float64)
    if not len(points):
        traffic = Traffic(profile=scenario.traffic.profile)
        return moved.model_copy(update={"no_fly_zones": [], "zones": [], "traffic": traffic})
    if not scenario.map.plane and _in_manhattan(np.median(points, axis=0)):
        return moved
    fit = _fitting(points, plane=scenario.map.plane)
    landed = iter(_on_streets(fit(points), scenario.max_door_m))
    # In the order of `points`.
    depots = [_at(depot, landed) for depot in scenario.depots]
    hubs = [_at(hub, landed) for hub in scenario.hubs]
    customers = [_at(customer, landed, address="") for customer in scenario.customers]
    shipments = [
        shipment.model_copy(
            update={name: _at(getattr(shipment, name), landed, address="") for name in ("pickup", "delivery")}
        )
        for shipment in scenario.shipments
    ]
    places = {"depots": depots, "hubs": hubs, "customers": customers, "shipments": shipments}
    zones = {"no_fly_zones": _fitted(scenario.no_fly_zones, fit), "zones": _fitted(scenario.zones, fit)}
    traffic = Traffic(profile=scenario.traffic.profile, closed_areas=_fitted(scenario.traffic.closed_areas, fit))
    name = f"{scenario.name} (on the schematic)".strip()
    return moved.model_copy(update={"name": name, "traffic": traffic, **places, **zones})


def _fitted(zones: list[Zone], fit: Callable[[Floats], Floats]) -> list[Zone]:
    return [
        zone.model_copy(update={"polygon": [(lon, lat) for lon, lat in fit(np.array(zone.polygon)).tolist()]})
        for zone in zones
    ]


def _in_manhattan(point: Floats) -> bool:
    bounds = KNOWN[SCHEMATIC].bounds
    return bounds is not None and bool(((bounds[:2] <= point) & (point <= bounds[2:])).all())


def _fitting(points: Floats, *, plane: bool) -> Callable[[Floats], Floats]:
    """From the scenario's coordinates to the schematic's, with the longer side along the island."""
    from maps.schematic import layout

    middle = np.median(points, axis=0)

    def in_metres(some: Floats) -> Floats:
        return (some - middle) * 1000 if plane else Frame(*middle.tolist()).to_metres(some)

    points_m = in_metres(points)
    apart_m = np.hypot(*points_m.T)
    points_m = points_m[apart_m <= max(_STRAY_M, 10 * float(np.median(apart_m)))]
    width_m, height_m = np.ptp(points_m, axis=0)
    turn = np.array([[0, 1], [-1, 0]]) if width_m > height_m else np.eye(2)
    low, high = (points_m @ turn).min(axis=0), (points_m @ turn).max(axis=0)
    south_m = layout.north_of(_SOUTH_STREET)
    room = np.array([_WIDTH_M, layout.north_of(_NORTH_STREET) - south_m])
    scale = np.minimum(1, room / np.maximum(high - low, 1))
    north_m = max(layout.north_of(_MIDDLE_STREET), south_m + (high - low)[1] * scale[1] / 2)

    def fit(some: Floats) -> Floats:
        grid_m = (in_metres(some) @ turn - (low + high) / 2) * scale + (_MIDDLE_EAST_M, north_m)
        return np.clip(layout.to_degrees(grid_m).round(6), (-180, -90), (180, 90))

    return fit


def _on_streets(points: Floats, max_door_m: float) -> list[tuple[float, float]]:
    """A place that has landed in Central Park or off the shore moves to the nearest street."""
    landed = [(lon, lat) for lon, lat in points.tolist()]
    with map_errors():
        kerbs = city_of(Map(city=SCHEMATIC)).kerbs.find(landed, [None] * len(landed), max_door_m)
    return [
        (snap.lon, snap.lat) if min(max_door_m, 50) < snap.moved_m < 1000 else point
        for point, (snap, _) in zip(landed, kerbs, strict=True)
    ]


def _at(place: Moved, points: Iterator[tuple[float, float]], **changes: str) -> Moved:
    """The place at the next of the points."""
    lon, lat = next(points)
    return place.model_copy(update={"lon": lon, "lat": lat, "x": None, "y": None, **changes})
