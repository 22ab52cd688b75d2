"""Where a vehicle stops for a place, or why it cannot."""

import threading
from collections.abc import Sequence
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from maps.errors import MapError
from maps.geometry import Point, great_circle_m
from maps.streets.network import CLOSED, Network
from maps.streets.snapping import Snap, Snapper, StreetIndex

Barrier = Literal["off_map", "cut_off", "far_from_street", "no_stopping"]

_ACROSS_WATER_M = 50.0  # a place this much nearer to an island's street than to the mainland's is on the island


class Kerbs:
    """The streets and junctions where a vehicle may stop, and from which it can get everywhere and back."""

    def __init__(self, network: Network) -> None:
        self._network = network
        is_open = (network.length_mm != CLOSED).any(axis=1)
        self.segments = network.has_kerb & is_open & network.connected[network.ends].all(axis=1)
        if not self.segments.any():
            raise MapError("This map has no street on which a vehicle can stop and drive back. Choose a larger area.")
        self.junctions = network.connected & np.isin(np.arange(len(network.node_id)), network.ends[network.has_kerb])
        self._snapper = Snapper(network, self.segments, self.junctions)
        self._junction_of = {node: index for index, node in enumerate(network.node_id.tolist())}
        self._lock = threading.Lock()

    def junction(self, node: int | None) -> int | None:
        """The position in the network of the junction with this id."""
        return None if node is None else self._junction_of.get(node)

    def find(
        self, points: Sequence[Point], nodes: Sequence[int | None], max_door_m: float
    ) -> list[tuple[Snap, Barrier | None]]:
        """Each place's kerb and what bars it. A known node id decides; otherwise the point does."""
        junctions = [self.junction(node) for node in nodes]
        loose = [point for point, junction in zip(points, junctions, strict=True) if junction is None]
        snaps = self._snapper.snap(loose)
        barriers: list[Barrier | None] = [None] * len(loose)
        if doubtful := [index for index, snap in enumerate(snaps) if snap.moved_m > min(max_door_m, _ACROSS_WATER_M)]:
            found = self._barriers([loose[i] for i in doubtful], [snaps[i].moved_m for i in doubtful], max_door_m)
            for index, barrier in zip(doubtful, found, strict=True):
                barriers[index] = barrier
        snapped = zip(snaps, barriers, strict=True)
        return [
            next(snapped) if junction is None else self._at_junction(junction, point)
            for point, junction in zip(points, junctions, strict=True)
        ]

    def _at_junction(self, junction: int, point: Point) -> tuple[Snap, Barrier | None]:
        lon, lat = self._network.node_point[junction].tolist()
        moved_m = 0.0 if (lon, lat) == point else float(great_circle_m(np.array(point), np.array([lon, lat])))
        snap = Snap(junction, -1, 0.0, lon, lat, moved_m)
        if self.junctions[junction]:
            return snap, None
        return snap, "no_stopping" if self._network.connected[junction] else "cut_off"

    def _barriers(self, places: list[Point], moved_m: list[float], max_door_m: float) -> list[Barrier | None]:
        with self._lock:
            points = self._stranded.points(np.array(places))
            nearest, stranded_m = self._stranded.nearest(points)

            def barrier(index: int) -> Barrier | None:
                too_far = moved_m[index] > max(max_door_m, 0.5)
                if stranded_m[index] <= max_door_m:
                    end = self._network.ends[self._stranded.segments[nearest[index]], 0]
                    across = moved_m[index] > stranded_m[index] + _ACROSS_WATER_M and not self._network.mainland[end]
                    if too_far or across:
                        return "cut_off"
                if not too_far:
                    return None
                return "far_from_street" if self._extent.distance(points[index]) <= max_door_m else "off_map"

            return [barrier(index) for index in range(len(places))]

    @cached_property
    def _stranded(self) -> StreetIndex:
        return StreetIndex(self._network, self._network.has_kerb & ~self.segments)

    @cached_property
    def _extent(self) -> shapely.Geometry:
        return shapely.linestrings(self._stranded.frame.to_metres(self._network.shape_point)).convex_hull
