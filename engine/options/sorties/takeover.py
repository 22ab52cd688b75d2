"""A new stop at the customer's door takes over a launch or a recovery from the stop before or after it.

Without this, a sortie could only move along the route by being removed and inserted whole.
"""

import math

import numpy as np

from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.options.door import km_price
from engine.options.offer import TAKEOVER, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import trip_km_price
from engine.problem import Problem
from engine.routes.edit import make_room, put, take_out
from engine.routes.loads import has_room
from engine.routes.timing import Bounds, after, bounds_of, last_of, later, resuming, serving, time_price
from engine.routes.travel import drive_minutes, trip_from, trip_to
from engine.state import LAUNCH, NOW, PART, RECOVER, SERVE, VISIT, State


@kernel
def offer_takeovers(problem: Problem, state: State, customer: int) -> None:
    """In the most promising gaps, try the last task of each helper before the gap, and the first one after it."""
    for rank in range(state.status.gaps):
        index, at = state.gaps[rank].route, state.gaps[rank].at
        route = state.routes[index]
        steps = state.steps[route.row]
        if route.sorties == 0 or steps[at - 1].place == steps[at].place or not problem.allowed[route.vehicle, customer]:
            continue
        if route.stops >= problem.vehicles[route.vehicle].max_stops or not has_room(
            problem, state, route, at, customer
        ):
            continue
        for direction in (-1, 1):
            moved_at = at if direction > 0 else at - 1
            place, seen = steps[moved_at].place, 0
            while 0 < moved_at < route.length - 1 and steps[moved_at].place == place:
                step = steps[moved_at]
                if step.kind in (LAUNCH, RECOVER) and not seen >> step.slot & 1:
                    seen |= 1 << step.slot
                    parts = step.kind == LAUNCH and steps[state.links[route.row, moved_at].partner].kind == PART
                    if not (parts or problem.helpers[step.helper].is_driver):
                        _offer_takeover(problem, state, index, at, moved_at, customer)
                moved_at += direction


@inlined
def _offer_takeover(problem: Problem, state: State, index: int, at: int, moved_at: int, customer: int) -> None:
    rules, route, details, offer = problem.rules, state.routes[index], problem.customers[customer], state.offer
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    vehicle, moved, door = problem.vehicles[route.vehicle], steps[moved_at], details.door
    helper, is_launch, is_before = problem.helpers[moved.helper], moved.kind == LAUNCH, moved_at < at
    launch_at = moved_at if is_launch else links[moved_at].partner
    sortie = links[launch_at]
    first_at, last_at = launch_at + 1, launch_at + sortie.visits
    if is_launch:
        trip, replaced = trip_to(problem.trips, helper, door, steps[first_at].customer), links[first_at]
    else:
        trip, replaced = trip_from(problem.trips, helper, steps[last_at].customer, door), links[moved_at]
    roads = problem.roads[vehicle.km_table]
    extra_km = roads[steps[at - 1].place, door] + np.float64(roads[door, steps[at].place]) - steps[at].leg_km
    trip_km = trip.km - replaced.trip_km
    price = km_price(rules, state.status, vehicle) * extra_km + trip_km_price(rules, state.status, helper) * trip_km
    price += route.entry
    if not trip.km < math.inf or sortie.km + trip_km > helper.max_km or route.km + extra_km > vehicle.max_km:
        return
    there = drive_minutes(problem.roads, rules, vehicle, steps[at - 1].place, door)
    onward = drive_minutes(problem.roads, rules, vehicle, door, steps[at].place)

    # The van's times around the gap, as if the moved task were not there.
    task = helper.launch if is_launch else helper.recover
    arrival, resume, skipped = after(clocks[at - 1], there), clocks[at], 0.0
    if is_before and is_launch:
        arrival = later(arrival, -task)
    elif is_before:
        rest = steps[moved_at].leg_minutes + links[at - 1].busy - links[moved_at].busy
        arrival = after(clocks[moved_at - 1], rest + there)
    elif is_launch:
        resume = clocks[last_at + 1]
        skipped = links[last_at].busy - links[at - 1].busy - steps[at].leg_minutes - task
        skipped += steps[last_at + 1].leg_minutes
    else:
        skipped = -task
    # Only a route whose every path is priced anew here can be seen to get shorter.
    alone = links[at - 1].away & ~(1 << moved.slot) == 0 and not rules.windows
    before = Bounds(0.0, 0.0, math.inf) if alone else bounds_of(route)

    for serve_first in (False, True):
        if serve_first and (vehicle.usual_order or (details.service == 0 and not rules.windows)):
            break
        bounds, van = before, arrival
        if serve_first:
            bounds, van = serving(bounds, van, details, details.service)
        if is_launch:
            van = later(van, task)
            bounds = resuming(bounds, later(van, trip.minutes), links[first_at].clock)
            served_under = 0.0 if serve_first else details.service
            remaining = links[sortie.partner].busy - links[at - 1].busy - steps[at].leg_minutes
            van_minutes = served_under + onward + remaining + (task if is_before else 0.0)
        else:
            van = later(last_of(van, after(links[last_at].clock, trip.minutes)), task)
            served_under = details.service if serve_first else 0.0
            passed = helper.launch + links[at - 1].busy - sortie.busy
            van_minutes = passed + there + served_under + (0.0 if is_before else task)
        if not serve_first:
            bounds, van = serving(bounds, van, details, details.service)
        bounds = resuming(bounds, later(van, onward + skipped), resume)
        minutes = max(van_minutes, sortie.work + trip.minutes - replaced.trip_minutes)
        if minutes > sortie.limit:
            continue
        longer = minutes - (clocks[sortie.partner].lag - sortie.clock.lag)
        total = price + rules.cost_weight * helper.per_minute * longer
        total += own_lateness(rules, details, arrival)
        total += time_price(rules, vehicle, route, bounds, state.totals[NOW].finish)
        if wins(offer, state.status, total):
            record(offer, TAKEOVER, total, index, at, door)
            offer.other_at, offer.serve_first = moved_at, serve_first


@inlined
def apply_takeover(state: State, route: Record, customer: int) -> None:
    """Rewrite the route from its copy in the scratch row."""
    offer, steps, original = state.offer, state.steps[route.row], state.steps[len(state.steps) - 1]
    moved_at, count = offer.other_at, 1
    while original[moved_at].kind == LAUNCH and original[moved_at + count].kind == VISIT:
        count += 1
    take_out(route, steps, moved_at, count)
    at = offer.at - count if moved_at < offer.at else offer.at
    make_room(route, steps, at, count + 1)
    copy_records(original, moved_at, steps, at + 1 if offer.serve_first else at, count)
    put(steps[at if offer.serve_first else at + count], SERVE, offer.place, customer, 0, 0)
    for new_at in range(at, at + count + 1):
        steps[new_at].place = offer.place
