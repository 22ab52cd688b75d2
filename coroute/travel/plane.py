"""Travel in straight lines between places whose `x` and `y` are in kilometres."""

from collections.abc import Sequence

import numpy as np

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot, Zone
from coroute.travel.air import Airspace, Floats, airspace, coordinates
from coroute.travel.ground import Mover, Table
from coroute.travel.movers import barred_zones, drives, minutes_per_km
from coroute.travel.off_street import OffStreet


class PlaneGround(OffStreet):
    """Everyone goes straight, except around closed areas and the zones that they stay out of."""

    def table(self, mover: Mover, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Table:
        starts, ends = coordinates(origins), coordinates(destinations)
        km = self._space(mover).distances_km(starts, ends, np.float64)
        if isinstance(mover, Vehicle) and self._zones(mover):  # staying put is free, even in a zone
            km[(starts[:, None] == ends).all(axis=2)] = 0
        _round_in_place(km, self._scenario.map.rounding)
        return Table(km, km, minutes_per_km(mover, self._scenario.customer_walk_kmh))

    def path(self, mover: Mover, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        return self._space(mover).path(origin, destination)

    def _space(self, mover: Mover) -> Airspace:
        return airspace(self._zones(mover), straight_km)

    def _zones(self, mover: Mover) -> list[Zone]:
        closed = self._scenario.traffic.closed_areas if drives(mover) else []
        return [*barred_zones(mover, self._scenario), *closed]


def straight_km(origins: Floats, destinations: Floats) -> Floats:
    east = origins[:, 0, None] - destinations[:, 0]
    north = origins[:, 1, None] - destinations[:, 1]
    return np.sqrt(east * east + north * north)


def _round_in_place(km: Floats, rounding: str | None) -> None:
    if rounding is None:
        return
    # Halves go up, as in TSPLIB. The small push keeps an exact tenth from falling to the one below.
    scale, push = {"nearest": (1, 0.5), "down_to_tenth": (10, 1e-9), "thousandth": (1000, 0.5)}[rounding]
    km *= scale
    km += push
    np.floor(km, out=km)
    km /= scale
