"""Vehicles that carry helpers (VRPMS), after Deng et al.

It goes beyond their model where a plan may. A helper can rejoin where it left, and use a depot, to which the vehicle
can come back on its way. The driver does one thing at a time, in any order. A sortie is known by its first call.
"""

import math
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from itertools import combinations

import numpy as np

from engine.exact.clock import Moment
from engine.exact.cuts import Link
from engine.exact.day import Day, Floats, Sortie, Task, Tour
from engine.exact.flights import Flight, ends_on, lay_flight, time_flights
from engine.exact.network import Unit
from engine.exact.program import Sum, loose, total
from engine.exact.visits import TimedModel

_RECOVER_EARLIER, _LAUNCH, _SERVE_OR_WALK, _RECOVER_SAME_STOP = range(4)
_Ends = dict[tuple[Unit, Flight], tuple[dict[int, Sum], dict[int, Sum]]]


@dataclass(eq=False)
class _Job:
    """A task that the driver may have. A launch or a recovery has its sortie's first call as its subject."""

    task: Task
    start: Moment
    end: Moment
    at: dict[int, Sum]  # by node
    phase: Sum  # in the usual order
    on_foot: Sum = field(default_factory=Sum)


class HelperModel(TimedModel):
    """Beside the calls' nodes it has one for each depot after each call, where the vehicle only meets helpers."""

    def __init__(self, day: Day) -> None:
        depots = np.flatnonzero(day.at_depot).tolist() if _returns_can_pay(day) else []
        returns = [(call, depot) for call in range(len(day.calls)) for depot in depots]
        super().__init__(day, [depot for _, depot in returns])
        self._comes_after = {len(self.call_at) + index: call for index, (call, _) in enumerate(returns)}
        for unit in self.units:
            nodes = [*self.call_nodes(unit), *(n for n, call in self._comes_after.items() if self.may_take(unit, call))]
            self.lay_arcs(unit, nodes, partial(self._joins, unit), through_depots=True)
            self.take_calls(unit)
        nodes = [node for node, place in enumerate(self.place) if place is not None]
        self._visits = {node: total(unit.visits.get(node, 0.0) for unit in self.units) for node in nodes}
        laid = [
            lay_flight(self, kind, call, nodes) for call in range(len(day.calls)) for kind in range(len(day.helpers))
        ]
        self._flights = [flight for flight in laid if flight]
        self._jobs = [self._serving(call) for call in range(len(day.calls))]
        self._handling: dict[int, tuple[_Job, _Job]] = {}  # launch and recovery, by first call
        for first in dict.fromkeys(flight.first for flight in self._flights):
            self._handle([flight for flight in self._flights if flight.first == first])
        self._crews: dict[tuple[Unit, int, int], dict[Flight, Sum]] = {}  # by vehicle, helper type and its unit
        self._assign_flights()
        self._time_stops()
        self._before: dict[tuple[_Job, _Job], Sum] = {}
        self._order_jobs()
        self._take_turns()
        self.clock.forbid_circles()
        self.share_orders()
        self._link_jobs()

    def _joins(self, unit: Unit, tail: int, head: int) -> bool:
        if head in self._comes_after:
            return self.call_at.get(tail) == self._comes_after[head]
        return self._comes_after.get(tail, -1) != self.call_at.get(head) and self.may_follow(unit, tail, head)

    def _job(self, task: Task, start: Moment, lasts: list[tuple[float, Sum]], at: dict[int, Sum], phase: Sum) -> _Job:
        end = self.clock.moment(f"{task.kind}_end_{task.subject}", start.earliest)
        self.clock.follow(start, end, lasts)
        for node, here in at.items():
            self.program.at_most(here, self._visits[node])
        return _Job(task, start, end, at, phase)

    def _serving(self, call: int) -> _Job:
        at = {node: self._visits[node] for node, each in self.call_at.items() if each == call}
        lasts = [(self.day.calls[call].service_min, total(at.values()))]
        return self._job(Task("serve", call), self.service[call], lasts, at, Sum(constant=_SERVE_OR_WALK))

    def _handle(self, flights: list[Flight]) -> None:
        """The launch and the recovery of the sortie that begins with one call, and the span between them."""
        program, first = self.program, flights[0].first
        leaves, rejoins = _merge([each.launches for each in flights]), _merge([each.recoveries for each in flights])
        on_foot = total(each.flown for each in flights if each.helper.is_driver)
        same_stop = program.amount(f"same_stop_{first}", 1)
        for node, here in rejoins.items():
            program.at_most(here + leaves.get(node, 0.0) - 1, same_stop)
            program.at_most(same_stop, 1 - here + leaves.get(node, 0.0))
        launch, recovery = self._handling[first] = (
            self._job(
                Task("launch", first),
                self.clock.moment(f"launch_{first}"),
                [(each.helper.launch_min, each.flown) for each in flights],
                leaves,
                on_foot + _LAUNCH,
            ),
            self._job(
                Task("recover", first),
                self.clock.moment(f"recover_{first}"),
                [(each.helper.recover_min, each.flown) for each in flights],
                rejoins,
                same_stop * _RECOVER_SAME_STOP - on_foot,
            ),
        )
        launch.on_foot = on_foot
        self._jobs += [launch, recovery]
        landed = time_flights(self, flights, launch.end, recovery.start)
        alone = [each for each in flights if not each.helper.waits_at_depot]
        lands_alone = total(each.recoveries.get(unit.end, 0.0) for each in alone for unit in self.units)
        until_recovery = total(each.span_min - each.flown * each.helper.recover_min for each in flights)
        program.at_most(landed.time - launch.start.time, until_recovery)
        program.at_most(recovery.start.time - launch.start.time, until_recovery + lands_alone * self.clock.span)

    def _assign_flights(self) -> None:
        """Each sortie is made by one helper of one vehicle, which carries its parcels and is at both of its ends."""
        program, day = self.program, self.day
        for unit in self.units:
            for kind, count in unit.vehicle.crew.items():
                flights = [each for each in self._flights if each.kind == kind and each.first >= unit.rank]
                for copy in range(min(count, len(flights))):
                    self._employ(unit, kind, copy, flights[copy:])
        ends = {
            (unit, flight): ends_on(self, flight, unit, made)
            for unit in self.units
            for flight in self._flights
            if (made := self._makes(unit, flight)).terms
        }
        for flight in self._flights:
            for side, chosen in enumerate((flight.launches, flight.recoveries)):
                shares = _merge([ends[unit, flight][side] for unit in self.units if (unit, flight) in ends])
                for node, here in chosen.items():
                    program.equal(here, shares.get(node, 0.0))
        self.links.append([self._ride(unit, kind, ends) for unit in self.units for kind in unit.vehicle.crew])
        for call in range(len(day.calls)):
            flights = [flight for flight in self._flights if call in flight.serves]
            brings = {unit: program.amount(f"bring_{unit.number}_{call}", 1) for unit in self.units}
            program.equal(total(brings.values()), total(flight.serves[call] for flight in flights))
            for unit, brought in brings.items():
                unit.takes[call] += brought
                for flight in flights:
                    program.at_most(flight.serves[call] + self._makes(unit, flight) - flight.flown, brought)
        for unit in self.units:
            load = total(unit.takes[call] * day.demand(call) for call in range(len(day.calls)))
            program.limit(load, unit.vehicle.capacity, unit.used)

    def _employ(self, unit: Unit, kind: int, copy: int, flights: list[Flight]) -> None:
        program, helper, name = self.program, self.day.helpers[kind], f"{unit.number}_{kind}_{copy}"
        makes = self._crews[unit, kind, copy] = {each: program.choice(f"make_{name}_{each.first}") for each in flights}
        employed = program.amount(f"employ_{name}", 1)
        program.pay(employed * helper.fixed_cost)
        program.limit(total(makes.values()), helper.max_sorties_per_day, employed)
        for flight, made in makes.items():
            program.at_most(made, employed)
            if copy:
                twin = self._crews[unit, kind, copy - 1]
                program.at_most(made, total(each for other, each in twin.items() if other.first < flight.first))
        if math.isfinite(most_km := loose(helper.max_km_per_day)):
            km = {flight: program.amount(f"km_{name}_{flight.first}", most_km) for flight in flights}
            program.at_most(total(km.values()), most_km)
            for flight, made in makes.items():
                program.at_most(flight.km, km[flight] + (flight.flown - made) * most_km)

    def _makes(self, unit: Unit, flight: Flight) -> Sum:
        copies = range(unit.vehicle.crew.get(flight.kind, 0))
        return total(self._crews.get((unit, flight.kind, copy), {}).get(flight, 0.0) for copy in copies)

    def _time_stops(self) -> None:
        clock = self.clock
        for node in (*self.call_at, *self._comes_after):
            self.arrival[node], self.departure[node] = (
                clock.moment(f"arrive_{node}"),
                (clock.moment(f"leave_{node}"), 0),
            )
        for unit in self.units:
            serving = total(unit.visits[n] * self.day.calls[self.call_at[n]].service_min for n in self.call_nodes(unit))
            handling = total(
                self._makes(unit, each) * (each.helper.launch_min + each.helper.recover_min) for each in self._flights
            )
            self.arrival[unit.start], end = self.shift(unit, serving + handling)
            self.departure[unit.start] = clock.moment(f"leave_{unit.start}"), 0.0
            self.arrival[unit.end], self.departure[unit.end] = clock.moment(f"arrive_{unit.end}"), (end, 0.0)
            for node in (unit.start, unit.end):
                clock.follow(self.arrival[node], self.departure[node][0], [(0.0, unit.used)])
        self.time_arcs()
        for job in self._jobs:
            for node, here in job.at.items():
                clock.follow(self.arrival[node], job.start, [(0.0, here)])
                clock.follow(job.end, self.departure[node][0], [(0.0, here)])
        for node in self._comes_after:
            self.program.at_most(self._visits[node], total(job.at.get(node, 0.0) for job in self._jobs))

    def _order_jobs(self) -> None:
        """Of two jobs at one stop, one comes first."""
        program = self.program
        strict = {
            node: total(unit.visits.get(node, 0.0) for unit in self.units if unit.vehicle.usual_order)
            for node in self._visits
            if not self._can_be_split(node)
        }
        for pair in combinations(self._jobs, 2):
            if not (shared := sorted(pair[0].at.keys() & pair[1].at.keys())):
                continue
            both = {node: pair[0].at[node] + pair[1].at[node] - self._visits[node] for node in shared}
            for first, then in (pair, pair[::-1]):
                before = self._before[first, then] = program.choice(f"before_{first.start.number}_{then.start.number}")
                self.clock.follow(first.end, then.start, [(0.0, before)])
                for node in (node for node in shared if node in strict and strict[node].terms):
                    excused = 3 - before - both[node] - strict[node]
                    program.at_most(first.phase - then.phase, excused * (_RECOVER_SAME_STOP + 1))
            either = self._before[pair] + self._before[pair[::-1]]
            program.at_most(either, 1.0)
            for together in both.values():
                program.at_most(together, either)
        for launch, recovery in (pair for pair in self._handling.values() if pair[0].on_foot.terms):
            for job in (job for job in self._jobs if job is not recovery and (launch, job) in self._before):
                program.at_most(self._before[launch, job] + launch.on_foot - 1, self._before.get((recovery, job), 0.0))

    def _can_be_split(self, node: int) -> bool:
        """A stop at a depot can be written as several, each of them in the usual order. The last stop cannot."""
        return node in self._comes_after or any(node == unit.start for unit in self.units)

    def _take_turns(self) -> None:
        """A helper is back from one sortie before it leaves on the next."""
        then: dict[tuple[int, int], Sum] = {}
        for makes in self._crews.values():
            for one, other in combinations(makes, 2):
                pair = one.first, other.first
                for first, second in (pair, pair[::-1]) if pair not in then else ():
                    then[first, second] = self.program.choice(f"then_{first}_{second}")
                    recovery, launch = self._handling[first][1], self._handling[second][0]
                    self.clock.follow(recovery.end, launch.start, [(0.0, then[first, second])])
                self.program.at_most(makes[one] + makes[other] - 1, then[pair] + then[pair[::-1]])

    def _ride(self, unit: Unit, kind: int, ends: _Ends) -> Link:
        """Follow a vehicle's helpers of one type, aboard and away. It forbids no plan, and strengthens the bound."""
        count, steps, goals = unit.vehicle.crew[kind], [], []
        for arc in unit.arcs:
            aboard = self.program.amount(f"aboard_{unit.number}_{kind}_{arc.tail}_{arc.head}", count)
            self.program.at_most(aboard, arc.taken * count)
            steps.append((arc.tail, arc.head, aboard))
        for flight in (flight for flight in self._flights if flight.kind == kind and (unit, flight) in ends):
            away, (leaves, rejoins) = len(self.place) + flight.first, ends[unit, flight]
            steps += [(node, away, here) for node, here in leaves.items()]
            steps += [(away, node, here) for node, here in rejoins.items()]
            goals.append({away: total(leaves.values())})
        balance = defaultdict(list, {unit.start: [unit.used * count], unit.end: [unit.used * -count]})
        for tail, head, moved in steps:
            balance[tail].append(moved * -1)
            balance[head].append(moved)
        for node in unit.visits:
            self.program.equal(total(balance[node]), 0.0)
        arcs = np.array([(tail, head, *moved.terms) for tail, head, moved in steps], dtype=np.intp).reshape(-1, 3)
        return Link(arcs, [unit.start], goals)

    def _link_jobs(self) -> None:
        """A vehicle gets to where it serves a call, or else launches or recovers the sortie that begins with it."""
        doors = [job.at for job in self._jobs if job.task.kind == "serve"]
        goals = [_merge([doors[first], job.at]) for first, pair in self._handling.items() for job in pair]
        self.links.append([self.link(self.units, goals)])
        self.link_from_start(lambda unit: (self.choices(unit, call) for call in range(len(self.day.calls))))

    def tours(self, solution: Floats) -> list[Tour]:
        tours = []
        for unit, arcs in self.walks(solution):
            made = {
                flight.first: Sortie(kind, copy, flight.calls(solution))
                for (owner, kind, copy), makes in self._crews.items()
                for flight, each in makes.items()
                if owner is unit and each.holds(solution)
            }
            halts = self.halts(unit, arcs, partial(self._work, unit, solution))
            order = [task.subject for halt in halts for task in halt.tasks if task.kind == "launch"]
            for halt in halts:
                halt.tasks[:] = [
                    task if task.kind == "serve" else task._replace(subject=order.index(task.subject))
                    for task in halt.tasks
                ]
            tours.append(Tour(unit.kind, halts, [made[first] for first in order]))
        return tours

    def _jobs_at(self, node: int, solution: Floats) -> list[_Job]:
        jobs = [job for job in self._jobs if node in job.at and job.at[node].holds(solution)]
        return sorted(jobs, key=lambda job: sum(self._before[o, job].holds(solution) for o in jobs if o is not job))

    def _work(self, unit: Unit, solution: Floats, node: int) -> list[list[Task]]:
        stops: list[list[Task]] = [[]]
        phase = _RECOVER_EARLIER
        for job in self._jobs_at(node, solution):
            before, phase = phase, round(job.phase.value(solution))
            if job.task.kind == "recover" and Task("launch", job.task.subject) not in stops[-1]:
                phase = _RECOVER_EARLIER
            if phase < before and unit.vehicle.usual_order and self._can_be_split(node):
                stops.append([])
            stops[-1].append(job.task)
        return stops

    def decisions(self, solution: Floats) -> list[Sum]:
        chosen = [each for makes in self._crews.values() for each in makes.values()]
        for flight in self._flights:
            chosen += [*flight.launches.values(), *flight.hops.values(), *flight.returns.values()]
        chosen += [self._before[pair] for n in self._visits for pair in combinations(self._jobs_at(n, solution), 2)]
        return [*self.arcs_and_skips(solution), *(each for each in chosen if each.holds(solution))]


def _merge(parts: list[dict[int, Sum]]) -> dict[int, Sum]:
    return {node: total(part.get(node, 0.0) for part in parts) for node in sorted(set().union(*parts))}


def _returns_can_pay(day: Day) -> bool:
    """Whether a vehicle can gain by meeting a helper at a depot on its way.

    It cannot if another vehicle is always free to go on from there at no cost: with one helper, there is a moment at
    such a stop when nobody is out, and the route can be cut in two.
    """
    helpers_gain = any(helper.fixed_cost or helper.cost_per_min or helper.wait_cost_per_min for helper in day.helpers)
    spare_vehicles = day.at_depot.sum() == 1 and all(
        each.count >= len(day.orders)
        and each.end is not None
        and not (each.fixed_cost or each.must_run)
        and sum(each.crew.values()) <= 1
        for each in day.vehicles
    )
    return any(helper.from_depot for helper in day.helpers) and (helpers_gain or not spare_vehicles)
