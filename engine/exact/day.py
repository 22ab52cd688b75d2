"""A day as the exact models and the papers' heuristics take it, and the tours that they give back.

A *place* is where a vehicle may stand. A *call* is a visit to make. A limit that does not apply is infinite.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Flags = NDArray[np.bool_]
Action = Literal["pickup", "deliver"] | None


class Order(NamedTuple):
    calls: tuple[int, ...]  # a customer's one, or a shipment's pickup and delivery
    demand: float
    skip_cost: float | None  # None if it must be served
    max_ride_min: float


class Call(NamedTuple):
    order: int
    action: Action
    service_min: float
    opens: float
    closes: float


@dataclass(frozen=True, eq=False)
class Helper:
    """A type of helper. Its tables list the places, and then each call's own position."""

    km: Floats
    minutes: Floats
    serves: Flags  # by call
    service_min: Floats  # by call
    is_driver: bool
    capacity: float
    max_stops: float
    range_km: float
    max_sortie_min: float
    max_wait_min: float
    max_km_per_day: float
    max_sorties_per_day: float
    launch_min: float
    recover_min: float
    fixed_cost: float
    cost_per_km: float
    cost_per_min: float
    wait_cost_per_min: float
    same_stop_return: bool
    from_depot: bool
    waits_at_depot: bool


@dataclass(frozen=True, eq=False)
class Vehicle:
    """A type of vehicle. Its `minutes` between places include parking on arrival."""

    km: Floats
    minutes: Floats
    serves: Flags  # by call
    count: int
    start: int
    end: int | None
    capacity: float
    opens: float
    closes: float
    max_route_min: float
    max_route_km: float
    fixed_cost: float
    cost_per_km: float
    cost_per_min: float
    must_run: bool
    usual_order: bool
    crew: dict[int, int]  # how many of each helper


class Task(NamedTuple):
    kind: Literal["serve", "launch", "recover"]
    subject: int  # a call, or one of the tour's sorties


class Halt(NamedTuple):
    place: int
    tasks: list[Task]


class Sortie(NamedTuple):
    helper: int
    unit: int
    calls: list[int]


@dataclass
class Tour:
    """One vehicle's route, with its start and its end."""

    vehicle: int
    halts: list[Halt]
    sorties: list[Sortie] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class Day:
    at_depot: Flags  # by place
    walk_cost: Floats  # of serving a call (row) at a place (column); infinite where that is not allowed
    orders: list[Order]
    calls: list[Call]
    vehicles: list[Vehicle]
    helpers: list[Helper]

    def places_for(self, call: int) -> list[int]:
        return np.flatnonzero(np.isfinite(self.walk_cost[call])).tolist()

    def home(self, call: int) -> int:
        """A call's own position in the helpers' tables."""
        return len(self.at_depot) + call

    def demand(self, call: int) -> float:
        return self.orders[self.calls[call].order].demand

    def units(self, vehicle: Vehicle) -> int:
        """How many vehicles of a type can be of use."""
        return vehicle.count if vehicle.must_run else min(vehicle.count, len(self.orders))

    def tour(self, kind: int, visits: Iterable[tuple[int, int]]) -> Tour:
        """The tour of a vehicle that makes these calls at these places, without helpers."""
        vehicle = self.vehicles[kind]
        halts = [Halt(vehicle.start, []), *(Halt(place, [Task("serve", call)]) for call, place in visits)]
        return Tour(kind, halts if vehicle.end is None else [*halts, Halt(vehicle.end, [])])
