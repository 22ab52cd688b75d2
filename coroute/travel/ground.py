"""What the search and the checker need to know of a map, whatever its kind."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.travel.periods import Periods

Mover = Vehicle | Helper | Literal["customer"]
"""Who travels. A driver on foot is the helper that `driver_as_helper` makes."""

Barrier = Literal["off_map", "cut_off", "far_from_street", "no_stopping"]


class Kerb(NamedTuple):
    """Where a vehicle stands when it stops for a place."""

    spot: Spot  # equal for places that share a stop; has `node` on a junction
    moved_m: float  # from the place to the kerb
    barrier: Barrier | None  # why no vehicle can stop for this place


class Table(NamedTuple):
    """Travel from each origin (row) to each destination (column); infinite where there is no way."""

    km: NDArray[np.floating[Any]]
    timing: NDArray[np.floating[Any]]  # the very array `km` for a mover with one speed, which saves memory
    pace: float  # minutes = timing * pace, without parking, take-off and landing

    def leg(self, origin: int, destination: int) -> tuple[float, float]:
        """Kilometres and minutes."""
        return float(self.km[origin, destination]), float(self.timing[origin, destination]) * self.pace


class Ground(Protocol):
    """A scenario's map, with its speeds, path choice and no-fly zones."""

    def kerbs(self, spots: Sequence[Spot]) -> list[Kerb]:
        """Where vehicles stop for these places. Off the streets, that is the place itself."""

    def table(self, mover: Mover, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Table:
        """Travel between spots: a road vehicle's from kerb to kerb, anyone else's from and to the very spots given."""

    def periods(self, vehicle: Vehicle, origins: Sequence[Spot], destinations: Sequence[Spot]) -> Periods | None:
        """Travel times under the scenario's profile, along the same ways. `None` if they are `table`'s all day."""

    def path(self, mover: Mover, origin: Spot, destination: Spot) -> list[tuple[float, float]]:
        """The `x`, `y` points of the way that `table` measures; empty on a matrix."""

    def junctions_near(self, homes: Sequence[Spot], limits_km: Sequence[float], most: int) -> list[list[Spot]]:
        """For each home, up to `most` junctions where a vehicle may stop within that walk, nearest first."""

    def label(self, spot: Spot) -> str:
        """The street or the corner in words, or "" if it has no name."""
