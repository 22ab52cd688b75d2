"""One city's networks and routers, each loaded when it is first needed."""

import math
import threading
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

import numpy as np

from maps.cache import ArrayCache
from maps.geometry import Box, Point, Polygon, great_circle_m
from maps.sources import Source
from maps.streets.kerbs import Kerbs
from maps.streets.names import StreetNames
from maps.streets.network import CLOSED, Network, compile_network, on_foot, without_steps
from maps.streets.roads import Road
from maps.streets.snapping import JUNCTION_M, Snap, Snapper

if TYPE_CHECKING:
    from maps.routing.router import Places, Router

Way = Literal["fastest", "shortest", "foot", "wheels"]
"""Driving by time or by distance; walking; and rolling, which is walking without steps."""

Part = TypeVar("Part")

_opening = threading.Lock()


def open_city(source: Source, cache_root: Path) -> "City":
    """The same object for as long as the source stays the same, so that its networks stay loaded."""
    with _opening:
        return _open_city(source, source.version(), cache_root)


@lru_cache(maxsize=6)
def _open_city(source: Source, version: str, cache_root: Path) -> "City":
    return City(source, ArrayCache(cache_root / source.key, version))


@lru_cache(maxsize=8)
def _avoiding(router: "Router", areas: tuple[Polygon, ...]) -> "Router":
    """Areas change as a planner draws, so these routers are kept in memory only, and only the recent ones."""
    return router.avoiding(areas)


class City:
    """Safe to share between threads."""

    def __init__(self, source: Source, cache: ArrayCache) -> None:
        self.source = source
        self._cache = cache
        self._parts: dict[Hashable, Any] = {}
        self._locks: dict[Hashable, threading.Lock] = {}

    def once(self, name: Hashable, make: Callable[[], Part]) -> Part:
        """Something derived from this city, made by the first thread that asks and kept with it."""
        if name not in self._parts:
            with self._locks.setdefault(name, threading.Lock()):
                if name not in self._parts:
                    self._parts[name] = make()
        return self._parts[name]

    @property
    def bounds(self) -> Box:
        points = self.drive.shape_point
        (west, south), (east, north) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
        return west, south, east, north

    @property
    def drive(self) -> Network:
        def build() -> Network:
            return compile_network(self.source.drive_graph(), for_driving=True)

        return self.once("drive", lambda: self._cache.get("drive", Network, build))

    @property
    def walk(self) -> Network:
        """The footways; without them, the streets in both directions, except motorways and trunk roads."""

        def build() -> Network:
            network = compile_network(self.source.walk_graph(), for_driving=False)
            return on_foot(network, worst_banned=Road.MOTORWAY_LINK)

        def load() -> Network:
            if self.source.has_footways:
                return self._cache.get("walk", Network, build)
            return on_foot(self.drive, worst_banned=Road.TRUNK)

        return self.once("walk", load)

    @property
    def kerbs(self) -> Kerbs:
        return self.once("kerbs", lambda: Kerbs(self.drive))

    @property
    def names(self) -> StreetNames:
        return self.once("names", lambda: StreetNames(self.drive))

    def router(self, way: Way, avoiding: tuple[Polygon, ...] = ()) -> "Router":
        router = self.once(way, lambda: self._load_router(way))
        return _avoiding(router, avoiding) if avoiding else router

    def _load_router(self, way: Way) -> "Router":
        from maps.routing.contraction import Hierarchy  # drawing a city needs no numba
        from maps.routing.router import Router

        network = self.drive if way in ("fastest", "shortest") else self.walk
        if way == "wheels":
            if not (network.road == Road.STEPS).any():
                return self.router("foot")
            network = without_steps(network)
        return Router(network, fastest=way == "fastest", keep=lambda build: self._cache.get(way, Hierarchy, build))

    def foot_places(self, points: Sequence[Point], max_door_m: float, *, wheels: bool = False) -> "Places":
        """Points joined to the footways by a straight line, which counts as part of the walk."""
        from maps.routing.router import Places

        snapper = self.once("foot snapper", self._foot_snapper)
        if snapper is None:
            return Places([Snap(0, -1, 0.0, *point, math.inf) for point in points], points, [math.inf] * len(points))
        snaps = snapper.snap(points)
        if wheels:
            snaps = [self._off_steps(snap, point) for snap, point in zip(snaps, points, strict=True)]
        moved_m = (snap.moved_m for snap in snaps)
        return Places(snaps, points, [0.0 if m <= JUNCTION_M else m if m <= max_door_m else math.inf for m in moved_m])

    def junctions_near(
        self, homes: Sequence[Point], limits_km: Sequence[float], most: int, max_door_m: float
    ) -> list[list[int]]:
        """For each home, the drive network's junctions where a vehicle may stop within its walk, nearest first."""
        router, junctions = self.router("foot"), np.flatnonzero(self.kerbs.junctions)

        def join() -> Any:
            points = [(lon, lat) for lon, lat in self.drive.node_point[junctions].tolist()]
            return router.with_targets(self.foot_places(points, max_door_m))

        graph = self.once(("meeting points", max_door_m), join)
        found = router.nearest(graph, self.foot_places(homes, max_door_m), limits_km, most)
        return [junctions[row].tolist() for row in found]

    def _foot_snapper(self) -> Snapper | None:
        walk = self.walk
        walkable = walk.length_mm[:, 0] != CLOSED
        if not walkable.any():
            return None
        return Snapper(walk, walkable, np.isin(np.arange(len(walk.node_id)), walk.ends[walkable]))

    def _off_steps(self, snap: Snap, point: Point) -> Snap:
        """A place beside a flight of steps belongs to its nearer end, which a robot may or may not be able to reach."""
        walk = self.walk
        if snap.segment < 0 or walk.road[snap.segment] != Road.STEPS:
            return snap
        junction = int(walk.ends[snap.segment, round(snap.share)])
        lon, lat = walk.node_point[junction].tolist()
        return Snap(junction, -1, 0.0, lon, lat, float(great_circle_m(np.array(point), walk.node_point[junction])))
