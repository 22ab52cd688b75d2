"""What all models share: each vehicle's arcs between nodes, what driving costs, and who takes which order."""

import math
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.exact.cuts import Link
from engine.exact.day import Day, Floats, Halt, Task, Tour, Vehicle
from engine.exact.program import Program, Sum, loose, total

_NOISE = 1e-6


class Way(NamedTuple):
    km: float
    minutes: float
    via: tuple[int, ...] = ()  # depots that it passes


class Arc(NamedTuple):
    tail: int
    head: int
    way: Way
    taken: Sum
    most: int


@dataclass(eq=False)
class Unit:
    """One vehicle. Its start and its end are nodes of its own."""

    number: int
    kind: int
    vehicle: Vehicle
    rank: int  # among its type. Routes are sorted by their first orders, so it takes no order below this
    start: int
    end: int
    used: Sum
    arcs: list[Arc] = field(default_factory=list)
    visits: dict[int, Sum] = field(default_factory=dict)  # how often it is at each node
    takes: defaultdict[int, Sum] = field(default_factory=lambda: defaultdict(Sum))  # by order

    @property
    def driving_min(self) -> Sum:
        return total(arc.taken * arc.way.minutes for arc in self.arcs)


def ways(vehicle: Vehicle, origin: int, goal: int | None, depots: Sequence[int]) -> list[Way]:
    """The direct way, and those through depots that are shorter or quicker, as they can be on a matrix."""
    if goal is None:
        return [Way(0.0, 0.0)]
    found: dict[int, list[Way]] = defaultdict(list)
    frontier = [(origin, Way(0.0, 0.0))]
    for here, way in frontier:
        for there in dict.fromkeys((goal, *(depot for depot in depots if depot != origin))):
            km, minutes = way.km + float(vehicle.km[here, there]), way.minutes + float(vehicle.minutes[here, there])
            beaten = any(
                other.km <= km * (1 + _NOISE) and other.minutes <= minutes * (1 + _NOISE)
                for other in (*found[there], *found[goal])
            )
            if math.isfinite(km + minutes) and not beaten:
                found[there].append(Way(km, minutes, way.via if there == goal else (*way.via, there)))
                frontier += [(there, found[there][-1])] * (there != goal)
    return found[goal]


class Model(ABC):
    """A program whose solutions are tours through nodes. Each node is at a place, and several may be at one."""

    def __init__(self, day: Day, places: Sequence[int]) -> None:
        self.day, self.program = day, Program()
        self.place: list[int | None] = [*places]
        self.units: list[Unit] = []
        self.links: list[list[Link]] = []  # for cutting planes, in the order in which to try them
        self.skipped = [self.program.choice(f"skip_{index}") for index in range(len(day.orders))]
        self.missing = total(self.skipped[index] for index, order in enumerate(day.orders) if order.skip_cost is None)
        self.program.pay(total(self.skipped[index] * (order.skip_cost or 0) for index, order in enumerate(day.orders)))
        self._ways: dict[tuple[int, int, int | None], list[Way]] = {}
        for kind, vehicle in enumerate(day.vehicles):
            for rank in range(day.units(vehicle)):
                used = self.program.choice(f"use_{len(self.units)}")
                self.units.append(
                    Unit(len(self.units), kind, vehicle, rank, len(self.place), len(self.place) + 1, used)
                )
                self.place += [vehicle.start, vehicle.end]

    @abstractmethod
    def tours(self, solution: Floats) -> list[Tour]:
        """The plan that a whole solution stands for."""

    def decisions(self, solution: Floats) -> list[Sum]:
        """Variables that are all 1 in this plan and in no other. None if the model cannot name them."""
        return []

    def may_take(self, unit: Unit, call: int) -> bool:
        return bool(unit.vehicle.serves[call]) and self.day.calls[call].order >= unit.rank

    def lay_arcs(
        self,
        unit: Unit,
        nodes: Sequence[int],
        joins: Callable[[int, int], int] = lambda tail, head: 1,
        *,
        through_depots: bool = False,
    ) -> None:
        """Let the vehicle drive among these nodes, as often between two as `joins` says, and pay for it."""
        program, vehicle = self.program, unit.vehicle
        depots = np.flatnonzero(self.day.at_depot).tolist() if through_depots else []
        entering, leaving = defaultdict(list), defaultdict(list)
        for tail in (unit.start, *nodes):
            for head in (*nodes, unit.end):
                most = joins(tail, head) if tail != head else 0
                for way in self._ways_between(unit, tail, head, depots) if most else ():
                    taken = program.choice(f"drive_{unit.number}_{tail}_{head}", most)
                    unit.arcs.append(Arc(tail, head, way, taken, most))
                    leaving[tail].append(taken)
                    entering[head].append(taken)
        for node in nodes:
            unit.visits[node] = program.amount(f"visits_{unit.number}_{node}", len(self.day.calls) + 2)
        unit.visits |= {unit.start: unit.used, unit.end: unit.used}
        for node, visits in unit.visits.items():
            for arcs, other_end in ((entering, unit.start), (leaving, unit.end)):
                if node != other_end:
                    program.equal(total(arcs[node]), visits)
        km = total(arc.taken * arc.way.km for arc in unit.arcs)
        program.pay(unit.used * vehicle.fixed_cost + km * vehicle.cost_per_km)
        program.limit(km, loose(vehicle.max_route_km), unit.used)
        program.at_most(float(vehicle.must_run), unit.used)

    def _ways_between(self, unit: Unit, tail: int, head: int, depots: Sequence[int]) -> list[Way]:
        origin, goal = self.place_of(tail), self.place[head]
        if (unit.kind, origin, goal) not in self._ways:
            self._ways[unit.kind, origin, goal] = ways(unit.vehicle, origin, goal, depots)
        return self._ways[unit.kind, origin, goal]

    def place_of(self, node: int) -> int:
        """Of any node but the end of an open route."""
        place = self.place[node]
        assert place is not None
        return place

    def pay_time(self, unit: Unit, duration: Sum) -> None:
        vehicle = unit.vehicle
        self.program.pay(duration * vehicle.cost_per_min)
        longest = min(loose(vehicle.max_route_min), loose(vehicle.closes) - vehicle.opens)
        self.program.limit(duration, longest, unit.used)

    def service_min(self, unit: Unit) -> Sum:
        """If the driver serves all that the vehicle takes."""
        return total(unit.takes[call.order] * call.service_min for call in self.day.calls)

    def carry(self, unit: Unit, at_start: Sum, change: Mapping[int, Sum], most: float) -> None:
        """Follow a load along the arcs. `change` is what comes aboard at each node."""
        balance: defaultdict[int, list[Sum]] = defaultdict(list)
        for arc in (arc for arc in unit.arcs if arc.head != unit.end):
            load = self.program.amount(f"load_{unit.number}_{arc.tail}_{arc.head}", most * arc.most)
            self.program.at_most(load, arc.taken * most)
            balance[arc.tail].append(load)
            balance[arc.head].append(load * -1)
        for node in unit.visits.keys() - {unit.end}:
            self.program.equal(total(balance[node]), at_start if node == unit.start else change.get(node, 0.0))

    def share_orders(self) -> None:
        """Each order goes to one vehicle or is skipped. Of equal plans with vehicles swapped, keep one."""
        for index, skipped in enumerate(self.skipped):
            self.program.equal(total(unit.takes[index] for unit in self.units) + skipped, 1.0)
            for unit in self.units:
                self.program.at_most(unit.takes[index], unit.used)
                if unit.rank:
                    twin = self.units[unit.number - 1]
                    self.program.at_most(unit.takes[index], total(twin.takes[each] for each in range(index)))
        for unit in self.units:
            if not unit.vehicle.must_run:
                self.program.at_most(unit.used, total(unit.takes.values()))

    def link_from_start(self, wanted: Callable[[Unit], Iterable[Mapping[int, Sum]]]) -> None:
        """A vehicle must reach the node at which it makes a call. `wanted` has each call's choice of nodes."""
        calls = {unit: list(wanted(unit)) for unit in self.units}
        if len(self.units) > 1:
            together = []
            for choices in zip(*calls.values(), strict=True):
                nodes = {node for each in choices for node in each}
                together.append({node: total(each.get(node, 0.0) for each in choices) for node in nodes})
            self.links.append([self.link(self.units, together)])
        self.links.append([self.link([unit], calls[unit]) for unit in self.units])

    def link(self, units: Sequence[Unit], goals: Sequence[Mapping[int, Sum]]) -> Link:
        arcs = [(arc.tail, arc.head, *arc.taken.terms) for unit in units for arc in unit.arcs]
        return Link(np.array(arcs, dtype=np.intp).reshape(-1, 3), [unit.start for unit in units], goals)

    def walks(self, solution: Floats) -> Iterator[tuple[Unit, list[Arc]]]:
        """Each vehicle that runs, with its arcs in order. Where it comes to a node twice, by Hierholzer's method."""
        for unit in (unit for unit in self.units if unit.used.holds(solution)):
            onward: defaultdict[int, list[Arc]] = defaultdict(list)
            for arc in unit.arcs:
                onward[arc.tail] += [arc] * round(arc.taken.value(solution))
            trail: list[Arc] = []
            backwards = []
            while trail or onward[unit.start]:
                if choices := onward[trail[-1].head if trail else unit.start]:
                    trail.append(choices.pop())
                else:
                    backwards.append(trail.pop())
            yield unit, backwards[::-1]

    def halts(self, unit: Unit, arcs: Sequence[Arc], work_at: Callable[[int], list[list[Task]]]) -> list[Halt]:
        """`work_at` gives the tasks of the one or more stops that a node stands for."""
        halts = [Halt(unit.vehicle.start, tasks) for tasks in work_at(unit.start)]
        for arc in arcs:
            halts += [Halt(depot, []) for depot in arc.way.via]
            if (place := self.place[arc.head]) is not None:
                halts += [Halt(place, tasks) for tasks in work_at(arc.head)]
        return halts

    def arcs_other_than(self, legs: set[tuple[int, int]]) -> list[int]:
        """The columns of the arcs that go from one place to another, and along none of these legs."""
        return [
            column
            for arc in (arc for unit in self.units for arc in unit.arcs)
            if not all(
                goal in (origin, None) or (origin, goal) in legs
                for origin, goal in pairwise([self.place[arc.tail], *arc.way.via, self.place[arc.head]])
            )
            for column in arc.taken.terms
        ]

    def arcs_and_skips(self, solution: Floats) -> list[Sum]:
        chosen = [*(arc.taken for unit in self.units for arc in unit.arcs), *self.skipped]
        return [each for each in chosen if each.holds(solution)]
