"""Travel on real streets: vehicles by road, drones by air, and everyone else on foot."""

import math
from collections.abc import Sequence

import numpy as np

from coroute.cities.catalogue import map_errors
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel.air import Airspace, Floats, airspace, coordinates, outlines
from coroute.travel.closures import city_for
from coroute.travel.ground import Kerb, Mover, Table
from coroute.travel.movers import barred_zones, drives, flies, minutes_per_km
from coroute.travel.periods import Periods, profile_of
from maps.city import Way
from maps.geometry import Point, great_circle_m
from maps.routing.router import Places, Router
from maps.streets.kerbs import Barrier
from maps.streets.snapping import Snap


def way_of(mover: Mover, route_by: str) -> Way:
    """How a mover who does not fly finds its paths. At one speed everywhere, the shortest path is the fastest."""
    if isinstance(mover, Vehicle):
        if not drives(mover):
            return "wheels"
        return "fastest" if route_by == "time" and mover.speed_kmh is None else "shortest"
    return "wheels" if isinstance(mover, Helper) and mover.kind == "robot" else "foot"


def flown_km(origins: Floats, destinations: Floats) -> Floats:
    return great_circle_m(origins[:, None], destinations) / 1000


class StreetGround:
    """A way by road runs from kerb to kerb. One on footways runs from the very spot, with the step to the path."""

    def __init__(self, scenario: Scenario) -> None:
        self._scenario = scenario
        self._city = city_for(scenario)
        with map_errors():
            self._kerbs = self._city.kerbs

    def kerbs(self, spots: Sequence[Spot]) -> list[Kerb]:
        junctions = self._junction_spots()
        return [
            Kerb(Spot(snap.lon, snap.lat) if snap.junction < 0 else junctions[snap.junction], snap.moved_m, barrier)
            for snap, barrier in self._find_kerbs(spots)
        ]

    def table(self, mover: Mover, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Table:
        scenario = self._scenario
        if flies(mover):
            km = self._sky().distances_km(coordinates(origins), coordinates(destinations), np.float32)
            return Table(km, km, self._pace(mover))
        way = way_of(mover, scenario.route_by)
        street_speeds = _keeps_street_speeds(mover)
        with map_errors():
            starts = self._places(way, origins)
            targets = starts if destinations is origins else self._places(way, destinations)
            km, minutes = self._router(mover).tables(starts, targets, timed=street_speeds)
        return Table(km, minutes if street_speeds else km, self._pace(mover))

    def periods(self, vehicle: Vehicle, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Periods | None:
        profile = profile_of(self._scenario.traffic)
        if profile.is_usual or not drives(vehicle):
            return None
        if (profile.slowness == profile.slowness[:, :1]).all():  # the road class makes no difference
            table = self.table(vehicle, origins, destinations)
            return Periods(profile.bounds, profile.slowness[:, :1], table.timing[None] * table.pace)
        way = way_of(vehicle, self._scenario.route_by)
        with map_errors():
            ends = self._places(way, origins), self._places(way, destinations)
            by_class = self._router(vehicle).tables_by_grade(*ends, timed=vehicle.speed_kmh is None)
        by_class *= self._pace(vehicle)
        return Periods(*profile, by_class)

    def path(self, mover: Mover, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        """Where there is no way, the straight line, so that a broken plan can still be drawn."""
        if flies(mover):
            return self._sky().path(origin, destination)
        way = way_of(mover, self._scenario.route_by)
        with map_errors():
            points = self._router(mover).path(self._places(way, [origin, destination]))
        return points or _points([origin, destination])

    def segments(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> list[tuple[int, float]]:
        """A road vehicle's way as segments of the city's `drive` network, each with its usual minutes there."""
        with map_errors():
            pair = self._places(way_of(vehicle, self._scenario.route_by), [origin, destination])
            stretches = self._router(vehicle).stretches(pair) or []
        drive = self._city.drive
        whole, unit = (drive.duration_ms, 1 / 60_000) if vehicle.speed_kmh is None else (drive.length_mm, 1e-6)
        unit *= self._pace(vehicle)
        return [
            (segment, int(whole[segment, int(last < first)]) * abs(last - first) * unit)
            for segment, first, last in stretches
            if last != first
        ]

    def junctions_near(self, homes: Sequence[Spot], limits_km: Sequence[float], most: int) -> list[list[Spot]]:
        if not homes or most <= 0:
            return [[] for _ in homes]
        with map_errors():
            found = self._city.junctions_near(_points(homes), limits_km, most, self._scenario.max_door_m)
        junctions = self._junction_spots()
        return [[junctions[junction] for junction in row] for row in found]

    def label(self, spot: Spot) -> str:
        [(snap, barrier)] = self._find_kerbs([spot])
        return self._city.names.label(snap) if barrier in (None, "no_stopping") else ""

    def _pace(self, mover: Mover) -> float:
        if _keeps_street_speeds(mover):
            return 1 / self._scenario.speed_factor
        return minutes_per_km(mover, self._scenario.customer_walk_kmh)

    def _router(self, mover: Mover) -> Router:
        scenario = self._scenario
        return self._city.router(way_of(mover, scenario.route_by), outlines(barred_zones(mover, scenario)))

    def _sky(self) -> Airspace:
        return airspace(self._scenario.no_fly_zones, flown_km)

    def _find_kerbs(self, spots: Sequence[Spot]) -> list[tuple[Snap, Barrier | None]]:
        return self._kerbs.find(_points(spots), [spot.node for spot in spots], self._scenario.max_door_m)

    def _places(self, way: Way, spots: Sequence[Spot]) -> Places:
        if way in ("foot", "wheels"):
            return self._city.foot_places(_points(spots), self._scenario.max_door_m, wheels=way == "wheels")
        found = self._find_kerbs(spots)
        # A vehicle can drive to a junction where it may not stop; the checker says what is wrong with that.
        approach_m = [0.0 if barrier in (None, "no_stopping") else math.inf for _, barrier in found]
        return Places([snap for snap, _ in found], [(snap.lon, snap.lat) for snap, _ in found], approach_m)

    def _junction_spots(self) -> list[Spot]:
        def make() -> list[Spot]:
            drive = self._city.drive
            pairs = zip(drive.node_point.tolist(), drive.node_id.tolist(), strict=True)
            return [Spot(lon, lat, None, node) for (lon, lat), node in pairs]

        return self._city.once("junction spots", make)


def _keeps_street_speeds(mover: Mover) -> bool:
    return isinstance(mover, Vehicle) and drives(mover) and mover.speed_kmh is None


def _points(spots: Sequence[Spot]) -> list[Point]:
    return [(spot.x, spot.y) for spot in spots]
