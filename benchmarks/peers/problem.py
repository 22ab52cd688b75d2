"""What a peer is asked, in whole numbers, and what it answers."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Window = tuple[int, int]


class Client(NamedTuple):
    place: int
    demand: int
    service: int
    window: Window | None
    release: int
    prize: int | None  # None where it must be served


class Fleet(NamedTuple):
    """The vehicles of one type."""

    size: int
    depot: int
    capacity: int
    shift: Window | None
    max_duration: int | None
    fixed_cost: int
    distance_cost: int
    max_reloads: int | None  # None for any number


@dataclass(frozen=True)
class Problem:
    """Places are numbered with the depots first. A distance is also the time that it takes."""

    points: list[tuple[float, float]]
    distances: NDArray[np.int32]
    clients: list[Client]
    fleets: list[Fleet]
    money: int  # costs are this much finer than distances

    @property
    def depots(self) -> int:
        return len(self.points) - len(self.clients)

    @property
    def has_windows(self) -> bool:
        return any(client.window for client in self.clients) or any(fleet.shift for fleet in self.fleets)

    @property
    def has_durations(self) -> bool:
        return any(fleet.max_duration is not None for fleet in self.fleets)

    @property
    def has_prizes(self) -> bool:
        return any(client.prize is not None for client in self.clients)

    @property
    def has_reloads(self) -> bool:
        """Or release times, which come with them."""
        return any(fleet.max_reloads != 0 for fleet in self.fleets) or any(client.release for client in self.clients)

    def vehicles(self) -> list[int]:
        """Each vehicle's fleet, for peers that model vehicles one by one.

        A free fleet has a vehicle for each client, which would slow them down for nothing. Where only load calls for
        more vehicles, each type gets enough to carry everything, with room to spare.
        """
        counts = [fleet.size for fleet in self.fleets]
        if not (self.has_windows or self.has_durations):
            demand = sum(client.demand for client in self.clients)
            ample = [math.ceil(1.25 * demand / fleet.capacity) + 3 for fleet in self.fleets]
            counts = list(map(min, counts, ample))
        return [index for index, count in enumerate(counts) for _ in range(count)]


class Tour(NamedTuple):
    fleet: int
    places: list[int]  # without the ends; a depot among them is a reload


class Answer(NamedTuple):
    """What a peer has at one time limit."""

    tours: list[Tour] | None
    seconds: float  # that it really took
    crash: str = ""  # how its process failed
