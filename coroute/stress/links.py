"""The pieces of road that each get a random speed, on every kind of map."""

from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from coroute.travel.periods import MAIN_ROADS

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

_CELLS_PER_JAM = 4  # on a plane
_MOST_PIECES = 24  # of a straight line
_HALF = 1 << 30  # of the columns and rows that a grid can have
_CORNERS: Ints = np.array([(0, 0), (0, 1), (1, 0), (1, 1)])


class Way(NamedTuple):
    """The links of a leg."""

    links: Ints
    road_class: Ints
    minutes: Floats  # at the usual speeds


class Districts(NamedTuple):
    """For each of some links (rows), the sources of congestion that it shares with those around it."""

    ids: Ints
    weights: Floats  # the squares in a row add up to 1


class Links(Protocol):
    """A map as links, which are known by numbers from 0."""

    def along(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> Way:
        """Empty if there is no way."""

    def districts(self, links: Ints) -> Districts: ...

    def neighbours(self) -> Ints:
        """Pairs of links that meet, typical of the whole map."""


def links_for(scenario: Scenario, jam_km: float) -> Links:
    if scenario.map.kind == "streets":
        return _Blocks(scenario, jam_km)
    return _Cells(scenario, jam_km) if scenario.map.matrix is None else _Pairs(scenario, scenario.map.matrix.ids)


def _numbered(cells: Ints) -> Ints:
    """One number for each column and row of a grid."""
    return ((cells[..., 0] + _HALF) % (2 * _HALF) << 31) + (cells[..., 1] + _HALF) % (2 * _HALF)


def _grid_districts(points: Floats) -> Districts:
    """The four corners of each point's square in a grid of unit squares, weighted by nearness."""
    corners = np.floor(points).astype(np.int64)[:, None] + _CORNERS
    weights = (1 - np.abs(points[:, None] - corners)).prod(axis=2)
    return Districts(_numbered(corners), weights / np.linalg.norm(weights, axis=1, keepdims=True))


class _Blocks:
    """On streets a link is a block, from junction to junction, in both directions."""

    def __init__(self, scenario: Scenario, jam_km: float) -> None:
        from coroute.travel.closures import city_for
        from coroute.travel.streets import StreetGround
        from maps.geometry import Frame
        from maps.streets.grades import grades

        self._ground, drive = StreetGround(scenario), city_for(scenario).drive
        self._ends, self._classes = drive.ends, grades(drive)
        frame = Frame(*np.median(drive.node_point, axis=0).tolist())
        self._middles: Floats = frame.to_metres(drive.node_point[drive.ends].mean(axis=1)).astype(float) / 1000 / jam_km

    def along(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> Way:
        segments = self._ground.segments(vehicle, origin, destination)
        links = np.array([segment for segment, _ in segments], dtype=np.int64)
        return Way(links, self._classes[links], np.array([minutes for _, minutes in segments]))

    def districts(self, links: Ints) -> Districts:
        return _grid_districts(self._middles[links])

    def neighbours(self) -> Ints:
        order = np.argsort(self._ends.ravel(), kind="stable")
        junction, block = self._ends.ravel()[order], order // 2
        pairs = np.concatenate(
            [np.stack([block[:-gap], block[gap:]], axis=1)[junction[:-gap] == junction[gap:]] for gap in (1, 2, 3)]
        )
        return pairs[pairs[:, 0] != pairs[:, 1]]


class _Cells:
    """On a plane a link is a small square."""

    def __init__(self, scenario: Scenario, jam_km: float) -> None:
        self._ground, self._cell_km = ground_for(scenario), jam_km / _CELLS_PER_JAM

    def along(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> Way:
        cells, lengths = [], []
        for first, last in pairwise(np.array(self._ground.path(vehicle, origin, destination)) / self._cell_km):
            length = float(np.linalg.norm(last - first))
            pieces = min(_MOST_PIECES, int(length) + 1)
            cells.append(np.floor(first + np.outer((np.arange(pieces) + 0.5) / pieces, last - first)))
            lengths += [length / pieces] * pieces
        shares = np.array(lengths) / (sum(lengths) or 1)
        minutes = self._ground.table(vehicle, [origin], [destination]).leg(0, 0)[1]
        return _on_main_roads(_numbered(np.concatenate(cells).astype(np.int64)), shares, minutes)

    def districts(self, links: Ints) -> Districts:
        cells = np.stack(np.divmod(links, 1 << 31), axis=1) - _HALF
        return _grid_districts((cells + 0.5) / _CELLS_PER_JAM)

    def neighbours(self) -> Ints:
        cells = np.indices((8 * _CELLS_PER_JAM, _CELLS_PER_JAM), dtype=np.int64).reshape(2, -1).T
        return np.stack([_numbered(cells), _numbered(cells + np.array([1, 0]))], axis=1)


class _Pairs:
    """On a matrix a link joins two places, and shares in the congestion at each."""

    def __init__(self, scenario: Scenario, ids: Sequence[str]) -> None:
        self._ground = ground_for(scenario)
        self._number: dict[str | None, int] = {name: number for number, name in enumerate(ids)}

    def along(self, vehicle: Vehicle, origin: Spot, destination: Spot) -> Way:
        link = self._link(self._number[origin.at], self._number[destination.at])
        minutes = self._ground.table(vehicle, [origin], [destination]).leg(0, 0)[1]
        return _on_main_roads(np.array([link]), np.ones(1), minutes)

    def districts(self, links: Ints) -> Districts:
        return Districts(np.stack(np.divmod(links, 1 << 31), axis=1), np.full((len(links), 2), 0.5**0.5))

    def neighbours(self) -> Ints:
        return np.array([(self._link(a, b), self._link(b, c)) for a, b, c in combinations(range(10), 3)])

    @staticmethod
    def _link(one: int, other: int) -> int:
        return (min(one, other) << 31) + max(one, other)


def _on_main_roads(links: Ints, shares: Floats, minutes: float) -> Way:
    count = len(links) if 0 < minutes < np.inf else 0
    return Way(links[:count], np.full(count, MAIN_ROADS), shares[:count] * minutes)
