"""The sorties of the model with helpers: where each goes, within which limits, and at what cost."""

import math
from collections import defaultdict
from dataclasses import dataclass, field

from engine.exact.clock import Moment
from engine.exact.day import Floats, Helper
from engine.exact.network import Unit
from engine.exact.program import Sum, loose, total
from engine.exact.visits import TimedModel


@dataclass(eq=False)
class Flight:
    """The sortie that begins with one call, if a helper of one type makes it."""

    first: int
    kind: int
    helper: Helper
    flown: Sum
    launches: dict[int, Sum] = field(default_factory=dict)  # by node
    hops: dict[tuple[int, int], Sum] = field(default_factory=dict)  # by call and next call
    returns: dict[tuple[int, int], Sum] = field(default_factory=dict)  # by last call and node
    serves: dict[int, Sum] = field(default_factory=dict)  # by call
    recoveries: dict[int, Sum] = field(default_factory=dict)  # by node
    km: Sum = field(default_factory=Sum)
    span_min: Sum = field(default_factory=Sum)

    def calls(self, solution: Floats) -> list[int]:
        onward = dict(pair for pair, hop in self.hops.items() if hop.holds(solution))
        calls = [self.first]
        while calls[-1] in onward:
            calls.append(onward.pop(calls[-1]))
        return calls


def lay_flight(model: TimedModel, kind: int, first: int, nodes: list[int]) -> Flight | None:
    """Give a sortie its arcs from and to these nodes, unless the helper cannot serve the call."""
    day, program, helper = model.day, model.program, model.day.helpers[kind]
    if not _has_room(model, helper, [first]):
        return None
    name, home = f"{kind}_{first}", day.home
    nodes = [node for node in nodes if helper.from_depot or not day.at_depot[model.place_of(node)]]
    others = [call for call in range(len(day.calls)) if call != first and _has_room(model, helper, [first, call])]
    flight = Flight(first, kind, helper, program.choice(f"fly_{name}"))
    legs: list[tuple[int, int, Sum]] = []

    def leg(label: str, origin: int, goal: int) -> Sum:
        legs.append((origin, goal, program.choice(label)))
        return legs[-1][2]

    for node in nodes:
        if model.call_at.get(node) != first and _in_reach(helper, model.place_of(node), home(first)):
            flight.launches[node] = leg(f"launch_{name}_{node}", model.place_of(node), home(first))
    for call in (first, *others):
        for then in others:
            room = call == first or _has_room(model, helper, [first, call, then])
            if then != call and room and _in_reach(helper, home(call), home(then)):
                flight.hops[call, then] = leg(f"hop_{name}_{call}_{then}", home(call), home(then))
        for node in nodes:
            if model.call_at.get(node) not in (first, call) and _in_reach(helper, home(call), model.place_of(node)):
                flight.returns[call, node] = leg(f"return_{name}_{call}_{node}", home(call), model.place_of(node))
    _connect(model, flight, others)
    flight.km = total(taken * float(helper.km[origin, goal]) for origin, goal, taken in legs)
    _limit_and_pay(model, flight, total(taken * float(helper.minutes[origin, goal]) for origin, goal, taken in legs))
    return flight


def _has_room(model: TimedModel, helper: Helper, calls: list[int]) -> bool:
    fits = len(calls) <= helper.max_stops and sum(map(model.day.demand, calls)) <= helper.capacity * (1 + 1e-9)
    return fits and bool(helper.serves[calls].all())


def _in_reach(helper: Helper, *points: int) -> bool:
    km, minutes = (float(table[points[:-1], points[1:]].sum()) for table in (helper.km, helper.minutes))
    in_time = minutes + helper.launch_min + helper.recover_min <= loose(helper.max_sortie_min)
    return math.isfinite(km + minutes) and km <= loose(helper.range_km) and in_time


def _connect(model: TimedModel, flight: Flight, others: list[int]) -> None:
    model.program.equal(total(flight.launches.values()), flight.flown)
    flight.serves[flight.first] = flight.flown
    for call in others:
        flight.serves[call] = total(hop for (_, then), hop in flight.hops.items() if then == call)
        model.program.at_most(flight.serves[call], flight.flown)
    onward = defaultdict(list)
    for (call, _), taken in (*flight.hops.items(), *flight.returns.items()):
        onward[call].append(taken)
    for call, served in flight.serves.items():
        model.program.equal(total(onward[call]), served)
    for (_, node), taken in flight.returns.items():
        flight.recoveries[node] = flight.recoveries.get(node, Sum()) + taken


def _limit_and_pay(model: TimedModel, flight: Flight, travel_min: Sum) -> None:
    program, helper, flown = model.program, flight.helper, flight.flown
    service_min = total(served * float(helper.service_min[call]) for call, served in flight.serves.items())
    wait_min = program.amount(f"wait_{flight.kind}_{flight.first}", model.clock.span)
    flight.span_min = travel_min + service_min + flown * (helper.launch_min + helper.recover_min) + wait_min
    load = total(served * model.day.demand(call) for call, served in flight.serves.items())
    program.limit(load, helper.capacity, flown)
    program.limit(total(flight.serves.values()), helper.max_stops, flown)
    program.limit(flight.km, loose(helper.range_km), flown)
    program.limit(flight.span_min, loose(helper.max_sortie_min), flown)
    program.limit(wait_min, min(loose(helper.max_wait_min), model.clock.span), flown)
    program.pay(flight.km * helper.cost_per_km + flight.span_min * helper.cost_per_min)
    program.pay(wait_min * helper.wait_cost_per_min)


def ends_on(model: TimedModel, flight: Flight, unit: Unit, made: Sum) -> tuple[dict[int, Sum], dict[int, Sum]]:
    """Where the flight leaves and rejoins this vehicle, by node. Each launch needs a recovery that suits it."""
    program, helper, home = model.program, flight.helper, model.day.home(flight.first)

    def suits(launch: int, recovery: int) -> bool:
        origin, goal = model.place_of(launch), model.place_of(recovery)
        if helper.is_driver or launch == unit.end or recovery == unit.start:
            return launch == recovery and helper.same_stop_return
        in_reach = bool(flight.hops) or _in_reach(helper, origin, home, goal)
        return in_reach and (helper.same_stop_return or origin != goal)

    name = f"{unit.number}_{flight.kind}_{flight.first}"
    leaves, rejoins = (
        {node: program.amount(f"{label}_{name}_{node}", 1) for node in nodes if node in unit.visits}
        for label, nodes in (("leaves", flight.launches), ("rejoins", flight.recoveries))
    )
    for ends in (leaves, rejoins):
        program.equal(total(ends.values()), made)
        for node, here in ends.items():
            program.at_most(here, unit.visits[node])
    for node, here in leaves.items():
        program.at_most(here, total(each for other, each in rejoins.items() if suits(node, other)))
    for node, here in rejoins.items():
        program.at_most(here, total(each for other, each in leaves.items() if suits(other, node)))
    return leaves, rejoins


def time_flights(model: TimedModel, flights: list[Flight], left: Moment, back: Moment) -> Moment:
    """Time the flights that begin with one call, from the end of the launch. Gives the moment of landing."""
    clock, home, first = model.clock, model.day.home, flights[0].first
    landed = clock.moment(f"land_{first}")
    steps: defaultdict[tuple[Moment, Moment], list[tuple[float, Sum]]] = defaultdict(list)
    for flight in flights:
        minutes, service_min = flight.helper.minutes, flight.helper.service_min
        for node, taken in flight.launches.items():
            steps[left, model.service[first]].append((float(minutes[model.place_of(node), home(first)]), taken))
        for (call, then), taken in flight.hops.items():
            lag = float(service_min[call] + minutes[home(call), home(then)])
            steps[model.service[call], model.service[then]].append((lag, taken))
        for (call, node), taken in flight.returns.items():
            lag = float(service_min[call] + minutes[home(call), model.place_of(node)])
            steps[model.service[call], landed].append((lag, taken))
        steps[landed, back].append((0.0, flight.flown))
    for (earlier, later), cases in steps.items():
        clock.follow(earlier, later, cases)
    return landed
