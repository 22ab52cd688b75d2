"""A vehicle that is in use reloads once more, for a new trip to the customer."""

import math

import numpy as np

from engine.kernel import Record, inlined, kernel
from engine.options.door import km_price
from engine.options.offer import NEW_TRIP, record, wins
from engine.options.rules import lateness_passed_on, own_lateness
from engine.problem import NO_DOOR, Problem
from engine.routes.edit import make_room, put
from engine.routes.timing import Moment, after, bounds_of, later, resuming, serving, time_price
from engine.routes.travel import drive_minutes
from engine.state import NOBODY, NOW, RELOAD, SERVE, State


@kernel
def offer_new_trips(problem: Problem, state: State, customer: int) -> None:
    """Try a trip before the first one and after each one, from each depot at which the vehicle may reload."""
    details = problem.customers[customer]
    if details.door == NO_DOOR and not (problem.rules.meeting and details.spots > 0):
        return
    for rank in range(state.status.candidates):
        index = state.candidates[rank]
        route = state.routes[index]
        vehicle = problem.vehicles[route.vehicle]
        if route.served == 0 or route.broken or route.reloads >= vehicle.max_reloads:
            continue
        if route.stops >= vehicle.max_stops or not problem.allowed[route.vehicle, customer]:
            continue
        for depot in range(1, problem.reloads_at.shape[1]):
            at = route.length - 1
            while problem.reloads_at[route.vehicle, depot]:
                _offer_trip(problem, state, index, max(1, at), depot, customer, at == 0)
                if at == 0:
                    break
                at = state.links[route.row, at - 1].trip_at


@inlined
def _offer_trip(problem: Problem, state: State, index: int, at: int, depot: int, customer: int, is_first: bool) -> None:
    """The new steps go before `at`: the service and then the reload for a first trip, or else the other way round."""
    rules, route, details = problem.rules, state.routes[index], problem.customers[customer]
    vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
    place, km = details.nearest, problem.roads[vehicle.km_table]
    one, other = (place, depot) if is_first else (depot, place)
    before, following = steps[at - 1].place, steps[at].place
    extra_km = km[before, one] + np.float64(km[one, other]) + km[other, following] - steps[at].leg_km
    price = km_price(rules, state.status, vehicle) * extra_km
    price += rules.cost_weight * problem.walks[customer, place] if rules.meeting else 0.0
    if not price < state.offer.price or route.km + extra_km > vehicle.max_km:
        return
    there = drive_minutes(problem.roads, rules, vehicle, before, one)
    between = drive_minutes(problem.roads, rules, vehicle, one, other)
    onward = drive_minutes(problem.roads, rules, vehicle, other, following)
    if is_first:
        arrival = Moment(max(vehicle.shift_start, details.ready) + there, there)
        onward += between + vehicle.reload_minutes
    else:
        loading = after(clocks[at - 1], there)
        arrival = later(Moment(max(loading.ready, details.ready), loading.lag), vehicle.reload_minutes + between)
    bounds, done = serving(bounds_of(route), arrival, details, details.service)
    resumes = later(done, onward)
    price += time_price(rules, vehicle, route, resuming(bounds, resumes, clocks[at]), state.totals[NOW].finish)
    if resumes.lag - clocks[at - 1].lag - steps[at].leg_minutes > state.links[route.row, at - 1].spare:
        price = math.inf
    if rules.soft and price < math.inf:
        price += own_lateness(rules, details, arrival)
        price += lateness_passed_on(problem, state, route, at, route.length, resumes.ready)
    if wins(state.offer, state.status, price):
        record(state.offer, NEW_TRIP, price, index, at, place)
        state.offer.other_place, state.offer.serve_first = depot, is_first


@inlined
def apply_new_trip(state: State, route: Record, customer: int) -> None:
    offer, steps = state.offer, state.steps[route.row]
    make_room(route, steps, offer.at, 2)
    put(steps[offer.at + 1 - offer.serve_first], SERVE, offer.place, customer, 0, 0)
    put(steps[offer.at + offer.serve_first], RELOAD, offer.other_place, NOBODY, 0, 0)
