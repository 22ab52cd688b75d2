"""Distances on the globe, and a flat frame in metres for one city. Points are (longitude, latitude)."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Point = tuple[float, float]
Polygon = tuple[Point, ...]
Box = tuple[float, float, float, float]
"""West, south, east, north."""

EARTH_RADIUS_M = 6_371_009.0  # as in OSMnx


def _unit_vectors(points: Floats) -> tuple[Floats, Floats, Floats]:
    lon, lat = np.radians(points[..., 0]), np.radians(points[..., 1])
    return np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)


def great_circle_m(first: Floats, second: Floats) -> Floats:
    """Distances between arrays of points, which broadcast. Going by the chord keeps sines out of a large table."""
    x, y, z = (one - other for one, other in zip(_unit_vectors(first), _unit_vectors(second), strict=True))
    return 2 * EARTH_RADIUS_M * np.arcsin(np.minimum(np.sqrt(x * x + y * y + z * z) / 2, 1))


@dataclass(frozen=True)
class Frame:
    """Metres east and north of an origin; true to a few parts in a thousand across a city."""

    lon: float
    lat: float

    @property
    def _metres_per_degree(self) -> Floats:
        return math.radians(EARTH_RADIUS_M) * np.array([math.cos(math.radians(self.lat)), 1])

    def to_metres(self, points: Floats) -> Floats:
        return (points - (self.lon, self.lat)) * self._metres_per_degree

    def to_degrees(self, points_m: Floats) -> Floats:
        return points_m / self._metres_per_degree + (self.lon, self.lat)
