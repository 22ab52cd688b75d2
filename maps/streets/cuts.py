"""Where areas that may not be entered cut a network."""

import threading
from collections.abc import Sequence

import numpy as np
import shapely

from maps.geometry import Flags, Floats, Frame, Ints, Point, Polygon
from maps.streets.network import Network

_GRAZE_M = 0.02  # a street may run along an area's edge


class Cuts:
    """The segments that enter any of some areas, and how much of each is left at its two ends."""

    def __init__(self, network: Network, polygons: Sequence[Polygon]) -> None:
        self._frame = Frame(*np.median(network.node_point, axis=0).tolist())
        areas = [shapely.Polygon(self._frame.to_metres(np.array(corners))) for corners in polygons]
        self._area = shapely.union_all(shapely.make_valid(areas)).buffer(-_GRAZE_M, join_style="mitre")
        self._lock = threading.Lock()  # a prepared geometry is not safe across threads
        shapely.prepare(self._area)
        lines = shapely.linestrings(self._frame.to_metres(network.shape_point), indices=network.shape_owner())
        self.segments: Flags = shapely.intersects(self._area, lines)
        # The first and the last share of each segment that is inside.
        self._first, self._last = np.where(self.segments, 0.0, np.inf), np.where(self.segments, 1.0, -np.inf)
        crossing = np.flatnonzero(self.segments & ~shapely.contains(self._area, lines))
        for segment, inside in zip(crossing, shapely.intersection(lines[crossing], self._area), strict=True):
            if not inside.is_empty:
                points = shapely.points(shapely.get_coordinates(inside))
                shares = shapely.line_locate_point(lines[segment], points, normalized=True)
                self._first[segment], self._last[segment] = shares.min(), shares.max()

    def open_ends(self, segment: Ints, share: Floats, points: Sequence[Point]) -> Flags:
        """For each place, whether the way is clear to its segment's first end and to its second.

        A place on a junction has segment -1. One that lies inside an area has no clear way.
        """
        clear = np.stack([share < self._first[segment], share > self._last[segment]], axis=1)
        east, north = self._frame.to_metres(np.array(points, dtype=np.float64).reshape(-1, 2)).T
        with self._lock:
            inside = shapely.contains_xy(self._area, east, north)
        return (clear | (segment < 0)[:, None]) & ~inside[:, None]
