"""Customers who walk to the vehicles (CMFRP), on a day without windows.

Nishi et al. balance each vehicle's arcs and nothing more, which allows loops apart from the route, and no route at all
for a round trip. Here the parcels flow from the start to the meeting points, which ties the route together. A vehicle
may come to a place again if it serves somebody each time, so an arc counts passes.
"""

import math
from collections import Counter
from functools import partial

import numpy as np

from engine.exact.day import Day, Floats, Task, Tour
from engine.exact.network import Model, Unit
from engine.exact.program import Sum, total


class MeetingModel(Model):
    """Its nodes are the places."""

    def __init__(self, day: Day) -> None:
        super().__init__(day, range(len(day.at_depot)))
        self._meets: dict[Unit, list[dict[int, Sum]]] = {}  # by call and place
        for unit in self.units:
            self._meets[unit] = [self._offer(unit, call) for call in range(len(day.calls))]
            self._route(unit)
            self._load(unit)
        self.share_orders()
        self.link_from_start(self._meets.__getitem__)

    def _offer(self, unit: Unit, call: int) -> dict[int, Sum]:
        places = self.day.places_for(call) if self.may_take(unit, call) else []
        meets = {place: self.program.choice(f"meet_{unit.number}_{call}_{place}") for place in places}
        self.program.pay(total(meet * float(self.day.walk_cost[call, place]) for place, meet in meets.items()))
        unit.takes[call] = total(meets.values())
        return meets

    def _route(self, unit: Unit) -> None:
        meets, depots = self._meets[unit], set(np.flatnonzero(self.day.at_depot).tolist())
        guests = {place: {call for call, each in enumerate(meets) if place in each} for place in range(len(self.place))}

        def passes(tail: int, head: int) -> int:
            if tail == unit.start or head == unit.end:
                return 1
            limits = [len(guests[node]) for node in (tail, head) if node not in depots]
            # Between two places that are no depots, each pass needs a customer at either end.
            limits += [len(guests[tail] | guests[head]) - 1] * (len(limits) == 2)
            return min(limits, default=len(meets) + 1)

        nodes = [place for place in range(len(self.day.at_depot)) if guests[place] or place in depots]
        self.lay_arcs(unit, nodes, passes)
        for place in nodes:
            here = [meets[call][place] for call in sorted(guests[place])]
            for meet in here:
                self.program.at_most(meet, unit.visits[place])
            if place not in depots:
                self.program.at_most(unit.visits[place], total(here))
        self.pay_time(unit, unit.driving_min + self.service_min(unit))

    def _load(self, unit: Unit) -> None:
        demands = [order.demand for order in self.day.orders]
        capacity = unit.vehicle.capacity if unit.vehicle.capacity < sum(demands) else math.inf
        self.program.limit(total(unit.takes[index] * each for index, each in enumerate(demands)), capacity, unit.used)
        # In shares of the capacity. Every parcel weighs a little, or one of no weight could be served off the route.
        least = 1 / len(demands) if math.isinf(capacity) or not capacity else 0.1 / len(demands)
        shares = [each / capacity if capacity else 0.0 for each in demands]
        weights = [max(share, least) for share in shares]
        most = min(sum(weights), 1 + sum(weights) - sum(shares))
        pairs = list(zip(self._meets[unit], weights, strict=True))
        change = {node: total(each[node] * -weight for each, weight in pairs if node in each) for node in unit.visits}
        self.carry(unit, total(change.values()) * -1, change, most)

    def tours(self, solution: Floats) -> list[Tour]:
        tours = []
        for unit, arcs in self.walks(solution):
            waiting: dict[int, list[Task]] = {}
            for call, meets in enumerate(self._meets[unit]):
                for place in (place for place, meet in meets.items() if meet.holds(solution)):
                    waiting.setdefault(place, []).append(Task("serve", call))
            passes = Counter(arc.head for arc in arcs)
            tours.append(Tour(unit.kind, self.halts(unit, arcs, partial(_serve_some, waiting, passes))))
        return tours


def _serve_some(waiting: dict[int, list[Task]], passes: Counter[int], place: int) -> list[list[Task]]:
    """Leave one customer for each later pass."""
    passes[place] -= 1
    here = waiting.get(place, [])
    now = max(0, len(here) - passes[place])
    waiting[place] = here[now:]
    return [here[:now]]
