"""The vehicle stops at the customer's door."""

import math

import numpy as np

from engine.kernel import Record, Records, inlined, kernel
from engine.options.offer import STOP, record, wins
from engine.options.rules import carrying_price, lateness_passed_on, leaving, may_add_stops, may_call, own_lateness
from engine.problem import Problem
from engine.routes.edit import make_room, note_positions, put
from engine.routes.loads import has_room
from engine.routes.sorties import is_within_sortie
from engine.routes.timing import after, bounds_of, later, resuming, serving, time_price
from engine.routes.traffic import drive_from
from engine.routes.travel import drive_minutes, set_leg
from engine.state import NOW, SERVE, State


@kernel
def offer_doors(problem: Problem, state: State, customer: int) -> None:
    """Try every gap of the shortlisted routes: by distance first, and in time only if that could win."""
    details, offer = problem.customers[customer], state.offer
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        index = stretch.route
        route = state.routes[index]
        if not problem.allowed[route.vehicle, customer]:
            continue
        vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
        inbound = problem.roads[vehicle.km_table_back, details.door]
        outbound = problem.roads[vehicle.km_table, details.door]
        per_km, opening, best = km_price(problem.rules, state.status, vehicle), route.entry, offer.price
        first, end = gaps_in_time(problem.rules, details, clocks, stretch)
        for at in range(first, end):
            extra_km = inbound[steps[at - 1].place] + np.float64(outbound[steps[at].place]) - steps[at].leg_km
            price = opening + per_km * extra_km
            if price >= best:
                continue
            price += stop_surcharge(problem, state, route, at, customer, details.door, extra_km)
            if wins(offer, state.status, price):
                record(offer, STOP, price, index, at, details.door)
                best = price


@inlined
def gaps_in_time(rules: Record, customer: Record, clocks: Records, stretch: Record) -> tuple[int, int]:
    """The part of a stretch that is neither too early nor too late for the window. Both clocks only ever go up."""
    first, end = int(stretch.first), int(stretch.end)
    if rules.windows:
        while first < end and clocks[first].latest < customer.opens + customer.service:
            first += 1
        while end > first and clocks[end - 2].ready > customer.closes:
            end -= 1
    return first, end


@inlined
def km_price(rules: Record, status: Record, vehicle: Record) -> float:
    """What an offer charges for a kilometre driven."""
    return rules.cost_weight * vehicle.per_km + status.van_share * rules.km_value


@inlined
def stop_surcharge(
    problem: Problem, state: State, route: Record, at: int, customer: int, place: int, extra_km: float
) -> float:
    """What serving at `place` before step `at` costs besides its distance; infinite if it breaks a rule."""
    rules, vehicle = problem.rules, problem.vehicles[route.vehicle]
    if route.km + extra_km > vehicle.max_km:
        return math.inf
    price = 0.0
    if rules.loads:
        if not has_room(problem, state, route, at, customer):
            return math.inf
        price = carrying_price(problem, state, route, at, customer, extra_km)
    if not rules.timed:
        return price
    steps, clocks, details = state.steps[route.row], state.clocks[route.row], problem.customers[customer]
    there = drive_minutes(problem.roads, rules, vehicle, steps[at - 1].place, place)
    onward = drive_minutes(problem.roads, rules, vehicle, place, steps[at].place)
    arrival = after(clocks[at - 1], there)
    if rules.intricate:
        if not may_add_stops(problem, route, steps[at - 1].place, place, steps[at].place):
            return math.inf
        if not may_call(problem, route, customer, steps[at - 1].place, steps[at].place):
            return math.inf
        arrival = leaving(problem, state, route, at, customer)
        if rules.traffic:
            there = drive_from(problem, vehicle, steps[at - 1].place, place, arrival.ready)
            leaves = max(arrival.ready + there, details.opens) + details.service
            onward = drive_from(problem, vehicle, place, steps[at].place, leaves)
        arrival = later(arrival, there)
    bounds, done = serving(bounds_of(route), arrival, details, details.service)
    bounds = resuming(bounds, later(done, onward), clocks[at])
    price += time_price(rules, vehicle, route, bounds, state.totals[NOW].finish)
    if route.linked:
        link = state.links[route.row, at - 1]
        delay = there + details.service + onward - steps[at].leg_minutes
        if delay > link.spare or (route.sorties > 0 and not may_interrupt(problem, steps, at, place)):
            return math.inf
        price += rules.cost_weight * link.idle_rate * delay
        if rules.soft and price < math.inf:
            price += own_lateness(rules, details, arrival)
            price += lateness_passed_on(problem, state, route, at, route.length, done.ready + onward)
    return price


@inlined
def may_interrupt(problem: Problem, steps: Records, at: int, place: int) -> bool:
    """Whether the vehicle can be at `place` before step `at`, without tearing a launch or recovery from its stop."""
    if is_within_sortie(problem.helpers, steps, at):
        return False
    before, step = steps[at - 1], steps[at]
    if before.place != step.place or place == step.place or step.place < problem.rules.depots:
        return True
    return before.kind == SERVE and step.kind == SERVE


@inlined
def apply_stop(problem: Problem, state: State, route: Record, customer: int) -> None:
    """Insert the offered step, and bring the route's legs and sums up to date."""
    rules, vehicle, steps = problem.rules, problem.vehicles[route.vehicle], state.steps[route.row]
    at, place = state.offer.at, state.offer.place
    route.km -= steps[at].leg_km
    make_room(route, steps, at, 1)
    put(steps[at], SERVE, place, customer, 0, 0)
    for changed in range(at, at + 2):
        set_leg(problem.roads, rules, vehicle, steps[changed - 1].place, steps[changed])
        route.km += steps[changed].leg_km
    note_positions(state, route, at)
    route.served += 1
    route.load += problem.customers[customer].demand
    if rules.meeting:
        route.walk_cost += problem.walks[customer, place]
