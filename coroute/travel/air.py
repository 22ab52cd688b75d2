"""Straight lines, and the shortest way around no-fly zones (a visibility graph over the zones' corners)."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from coroute.model.places import Spot, Zone

Floats = NDArray[np.floating[Any]]
Measure = Callable[[Floats, Floats], Floats]
"""Straight-line kilometres from each of some points (rows) to each of some others (columns)."""

Polygon = tuple[tuple[float, float], ...]

_BLOCK_CELLS = 100_000  # tables are filled in blocks, so that temporaries stay in the processor's cache
_TILE_ROWS = 100  # with fewer, most of the time goes to the sines of the same destinations
_GRAZE = 1e-7  # as a share of the zones' size: how deep a line may cut, so that it can follow a zone's edge


def coordinates(spots: Sequence[Spot]) -> Floats:
    return np.array([spot[:2] for spot in spots], dtype=np.float64).reshape(-1, 2)


def outlines(zones: Sequence[Zone]) -> tuple[Polygon, ...]:
    return tuple(tuple(zone.polygon) for zone in zones)


def airspace(zones: Sequence[Zone], measure: Measure) -> "Airspace":
    """The sky with these zones in it. Recent ones are remembered."""
    return _airspace(outlines(zones), measure)


@lru_cache(maxsize=16)
def _airspace(polygons: tuple[Polygon, ...], measure: Measure) -> "Airspace":
    return ZonedAirspace(polygons, measure) if polygons else Airspace(measure)


def _blocks(rows: int, cells_per_row: int) -> Iterator[slice]:
    step = max(1, _BLOCK_CELLS // max(1, cells_per_row))
    return (slice(first, first + step) for first in range(0, rows, step))


class Airspace:
    """Open sky."""

    def __init__(self, measure: Measure) -> None:
        self._measure = measure

    def distances_km(self, origins: Floats, destinations: Floats, dtype: type[np.floating[Any]]) -> Floats:
        km = np.empty((len(origins), len(destinations)), dtype)
        for columns in _blocks(len(destinations), _TILE_ROWS):
            for rows in _blocks(len(origins), len(destinations[columns])):
                km[rows, columns] = self._measure(origins[rows], destinations[columns])
        return km

    def path(self, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        return [(origin.x, origin.y), (destination.x, destination.y)]


class ZonedAirspace(Airspace):
    """Sky with zones, which may overlap, be concave or enclose a yard. A zone's own edge is allowed."""

    def __init__(self, polygons: tuple[Polygon, ...], measure: Measure) -> None:
        import shapely

        super().__init__(measure)
        zones = shapely.orient_polygons(shapely.union_all([shapely.Polygon(corners) for corners in polygons]))
        self._inside = zones.buffer(-_GRAZE * zones.area**0.5, join_style="mitre")
        self._walls = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(self._inside))]
        rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.get_parts(zones))]
        self._corners = np.concatenate([np.empty((0, 2)), *map(_jutting_corners, rings)])
        self._between_km, self._next_corner = _all_shortest(self._in_sight_km(self._corners, self._corners))

    def distances_km(self, origins: Floats, destinations: Floats, dtype: type[np.floating[Any]]) -> Floats:
        km = np.empty((len(origins), len(destinations)), dtype)
        last_leg_km = self._in_sight_km(self._corners, destinations)
        first_leg_km = self._in_sight_km(origins, self._corners)
        for block in _blocks(*km.shape):
            best = self._in_sight_km(origins[block], destinations)
            hidden = np.flatnonzero(np.isinf(best).any(axis=0))
            if len(hidden):
                to_corner_km = _min_plus(first_leg_km[block], self._between_km)
                around = _min_plus(to_corner_km, last_leg_km[:, hidden])
                best[:, hidden] = np.where(np.isinf(best[:, hidden]), around, best[:, hidden])
            km[block] = best
        km[self._forbidden(origins)] = np.inf
        km[:, self._forbidden(destinations)] = np.inf
        return km

    def path(self, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        """The way around the zones; the straight line if there is no way, so that a broken plan can be drawn."""
        straight = super().path(origin, destination)
        start, end = coordinates([origin]), coordinates([destination])
        if np.isfinite(self._in_sight_km(start, end)).all():
            return straight
        total_km = self._in_sight_km(start, self._corners).T + self._between_km + self._in_sight_km(end, self._corners)
        if np.isinf(total_km).all():
            return straight
        first, last = divmod(int(total_km.argmin()), len(self._corners))
        turns = [first]
        while turns[-1] != last:
            turns.append(int(self._next_corner[turns[-1], last]))
        return [straight[0], *((x, y) for x, y in self._corners[turns].tolist()), straight[1]]

    def _forbidden(self, points: Floats) -> NDArray[np.bool_]:
        import shapely

        # One call with a point array leaves the shared geometry unprepared, which keeps it safe across threads.
        return shapely.intersects(shapely.points(points), self._inside)

    def _in_sight_km(self, origins: Floats, destinations: Floats) -> Floats:
        """Straight distances, infinite where the line crosses a wall."""
        km = self._measure(origins, destinations)
        for wall in self._walls:
            for block in _blocks(len(origins), len(destinations) * len(wall)):
                km[block][_crosses(origins[block], destinations, wall)] = np.inf
        return km


def _cross(first: Floats, second: Floats) -> Floats:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _crosses(origins: Floats, destinations: Floats, ring: Floats) -> NDArray[np.bool_]:
    """Whether each line from an origin to a destination crosses a side of a closed ring."""
    sides = np.diff(ring, axis=0)[:, None]
    origin_left = _cross(sides, origins - ring[:-1, None]) > 0
    destination_left = _cross(sides, destinations - ring[:-1, None]) > 0
    corner_left = _cross((destinations - origins[:, None])[None], (ring[:, None] - origins)[:, :, None]) > 0
    return ((origin_left[:, :, None] != destination_left[:, None]) & (corner_left[:-1] != corner_left[1:])).any(axis=0)


def _jutting_corners(ring: Floats) -> Floats:
    """A shortest way bends only at corners that stick out. The zone lies to the left of `ring`."""
    return ring[_cross(ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring) > 0]


def _min_plus(first: Floats, second: Floats) -> Floats:
    """For each row of `first` and column of `second`, the least sum through any middle point."""
    least = np.full((len(first), second.shape[1]), np.inf)
    for middle, onward in enumerate(second):
        np.minimum(least, first[:, middle, None] + onward, out=least)
    return least


def _all_shortest(km: Floats) -> tuple[Floats, NDArray[np.intp]]:
    """Floyd and Warshall: the distance between each two corners, and the next corner on the way."""
    following = np.tile(np.arange(len(km)), (len(km), 1))
    for middle in range(len(km)):
        through = km[:, middle, None] + km[middle]
        following = np.where(through < km, following[:, middle, None], following)
        km = np.minimum(km, through)
    return km, following
