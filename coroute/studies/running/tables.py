"""Street tables that the cases of a study share, so that the way between two places is computed once."""

import threading
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from coroute.cities.catalogue import map_errors
from coroute.model.scenario import Scenario
from coroute.travel.air import outlines
from coroute.travel.closures import city_for
from coroute.travel.ground import Mover
from coroute.travel.movers import barred_zones, flies
from coroute.travel.streets import way_of
from maps.geometry import Point
from maps.routing.router import Places, Router
from maps.streets.snapping import Snap

FEW_PLACES = 64
"""The checker measures a plan's legs in tables of this size. They stay its own."""
_MOST_CELLS = 50_000_000

_Layers = Sequence[NDArray[np.float32]]
"""Tables between the same places, such as kilometres and minutes. One that was not asked for has no rows."""
_Compute = Callable[[Places, Places], _Layers]
_Place = tuple[Snap, Point, float]

_in_use: ContextVar["SharedTables | None"] = ContextVar("shared tables", default=None)


class SharedTables:
    """Safe to use from many threads."""

    def __init__(self) -> None:
        self._known: dict[Hashable, _Known] = {}
        self._lock = threading.RLock()

    @contextmanager
    def shared_by(self, scenario: Scenario) -> Iterator[None]:
        """Within this, the thread's large tables on the scenario's streets come from here."""
        for router in _routers_of(scenario):
            # A solve finds its routers by itself, so this is the one place to step in. Other threads pass through.
            vars(router).setdefault("tables", partial(_shared, "tables", tuple, router))
            vars(router).setdefault("tables_by_grade", partial(_shared, "tables_by_grade", np.stack, router))
        token = _in_use.set(self)
        try:
            yield
        finally:
            _in_use.reset(token)

    def look_up(self, key: Hashable, origins: Places, destinations: Places, compute: _Compute) -> _Layers:
        """`compute` is asked only for the rows and columns that are new."""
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
    tables: _Layers

    def with_rows(self, starts: list[_Place], compute: _Compute) -> "_Known":
        rows = _numbered(self.rows, starts)
        if new := list(rows)[len(self.rows) :]:
            return _Known(rows, self.columns, self._joined(compute(_places(new), _places(list(self.columns))), 0))
        return self

    def with_columns(self, targets: list[_Place], compute: _Compute) -> "_Known":
        columns = _numbered(self.columns, targets)
        if new := list(columns)[len(self.columns) :]:
            return _Known(self.rows, columns, self._joined(compute(_places(list(self.rows)), _places(new)), 1))
        return self

    def part(self, starts: list[_Place], targets: list[_Place]) -> _Layers:
        rows, columns = [self.rows[place] for place in starts], [self.columns[place] for place in targets]
        return [(each.take(rows, 0) if len(each) else each).take(columns, 1) for each in self.tables]

    def _joined(self, more: _Layers, axis: int) -> _Layers:
        return [np.concatenate(pair, axis) for pair in zip(self.tables, more, strict=True)]


def _shared(
    method: str,
    pack: Callable[[_Layers], Any],
    router: Router,
    origins: Places,
    destinations: Places,
    *,
    timed: bool,
) -> Any:
    shared, sizes = _in_use.get(), (len(origins.snaps), len(destinations.snaps))
    compute = partial(getattr(Router, method), router, timed=timed)
    if shared is None or max(sizes) <= FEW_PLACES or not all(sizes):
        return compute(origins, destinations)
    return pack(shared.look_up((router, method, timed), origins, destinations, compute))


def _routers_of(scenario: Scenario) -> list[Router]:
    if scenario.map.kind != "streets":
        return []
    movers: list[Mover] = [*scenario.vehicles]
    movers += [helper for vehicle in scenario.vehicles for helper, _ in scenario.crew(vehicle) if not flies(helper)]
    if scenario.modes.meet and any(order.max_walk_m != 0 for order in scenario.orders):
        movers.append("customer")
    with map_errors():
        city = city_for(scenario)
        return [city.router(way_of(each, scenario.route_by), outlines(barred_zones(each, scenario))) for each in movers]


def _numbered(known: dict[_Place, int], places: list[_Place]) -> dict[_Place, int]:
    numbers = dict(known)
    for place in places:
        numbers.setdefault(place, len(numbers))
    return numbers


def _places(places: list[_Place]) -> Places:
    return Places(*zip(*places, strict=True))
