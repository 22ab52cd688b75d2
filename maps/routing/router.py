"""Tables, paths and nearby targets on one network under one measure."""

import math
import os
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from maps.geometry import Flags, Floats, Ints, Point, Polygon, great_circle_m
from maps.routing.contraction import Hierarchy, build_hierarchy
from maps.routing.heap import new_heap
from maps.routing.nearby import TargetGraph, nearest_targets, target_graph
from maps.routing.queries import Sweep, Tables, fill_tables, shortest_arcs
from maps.routing.sharing import look_up
from maps.routing.tallies import Tallies, fill_tallies, slot_tallies
from maps.routing.weights import LOW_BITS, LOW_MASK, NO_WAY, Ends
from maps.streets.cuts import Cuts
from maps.streets.grades import HIGHWAY, MAIN_ROAD, grades
from maps.streets.network import CLOSED, Network
from maps.streets.snapping import Snap

Keep = Callable[[Callable[[], Hierarchy]], Hierarchy]
"""Gives the stored hierarchy, or calls the function and stores its answer."""

_KM_PER_MM, _MINUTES_PER_MS = 1e-6, 1 / 60_000
_CELLS_PER_THREAD = 50_000  # below this, starting a thread costs more than it saves


class Places(NamedTuple):
    """Places to travel between."""

    snaps: Sequence[Snap]
    points: Sequence[Point]  # where each one is
    approach_m: Sequence[float]  # from there to its position on the network; infinite if it is out of reach


class Stretch(NamedTuple):
    """A part of a path, along one segment from one share of its length to another."""

    segment: int
    from_share: float
    to_share: float


class Router:
    """Finds the fastest or the shortest paths. Arc 2s runs along segment s, and arc 2s + 1 back."""

    def __init__(
        self, network: Network, *, fastest: bool, keep: Keep = lambda build: build(), cuts: Cuts | None = None
    ) -> None:
        self._network = network
        self._fastest = fastest
        self._cuts = cuts
        high, low = (network.duration_ms, network.length_mm) if fastest else (network.length_mm, network.duration_ms)
        self._weight = np.where(network.length_mm == CLOSED, NO_WAY, (high << LOW_BITS) + low)
        self._arc_ends = np.stack([network.ends, network.ends[:, ::-1]], axis=1).reshape(-1, 2)
        nodes, through = len(network.node_id), self._weight
        if cuts is not None:  # two more nodes, joined to nothing, stand for the ends that a cut hides
            nodes, through = nodes + 2, np.where(cuts.segments[:, None], NO_WAY, through)
        self._hierarchy = keep(lambda: build_hierarchy(nodes, self._arc_ends, through.ravel()))
        self._per_thread = threading.local()
        self._grade_tallies: dict[bool, tuple[Ints, Ints]] = {}

    def avoiding(self, areas: Sequence[Polygon]) -> "Router":
        """A router on the same network that enters none of these areas."""
        return Router(self._network, fastest=self._fastest, cuts=Cuts(self._network, areas))

    def tables(
        self, origins: Places, destinations: Places, *, timed: bool
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """Kilometres and minutes. Unless `timed`, which the fastest paths always are, the minutes have no rows."""
        km, minutes = look_up((self, "totals", timed), origins, destinations, partial(self.compute_tables, timed=timed))
        return km, minutes

    def compute_tables(
        self, origins: Places, destinations: Places, *, timed: bool
    ) -> tuple[NDArray[np.float32], NDArray[np.float32]]:
        """`tables`, worked out anew even within `sharing.tables_from`."""
        starts = self._ends(origins)
        targets = starts if destinations is origins else self._ends(destinations)
        rows, columns = len(starts.place), len(targets.place)
        km = np.empty((rows, columns), np.float32)
        minutes = np.empty((rows if timed or self._fastest else 0, columns), np.float32)
        if self._fastest:
            tables = Tables(minutes, km, _MINUTES_PER_MS, _KM_PER_MM)
        else:
            tables = Tables(km, minutes, _KM_PER_MM, _MINUTES_PER_MS)

        def fill(share: tuple[int, int]) -> None:
            fill_tables(self._hierarchy, self._sweep(), starts, targets, tables, *share)

        threads = min(os.cpu_count() or 1, 8, km.size // _CELLS_PER_THREAD)
        if threads > 1:
            with ThreadPoolExecutor(threads) as pool:
                list(pool.map(fill, pairwise(rows * part // threads for part in range(threads + 1))))
        else:
            fill((0, rows))
        return km, minutes

    def tables_by_grade(self, origins: Places, destinations: Places, *, timed: bool) -> NDArray[np.float32]:
        """The minutes of `tables`, or unless `timed` its kilometres, on each grade of road."""
        compute = partial(self._compute_by_grade, timed=timed)
        return np.asarray(look_up((self, "by grade", timed), origins, destinations, compute))

    def _compute_by_grade(self, origins: Places, destinations: Places, *, timed: bool) -> NDArray[np.float32]:
        total = self.tables(origins, destinations, timed=timed)[timed]
        by_segment, by_slot = self._tallies(timed)
        parts = self._ends(origins, by_segment), self._ends(destinations, by_segment)
        sweep, unit = self._sweep(), _MINUTES_PER_MS if timed else _KM_PER_MM
        by_grade = np.empty((3, *total.shape), np.float32)
        highway, main, side = by_grade
        tallies = Tallies(by_slot, np.empty_like(sweep.weight), *parts)
        ends = self._ends(origins), self._ends(destinations)
        fill_tallies(self._hierarchy, sweep, tallies, *ends, Tables(highway, main, unit, unit))
        np.subtract(total, highway, out=side)
        side -= main
        np.maximum(side, 0, out=side)
        np.copyto(by_grade, total, where=np.isinf(total))
        return by_grade

    def _tallies(self, timed: bool) -> tuple[Ints, Ints]:
        """Time or length on highways and on main roads, by segment and direction, and by slot in the hierarchy."""
        if timed not in self._grade_tallies:
            network, grade = self._network, grades(self._network)[:, None]
            amount = np.maximum(network.duration_ms if timed else network.length_mm, 0)
            own = np.where(grade == HIGHWAY, amount << LOW_BITS, np.where(grade == MAIN_ROAD, amount, 0))
            by_slot = slot_tallies(self._hierarchy, own.ravel())
            self._grade_tallies[timed] = np.where(self._weight >= NO_WAY, NO_WAY, own), by_slot
        return self._grade_tallies[timed]

    def stretches(self, pair: Places) -> list[Stretch] | None:
        """The way that `tables` measures from the first place to the second, if there is one."""
        ends = self._ends(pair)
        if (ends.approach >= NO_WAY).any():
            return None
        return [] if ends.place[0] == ends.place[1] else self._stretches(ends, *pair.snaps)

    def path(self, pair: Places) -> list[Point] | None:
        """The points of that way."""
        stretches = self.stretches(pair)
        if stretches is None:
            return None
        if not stretches and math.dist(*pair.points) < 1e-9:
            return list(pair.points)
        first, last = ((snap.lon, snap.lat) for snap in pair.snaps)
        between = [(lon, lat) for stretch in stretches for lon, lat in self._shape(stretch).tolist()]
        points = [pair.points[0], first, *between, last]
        return [point for point, following in pairwise([*points, pair.points[1]]) if point != following] + [
            pair.points[1]
        ]

    def with_targets(self, targets: Places) -> TargetGraph:
        return target_graph(len(self._network.node_id), self._arc_ends, self._weight.ravel(), self._ends(targets))

    def nearest(self, graph: TargetGraph, homes: Places, limits_km: Sequence[float], most: int) -> list[list[int]]:
        """For each home, up to `most` of the graph's targets within its limit, nearest first. By distance only."""
        limits_mm = np.minimum(np.array(limits_km, dtype=np.float64) / _KM_PER_MM + 1e-6, (NO_WAY >> LOW_BITS) - 1)
        limits = (limits_mm.astype(np.int64) << LOW_BITS) + LOW_MASK
        found = np.full((len(limits), min(most, len(graph.targets.place))), -1)
        reached, queue = np.full(len(graph.start) - 1, -1), new_heap(len(graph.head) + len(graph.by_segment) + 2)
        nearest_targets(graph, self._ends(homes), limits, reached, queue, found)
        return [row[row >= 0].tolist() for row in found]

    def _sweep(self) -> Sweep:
        if not hasattr(self._per_thread, "sweep"):
            self._per_thread.sweep = Sweep.sized_for(self._hierarchy)
        return self._per_thread.sweep

    def _ends(self, places: Places, weight: Ints | None = None) -> Ends:
        """By the router's own weights, unless others are given."""
        snaps = np.fromiter(chain.from_iterable(places.snaps), np.float64).reshape(-1, len(Snap._fields))
        junction, segment = snaps[:, :1].astype(np.int64), snaps[:, 1].astype(np.int64)
        whole = (self._weight if weight is None else weight)[segment]
        share = np.abs(snaps[:, 2:3] - (0, 1))
        part = (((whole >> LOW_BITS) * share).astype(np.int64) << LOW_BITS) + ((whole & LOW_MASK) * share).astype(
            np.int64
        )
        on_junction, closed = junction >= 0, whole >= NO_WAY
        behind = np.where(on_junction, junction, self._network.ends[segment])
        approach_m = np.array(places.approach_m, dtype=np.float64)
        in_reach = approach_m < 1e5
        approach_mm = np.rint(np.where(in_reach, approach_m, 0) * 1000).astype(np.int64)
        # A billionth of a degree, wrapped to 32 bits, is the same for two places only if they coincide.
        grid = np.rint(np.array(places.points, dtype=np.float64).reshape(-1, 2) * 1e9).astype(np.int64)
        ends = Ends(
            behind=behind,
            from_behind=np.where(on_junction, 0, np.where(closed, NO_WAY, part)),
            ahead=behind[:, ::-1].copy(),
            to_ahead=np.where(on_junction, 0, np.where(closed, NO_WAY, whole - part)),
            segment=segment,
            approach=np.where(in_reach, approach_mm if self._fastest else approach_mm << LOW_BITS, NO_WAY),
            place=(grid[:, 0] << 32) + grid[:, 1],
        )
        if self._cuts is None:
            return ends
        return self._beside_cuts(ends, self._cuts.open_ends(segment, snaps[:, 2], places.points))

    def _beside_cuts(self, ends: Ends, clear: Flags) -> Ends:
        """Lead each blocked direction to nowhere, and number the far side of a cut as a segment of its own."""
        nowhere = len(self._network.node_id)
        side = np.where(clear[:, 0], ends.segment, ends.segment + len(self._network.ends))
        return ends._replace(
            behind=np.where(clear, ends.behind, nowhere),
            ahead=np.where(clear[:, ::-1], ends.ahead, nowhere + 1),
            segment=np.where(clear.any(axis=1), side, -1),
        )

    def _stretches(self, ends: Ends, origin: Snap, destination: Snap) -> list[Stretch] | None:
        sweep = self._sweep()
        junctions, offsets = (
            np.stack([ends.ahead[0], ends.behind[1]]),
            np.stack([ends.to_ahead[0], ends.from_behind[1]]),
        )
        weight, summit, before, after = shortest_arcs(self._hierarchy, sweep, junctions, offsets)
        if ends.segment[0] == ends.segment[1] >= 0:
            for start, end in ends.from_behind.T.tolist():
                if start <= end < NO_WAY and end - start <= weight:
                    return [Stretch(origin.segment, origin.share, destination.share)]
        if weight >= NO_WAY:
            return None
        arcs = sweep.nodes[0, :before][::-1].tolist() + sweep.nodes[1, :after].tolist()
        stretches = [Stretch(arc // 2, arc % 2, 1 - arc % 2) for arc in arcs]
        rank = self._hierarchy.rank
        outer = (rank[self._arc_ends[arcs[0], 0]], rank[self._arc_ends[arcs[-1], 1]]) if arcs else (summit, summit)
        leaving, arriving = np.where(rank[junctions] == np.array(outer)[:, None], offsets, NO_WAY).argmin(axis=1)
        if origin.segment >= 0:
            stretches.insert(0, Stretch(origin.segment, origin.share, 1 - int(leaving)))
        if destination.segment >= 0:
            stretches.append(Stretch(destination.segment, int(arriving), destination.share))
        return stretches

    def _shape(self, stretch: Stretch) -> Floats:
        """A stretch's shape points in the order of travel, without an end that lies between junctions."""
        shape, (low, high) = self._network.shape(stretch.segment), sorted((stretch.from_share, stretch.to_share))
        if low > 0 or high < 1:
            along_m = np.concatenate([[0], great_circle_m(shape[:-1], shape[1:]).cumsum()])
            whole_m = max(along_m[-1], 1e-9)
            shape = shape[((low == 0) | (low * whole_m < along_m)) & ((high == 1) | (along_m < high * whole_m))]
        return shape[:: 1 if stretch.from_share <= stretch.to_share else -1]
