"""Made-up customer positions along real streets, for trials."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from coroute.cities.catalogue import city_of, map_errors, title_of
from coroute.errors import InputError
from coroute.model.places import Map, Spot
from maps.geometry import Box, Frame, Point
from maps.streets.network import Network

_STEP_M = 15.0  # candidates lie about this far apart along the streets
_CLUSTER_SHARE = 0.2  # of the spacing that the clusters would have if they were spread evenly


class Circle(NamedTuple):
    lon: float
    lat: float
    radius_km: float


Area = Circle | Box | Sequence[Point]
"""A circle, a box (west, south, east, north) or a polygon's `(lon, lat)` corners."""


def random_spots(where: Map, count: int, *, area: Area | None = None, clusters: int = 0, seed: int = 1) -> list[Spot]:
    """Spots on streets where a vehicle can stop, spread evenly along them or gathered in `clusters` neighbourhoods."""
    if count < 0 or clusters < 0:
        raise InputError("The numbers of customers and of clusters cannot be negative.")
    city = city_of(where)
    with map_errors():
        frame = Frame(*city.drive.node_point.mean(axis=0).tolist())
        points_m = city.once("doors", lambda: _doors_m(city.drive, city.kerbs.segments, frame))
    if area is not None:
        points_m = points_m[shapely.intersects_xy(_outline_m(area, frame), points_m)]
    if not len(points_m):
        raise InputError(f"That area has no street of {title_of(where)} on which a van can stop. Choose a larger one.")
    random = np.random.default_rng(abs(seed))
    weights = np.full(len(points_m), 1e-12 if clusters else 1.0)
    spread_m = max(100.0, _CLUSTER_SHARE * np.sqrt(np.ptp(points_m, axis=0).prod() / max(clusters, 1)))
    for centre in random.choice(points_m, min(clusters, count)):
        bell = np.exp(-((points_m - centre) ** 2).sum(axis=1) / (2 * spread_m**2))
        weights += bell / bell.sum()
    chosen = random.choice(len(points_m), count, replace=count > len(points_m), p=weights / weights.sum())
    return [Spot(lon, lat) for lon, lat in frame.to_degrees(points_m[chosen]).round(6).tolist()]


def _doors_m(network: Network, usable: Any, frame: Frame) -> Any:
    lines = shapely.linestrings(frame.to_metres(network.shape_point), indices=network.shape_owner())[usable]
    points, line = shapely.get_coordinates(shapely.segmentize(lines, _STEP_M), return_index=True)
    return ((points[:-1] + points[1:]) / 2)[line[:-1] == line[1:]]


def _outline_m(area: Area, frame: Frame) -> Any:
    if isinstance(area, Circle):
        return shapely.Point(frame.to_metres(np.array(area[:2]))).buffer(area.radius_km * 1000)
    numbers = np.array(area, dtype=np.float64)
    if numbers.shape == (4,):
        return shapely.box(*frame.to_metres(numbers.reshape(2, 2)).ravel())
    if numbers.ndim != 2 or len(numbers) < 3:
        raise InputError("An area needs at least three corners.")
    return shapely.make_valid(shapely.Polygon(frame.to_metres(numbers)))
