"""Street tables that the cases of a study share, so that the way between two places is computed once."""

import threading
from collections.abc import Hashable
from typing import NamedTuple

import numpy as np

from maps.geometry import Point
from maps.routing.router import Places
from maps.routing.sharing import Compute, Layers
from maps.streets.snapping import Snap

FEW_PLACES = 64
"""The checker measures a plan's legs in tables of this size. They stay its own."""
_MOST_CELLS = 50_000_000

_Place = tuple[Snap, Point, float]


class SharedTables:
    """Safe to use from many threads."""

    def __init__(self) -> None:
        self._known: dict[Hashable, _Known] = {}
        self._lock = threading.RLock()

    def look_up(self, key: Hashable, origins: Places, destinations: Places, compute: Compute) -> Layers:
        """`compute` is asked only for the rows and columns that are new."""
        sizes = len(origins.snaps), len(destinations.snaps)
        if max(sizes) <= FEW_PLACES or not all(sizes):
            return compute(origins, destinations)
        starts, targets = (list(zip(*places, strict=True)) for places in (origins, destinations))
        with self._lock:
            known = self._known.get(key)
            if known is None or known.tables[0].size > _MOST_CELLS:
                rows, columns = _numbered({}, starts), _numbered({}, targets)
                known = _Known(rows, columns, compute(_places(list(rows)), _places(list(columns))))
            known = self._known[key] = known.with_rows(starts, compute).with_columns(targets, compute)
        return known.part(starts, targets)


class _Known(NamedTuple):
    rows: dict[_Place, int]
    columns: dict[_Place, int]
    tables: Layers

    def with_rows(self, starts: list[_Place], compute: Compute) -> "_Known":
        rows = _numbered(self.rows, starts)
        if new := list(rows)[len(self.rows) :]:
            return _Known(rows, self.columns, self._joined(compute(_places(new), _places(list(self.columns))), 0))
        return self

    def with_columns(self, targets: list[_Place], compute: Compute) -> "_Known":
        columns = _numbered(self.columns, targets)
        if new := list(columns)[len(self.columns) :]:
            return _Known(self.rows, columns, self._joined(compute(_places(list(self.rows)), _places(new)), 1))
        return self

    def part(self, starts: list[_Place], targets: list[_Place]) -> Layers:
        rows, columns = [self.rows[place] for place in starts], [self.columns[place] for place in targets]
        return [(each.take(rows, 0) if len(each) else each).take(columns, 1) for each in self.tables]

    def _joined(self, more: Layers, axis: int) -> Layers:
        return [np.concatenate(pair, axis) for pair in zip(self.tables, more, strict=True)]


def _numbered(known: dict[_Place, int], places: list[_Place]) -> dict[_Place, int]:
    numbers = dict(known)
    for place in places:
        numbers.setdefault(place, len(numbers))
    return numbers


def _places(places: list[_Place]) -> Places:
    return Places(*zip(*places, strict=True))
