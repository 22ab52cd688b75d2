"""The location-based form of the PPDSP (Zha et al.): a vehicle comes to a place at most once.

That makes it a narrower problem than the one that the scenario states. It has no windows.
"""

from collections import defaultdict
from functools import partial

from engine.exact.day import Day, Floats, Task, Tour
from engine.exact.network import Model, Unit
from engine.exact.program import Sum


class LocationModel(Model):
    """Its nodes are the places. Each order is a shipment, and each call has one place or none."""

    def __init__(self, day: Day) -> None:
        super().__init__(day, range(len(day.at_depot)))
        places = [[place for call in order.calls for place in day.places_for(call)] for order in day.orders]
        self._ends = {index: (ends[0], ends[1]) for index, ends in enumerate(places) if len(ends) == 2}
        for unit in self.units:
            self._route(unit)
        self.share_orders()
        self.link_from_start(
            lambda unit: ({place: unit.takes[index]} for index, ends in self._ends.items() for place in ends)
        )
        self.links.append(
            [
                self.link([unit], [{drop: unit.takes[index]}])._replace(sources=[pick])
                for unit in self.units
                for index, (pick, drop) in self._ends.items()
                if pick != drop
            ]
        )

    def _route(self, unit: Unit) -> None:
        program, orders = self.program, self.day.orders
        ends = {index: pair for index, pair in self._ends.items() if self.may_take(unit, orders[index].calls[0])}
        nodes = sorted({place for pair in ends.values() for place in pair})
        self.lay_arcs(unit, nodes)
        turn = {node: program.amount(f"turn_{unit.number}_{node}", len(nodes) - 1) for node in nodes}
        for arc in (arc for arc in unit.arcs if arc.tail in turn and arc.head in turn):
            program.at_most(turn[arc.tail] + 1, turn[arc.head] + (1 - arc.taken) * len(nodes))
        work: defaultdict[int, Sum] = defaultdict(Sum)
        change: defaultdict[int, Sum] = defaultdict(Sum)
        for index, (pick, drop) in ends.items():
            takes = unit.takes[index] = program.choice(f"take_{unit.number}_{index}")
            for place, sign in ((pick, 1), (drop, -1)):
                program.at_most(takes, unit.visits[place])
                work[place] += takes
                change[place] += takes * (sign * orders[index].demand)
            if pick != drop:
                program.at_most(turn[pick] + 1, turn[drop] + (1 - takes) * len(nodes))
        for node in nodes:
            program.at_most(unit.visits[node], 1.0)
            program.at_most(unit.visits[node], work[node])
        if unit.vehicle.capacity < sum(order.demand for order in orders):
            self.carry(unit, Sum(), change, unit.vehicle.capacity)
        self.pay_time(unit, unit.driving_min + self.service_min(unit))

    def tours(self, solution: Floats) -> list[Tour]:
        return [
            Tour(unit.kind, self.halts(unit, arcs, partial(self._work, unit, solution)))
            for unit, arcs in self.walks(solution)
        ]

    def _work(self, unit: Unit, solution: Floats, place: int) -> list[list[Task]]:
        """Unload first, then make the rides that begin and end here, and load last."""
        unloading, local, loading = [], [], []
        for index, (pick, drop) in self._ends.items():
            if unit.takes[index].holds(solution):
                pickup, delivery = self.day.orders[index].calls
                unloading += [delivery] * (pick != drop == place)
                local += [pickup, delivery] * (pick == drop == place)
                loading += [pickup] * (drop != pick == place)
        return [[Task("serve", call) for call in (*unloading, *local, *loading)]]

    def decisions(self, solution: Floats) -> list[Sum]:
        takes = [each for unit in self.units for each in unit.takes.values() if each.holds(solution)]
        return [*self.arcs_and_skips(solution), *takes]
