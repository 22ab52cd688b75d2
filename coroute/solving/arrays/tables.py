"""The engine's travel tables. Movers who travel alike share one, and a symmetric table is its own transpose."""

from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.solving.arrays.layout import Layout
from coroute.travel.ground import Ground, Mover, Table
from coroute.travel.movers import table_key
from engine.kernel import Float32Array
from engine.problem import NOWHERE

_BLOCK = 256


class Roads(NamedTuple):
    """A vehicle's tables, as `engine.problem.VEHICLE` names them."""

    km_table: int
    km_table_back: int
    time_table: int
    pace: float


class Trips(NamedTuple):
    """A helper's tables, as `engine.problem.HELPER` names them."""

    km_to: int
    km_from: int
    time_to: int
    time_from: int
    pace: float


class _Stack:
    """Tables of one shape, gathered one by one and then moved into one array."""

    def __init__(self, rows: int, columns: int) -> None:
        self._shape = (rows, columns)
        self._tables: list[NDArray[np.floating[Any]]] = []

    def add(self, table: NDArray[np.floating[Any]]) -> int:
        self._tables.append(table)
        return len(self._tables) - 1

    def array(self) -> Float32Array:
        if len(self._tables) == 1:  # often, and then nothing need be copied
            return np.ascontiguousarray(self._tables.pop(), np.float32)[None]
        stacked = np.empty((len(self._tables), *self._shape), np.float32)
        while self._tables:
            table = self._tables.pop()
            width = self._shape[1] if table.flags.c_contiguous else _BLOCK  # a transpose is much quicker in strips
            for column in range(0, self._shape[1], width):
                stacked[len(self._tables), :, column : column + width] = table[:, column : column + width]
        return stacked


def road_tables(ground: Ground, vehicles: list[Vehicle], layout: Layout) -> tuple[Float32Array, list[Roads]]:
    """Place to place, for each vehicle."""
    kerbs = layout.kerbs
    stack, known, found = _Stack(len(kerbs), len(kerbs)), dict[Hashable, Roads](), []
    for vehicle in vehicles:
        key = table_key(vehicle)
        if key not in known:
            spots = layout.written if vehicle.network == "foot" else kerbs
            known[key] = _add_roads(stack, ground.table(vehicle, spots, spots))
        found.append(known[key]._replace(pace=_pace(ground, vehicle, kerbs[0])))
    roads = stack.array()
    roads[:, NOWHERE, :] = roads[:, :, NOWHERE] = 0
    return roads, found


def _add_roads(stack: _Stack, table: Table) -> Roads:
    km = stack.add(table.km)
    is_symmetric = all(
        np.array_equal(table.km[row : row + _BLOCK], table.km[:, row : row + _BLOCK].T)
        for row in range(0, len(table.km), _BLOCK)
    )
    back = km if is_symmetric else stack.add(table.km.T)
    return Roads(km, back, km if table.timing is table.km else stack.add(table.timing), table.pace)


def trip_tables(
    ground: Ground, helpers: list[Helper], kerbs: list[Spot], homes: list[Spot], *, symmetric: bool
) -> tuple[Float32Array, list[Trips]]:
    """Each customer to and from each place and each other customer, for each helper."""
    columns = kerbs + homes
    stack, known, found = _Stack(len(homes), len(columns)), dict[Hashable, Trips](), []
    for helper in helpers:
        key = (helper.kind, id(helper.matrix))
        if key not in known:
            outward = ground.table(helper, homes, columns)
            km_from = km_to = stack.add(outward.km)
            time_from = time_to = km_from if outward.timing is outward.km else stack.add(outward.timing)
            if not symmetric:
                inward = ground.table(helper, columns, homes)
                km_to = stack.add(inward.km.T)
                time_to = km_to if inward.timing is inward.km else stack.add(inward.timing.T)
            known[key] = Trips(km_to, km_from, time_to, time_from, outward.pace)
        found.append(known[key]._replace(pace=_pace(ground, helper, kerbs[0])))
    trips = stack.array()
    trips[:, :, NOWHERE] = np.inf
    return trips, found


def _pace(ground: Ground, mover: Mover, spot: Spot) -> float:
    return ground.table(mover, [spot], [spot]).pace
