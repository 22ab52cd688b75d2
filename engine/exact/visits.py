"""Timed routes with a node for each way of making a call: the request-based form of the PPDSP (Zha et al.).

A vehicle may so come to a place as often as it has calls there. Customers, windows and walks fit the same mould.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from functools import partial

import numpy as np

from engine.exact.clock import Clock, Moment
from engine.exact.cuts import Link
from engine.exact.day import Day, Floats, Task, Tour
from engine.exact.network import Model, Unit
from engine.exact.program import Sum, loose, total


class TimedModel(Model):
    """The part that days with and without helpers share. `extra_places` adds nodes at which no call is made."""

    def __init__(self, day: Day, extra_places: Sequence[int] = ()) -> None:
        options = [(call, place) for call in range(len(day.calls)) for place in day.places_for(call)]
        super().__init__(day, [*(place for _, place in options), *extra_places])
        self.call_at = {node: call for node, (call, _) in enumerate(options)}
        self.clock = Clock(self.program, day)
        self.service = [self.clock.moment(f"serve_{n}", call.opens, call.closes) for n, call in enumerate(day.calls)]
        self.arrival: dict[int, Moment] = {}  # by node
        self.departure: dict[int, tuple[Moment, float]] = {}  # so many minutes after a moment

    def call_nodes(self, unit: Unit) -> list[int]:
        return [node for node, call in self.call_at.items() if self.may_take(unit, call)]

    def choices(self, unit: Unit, call: int) -> dict[int, Sum]:
        """The nodes at which the driver may make a call, and whether they do."""
        return {node: visits for node, visits in unit.visits.items() if self.call_at.get(node) == call}

    def may_follow(self, unit: Unit, tail: int, head: int) -> bool:
        calls, first, then = self.day.calls, self.call_at.get(tail), self.call_at.get(head)
        if first is None or then is None:
            early = tail == unit.start and then is not None and calls[then].action == "deliver"
            return not early and not (first is not None and calls[first].action == "pickup")
        backwards = calls[first].order == calls[then].order and calls[first].action != "pickup"
        return (
            first != then
            and not backwards
            and calls[first].opens + calls[first].service_min <= loose(calls[then].closes)
        )

    def take_calls(self, unit: Unit) -> None:
        """What the driver serves, and what the customers' walks to there cost."""
        for index, order in enumerate(self.day.orders):
            made = [total(self.choices(unit, call).values()) for call in order.calls]
            unit.takes[index] = made[0]
            for other in made[1:]:
                self.program.equal(other, made[0])
        for node in self.call_nodes(unit):
            self.program.pay(unit.visits[node] * float(self.day.walk_cost[self.call_at[node], self.place_of(node)]))

    def shift(self, unit: Unit, busy_min: Sum) -> tuple[Moment, Moment]:
        """The route's start and end. It lasts at least `busy_min`."""
        hours = unit.vehicle.opens, unit.vehicle.closes
        start, end = (self.clock.moment(f"{name}_{unit.number}", *hours) for name in ("start", "end"))
        self.program.at_most(unit.driving_min + busy_min, end.time - start.time)
        self.pay_time(unit, end.time - start.time)
        return start, end

    def time_arcs(self) -> None:
        steps: defaultdict[tuple[Moment, Moment], list[tuple[float, Sum]]] = defaultdict(list)
        for arc in (arc for unit in self.units for arc in unit.arcs):
            left, lag = self.departure[arc.tail]
            steps[left, self.arrival[arc.head]].append((lag + arc.way.minutes, arc.taken))
        for (first, then), cases in steps.items():
            self.clock.follow(first, then, cases)


class VisitModel(TimedModel):
    """Vehicles without helpers."""

    def __init__(self, day: Day) -> None:
        super().__init__(day)
        for node, call in self.call_at.items():
            self.arrival[node] = self.service[call]
            self.departure[node] = self.service[call], day.calls[call].service_min
        for unit in self.units:
            self.lay_arcs(unit, self.call_nodes(unit), partial(self.may_follow, unit), through_depots=True)
            self.take_calls(unit)
            self._load(unit)
            start, self.arrival[unit.end] = self.shift(unit, self.service_min(unit))
            self.departure[unit.start] = start, 0.0
        self.time_arcs()
        self._time_rides()
        self.clock.forbid_circles()
        self.share_orders()
        self.link_from_start(lambda unit: (self.choices(unit, call) for call in range(len(day.calls))))
        self.links.append([link for unit in self.units for link in self._ride_links(unit)])

    def _load(self, unit: Unit) -> None:
        day, capacity = self.day, unit.vehicle.capacity
        if capacity >= sum(order.demand for order in day.orders):
            return
        parcels = total(unit.takes[call.order] * day.demand(n) for n, call in enumerate(day.calls) if not call.action)
        signs = {node: 1 if day.calls[self.call_at[node]].action == "pickup" else -1 for node in self.call_nodes(unit)}
        change = {node: unit.visits[node] * (sign * day.demand(self.call_at[node])) for node, sign in signs.items()}
        self.carry(unit, parcels, change, capacity)

    def _time_rides(self) -> None:
        for skipped, order in zip(self.skipped, self.day.orders, strict=True):
            if len(order.calls) == 2:
                pickup, delivery = (self.service[call] for call in order.calls)
                boarding_min = self.day.calls[order.calls[0]].service_min
                self.clock.follow(pickup, delivery, [(boarding_min, 1 - skipped)])
                if math.isfinite(order.max_ride_min):
                    longest = boarding_min + loose(order.max_ride_min)
                    excused = max(0.0, delivery.latest - pickup.earliest)
                    self.program.at_most(delivery.time - pickup.time, skipped * excused + longest)

    def _ride_links(self, unit: Unit) -> list[Link]:
        """The vehicle goes from its start to the pickup, the delivery and its end, each time avoiding the others."""
        links, whole = [], self.link([unit], [])
        for index, order in enumerate(self.day.orders):
            if len(order.calls) == 2 and all(ends := [self.choices(unit, call) for call in order.calls]):
                pickups, deliveries = ends
                for sources, goal, avoided in (
                    ([unit.start], pickups, [*deliveries]),
                    ([*pickups], deliveries, [unit.start]),
                    ([*deliveries], {unit.end: unit.takes[index]}, [unit.start, *pickups]),
                ):
                    links.append(Link(whole.arcs[~np.isin(whole.arcs[:, :2], avoided).any(axis=1)], sources, [goal]))
        return links

    def tours(self, solution: Floats) -> list[Tour]:
        def work_at(node: int) -> list[list[Task]]:
            return [[Task("serve", self.call_at[node])] if node in self.call_at else []]

        return [Tour(unit.kind, self.halts(unit, arcs, work_at)) for unit, arcs in self.walks(solution)]

    def decisions(self, solution: Floats) -> list[Sum]:
        return self.arcs_and_skips(solution)
