"""From any point to the nearest usable street."""

import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from maps.geometry import Flags, Floats, Frame, Ints, Point, great_circle_m
from maps.streets.network import Network

JUNCTION_M = 0.5
"""A point this near a junction is that junction."""

_ON_STREET_M = 0.02  # a point this near a street stays where it is, so that snapping twice changes nothing
_DECIMALS = 7  # of a degree: a centimetre
_MOST_REMEMBERED = 200_000


class Snap(NamedTuple):
    """A position on a network: a junction, or a share of the way along a segment. The other is -1."""

    junction: int
    segment: int
    share: float
    lon: float
    lat: float
    moved_m: float


class StreetIndex:
    """Some of a network's segments, in metres, for nearest-street questions."""

    def __init__(self, network: Network, chosen: Flags) -> None:
        self.frame = Frame(*np.median(network.node_point, axis=0).tolist())
        self.segments = np.flatnonzero(chosen)
        owner = network.shape_owner()
        kept = chosen[owner]
        points_m = self.frame.to_metres(network.shape_point[kept])
        self.lines = shapely.linestrings(points_m, indices=(np.cumsum(chosen) - 1)[owner[kept]]) if kept.any() else []
        self._tree = shapely.STRtree(self.lines)

    def points(self, lonlat: Floats) -> Floats:
        return shapely.points(self.frame.to_metres(lonlat))

    def nearest(self, points: Floats) -> tuple[Ints, Floats]:
        """For each of `points`, the nearest of `lines` and the distance; -1 and infinity if there are none."""
        return _nearest(self._tree, points, None)


def _nearest(tree: shapely.STRtree, points: Floats, within_m: float | None) -> tuple[Ints, Floats]:
    (asked, found), found_m = tree.query_nearest(points, max_distance=within_m, return_distance=True)
    nearest, distance_m = np.full(len(points), len(tree)), np.full(len(points), np.inf)
    np.minimum.at(nearest, asked, found)  # a tie goes to the first
    distance_m[asked] = found_m
    return np.where(np.isfinite(distance_m), nearest, -1), distance_m


class Snapper:
    """Snaps points to the chosen segments and junctions, of which there must be some, and remembers the answers."""

    def __init__(self, network: Network, segments: Flags, junctions: Flags) -> None:
        self._network = network
        self._streets = StreetIndex(network, segments)
        self._junctions = np.flatnonzero(junctions)
        self._junction_tree = shapely.STRtree(self._streets.points(network.node_point[junctions]))
        self._known: dict[Point, Snap] = {}
        self._lock = threading.Lock()

    def snap(self, points: Sequence[Point]) -> list[Snap]:
        with self._lock:
            if len(self._known) > _MOST_REMEMBERED:
                self._known.clear()
            if new := list({point for point in points if point not in self._known}):
                self._known.update(zip(new, self._snap(np.array(new, dtype=np.float64)), strict=True))
            return [self._known[point] for point in points]

    def _snap(self, lonlat: Floats) -> list[Snap]:
        # The position is that of the point on the street, so a place and its kerb always get the same one.
        junction, segment, share, landed = self._locate(lonlat)
        moved = np.flatnonzero((junction < 0) & (great_circle_m(lonlat, landed) > _ON_STREET_M))
        on_street = lonlat.copy()
        on_street[moved] = landed[moved].round(_DECIMALS)
        junction[moved], segment[moved], share[moved], _ = self._locate(on_street[moved])
        on_street[junction >= 0] = self._network.node_point[junction[junction >= 0]]
        columns = junction, segment, share, *on_street.T, great_circle_m(lonlat, on_street)
        return [Snap(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]

    def _locate(self, lonlat: Floats) -> tuple[Ints, Ints, Floats, Floats]:
        """Junction, segment, share and the nearest point on the street."""
        streets, points = self._streets, self._streets.points(lonlat)
        near_junction, _ = _nearest(self._junction_tree, points, JUNCTION_M)
        between = np.flatnonzero(near_junction < 0)
        junction = np.where(near_junction < 0, -1, self._junctions[near_junction])
        segment, share, landed = np.full(len(points), -1), np.zeros(len(points)), lonlat.copy()
        if len(between):
            nearest, _ = streets.nearest(points[between])
            lines = streets.lines[nearest]
            along_m = shapely.line_locate_point(lines, points[between])
            segment[between] = streets.segments[nearest]
            share[between] = np.clip(along_m / np.maximum(shapely.length(lines), 1e-9), 0, 1)
            landed_m = shapely.get_coordinates(shapely.line_interpolate_point(lines, along_m))
            landed[between] = streets.frame.to_degrees(landed_m)
        return junction, segment, share, landed
