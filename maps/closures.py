"""A city with some of its roads closed."""

from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from maps.city import City, Way
from maps.geometry import Flags, Point, Polygon
from maps.streets.cuts import Cuts
from maps.streets.names import StreetNames
from maps.streets.network import CLOSED, Network
from maps.streets.snapping import StreetIndex

if TYPE_CHECKING:
    from maps.routing.router import Places, Router


def nearest_segments(city: City, points: Sequence[Point]) -> list[tuple[int, float]]:
    """For each point, the nearest segment of road of any class, and how many metres away it is."""
    if not points:
        return []
    roads = city.once("all roads", lambda: StreetIndex(city.drive, np.ones(len(city.drive.ends), np.bool_)))
    segments, away_m = roads.nearest(roads.points(np.array(points, dtype=np.float64)))
    return list(zip(segments.tolist(), away_m.tolist(), strict=True))


def closed_segments(city: City, segments: Sequence[int], areas: Sequence[Polygon]) -> Flags:
    """These segments, and those that enter these areas."""
    closed = Cuts(city.drive, areas).segments if areas else np.zeros(len(city.drive.ends), np.bool_)
    closed[list(segments)] = True
    return closed


@lru_cache(maxsize=4)
def with_closures(city: City, segments: tuple[int, ...], areas: tuple[Polygon, ...]) -> "ClosedCity":
    """Recent ones are remembered."""
    return ClosedCity(city, closed_segments(city, segments, areas))


class ClosedCity(City):
    """Its kerbs are on the streets that can still be reached and left. The footways are those of the usual city."""

    def __init__(self, usual: City, closed: Flags) -> None:
        super().__init__(usual.source, usual._cache)
        self.closed = closed
        self._usual = usual

    @property
    def drive(self) -> Network:
        return self.once("drive", lambda: _without(self._usual.drive, self.closed))

    @property
    def walk(self) -> Network:
        return self._usual.walk

    @property
    def names(self) -> StreetNames:
        return self._usual.names

    def foot_places(self, points: Sequence[Point], max_door_m: float, *, wheels: bool = False) -> "Places":
        return self._usual.foot_places(points, max_door_m, wheels=wheels)

    def _load_router(self, way: Way) -> "Router":
        from maps.routing.router import Router

        if way in ("foot", "wheels"):
            return self._usual.router(way)
        return Router(self.drive, fastest=way == "fastest")


def _without(network: Network, closed: Flags) -> Network:
    import networkx as nx

    length_mm = np.where(closed[:, None], CLOSED, network.length_mm)
    arcs = np.stack([network.ends, network.ends[:, ::-1]], axis=1)[length_mm != CLOSED]
    largest = max(nx.strongly_connected_components(nx.DiGraph(map(tuple, arcs.tolist()))), key=len, default=())
    return network._replace(length_mm=length_mm, connected=np.isin(np.arange(len(network.node_id)), list(largest)))
