"""A shipment's pickup and its delivery go into one route. A passenger may walk at either end."""

import math

import numpy as np

from engine.chance import below, happens
from engine.kernel import Record, inlined, kernel
from engine.options.door import gaps_in_time, km_price, may_interrupt
from engine.options.offer import SHIPMENT, record, wins
from engine.options.rules import lateness_passed_on, may_add_stops, may_call, own_lateness
from engine.problem import COLLECT, NO_DOOR, Problem
from engine.routes.edit import make_room, put
from engine.routes.loads import has_seat
from engine.routes.timing import Moment, after, bounds_of, last_of, later, resuming, serving, time_price
from engine.routes.traffic import drive_from
from engine.state import NOW, SERVE, State

_SPOTS_TRIED = 16
_BACK_TO_HUB = 0.02
_ANY_SPOT = 0.03
"""How often a passenger is sent to a place at random. The cheapest one may be out of reach in time."""


@kernel
def offer_shipment(problem: Problem, state: State, pickup: int) -> None:
    """Try the pickup in every listed gap, and if that could win, the delivery in each gap from there on."""
    rules, details = problem.rules, problem.customers[pickup]
    comes_last = details.role == COLLECT and details.service == 0  # at its stop, as no other turn could be better
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        route = state.routes[stretch.route]
        if not problem.allowed[route.vehicle, pickup]:
            continue
        vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
        first, end = gaps_in_time(rules, details, clocks, stretch)
        is_based = details.role == COLLECT and vehicle.start == details.door
        for at in range(first, end):
            if comes_last and steps[at].place == details.door and at < route.length - 1:
                continue
            if is_based and steps[at - 1].place != details.door and not _goes_back(state, route, at):
                continue
            place, price = _place_between(problem, state, vehicle, pickup, steps[at - 1].place, steps[at].place)
            price += route.entry
            if price < state.offer.price and has_seat(problem, state, route, at - 1, pickup):
                _offer_deliveries(problem, state, stretch.route, pickup, at, place, price)


@inlined
def _goes_back(state: State, route: Record, at: int) -> bool:
    """Whether a vehicle is asked to come back to its own hub before step `at`: at its end, and elsewhere seldom."""
    return at == route.length - 1 or happens(state.status, _BACK_TO_HUB)


@inlined
def _place_between(
    problem: Problem, state: State, vehicle: Record, customer: int, before: int, following: int
) -> tuple[int, float]:
    """Where to serve the customer between two places, and the price of that detour and walk."""
    details, status = problem.customers[customer], state.status
    roads, per_km = problem.roads[vehicle.km_table], km_price(problem.rules, status, vehicle)
    direct = np.float64(roads[before, following])
    if details.door != NO_DOOR and (details.spots <= 1 or not problem.rules.meeting):
        return details.door, per_km * (roads[before, details.door] - direct + roads[details.door, following])
    best, lowest = 0, math.inf
    if problem.rules.meeting and details.spots > 0:
        first, end = -2, min(details.spots, _SPOTS_TRIED)
        if happens(status, _ANY_SPOT):
            first = below(status, details.spots)
            end = first + 1
        for choice in range(first, end):
            place = problem.spots[customer, choice].place if choice >= 0 else before if choice == -1 else following
            price = problem.rules.cost_weight * status.walk_weight * problem.walks[customer, place]
            price += per_km * (roads[before, place] - direct + roads[place, following])
            if price < lowest:
                best, lowest = place, price
    return best, lowest


@kernel
def _offer_deliveries(
    problem: Problem, state: State, index: int, pickup: int, pickup_at: int, origin: int, pickup_price: float
) -> None:
    """Drive on from the pickup, step by step, while the shipment has a seat and its delivery is not yet too late."""
    rules, route, offer = problem.rules, state.routes[index], state.offer
    vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
    links, first, second = state.links[route.row], problem.customers[pickup], problem.customers[pickup + 1]
    arrival = _driven(problem, vehicle, after(clocks[pickup_at - 1], 0.0), steps[pickup_at - 1].place, origin)
    if arrival.ready > first.closes or not _may_stop(problem, state, route, pickup_at, origin):
        return
    if not may_call(problem, route, pickup, steps[pickup_at - 1].place, steps[pickup_at].place):
        return
    bounds, van = serving(bounds_of(route), arrival, first, first.service)
    pickup_price += own_lateness(rules, first, arrival)
    here, boarded, aboard = origin, van.lag, van.ready
    for at in range(pickup_at, route.length):
        step = steps[at]
        if not rules.timed or clocks[at].latest >= second.opens + second.service:
            place, price = _place_between(problem, state, vehicle, pickup + 1, here, step.place)
            price += pickup_price
            if price < offer.price and rules.timed:
                arrival = _driven(problem, vehicle, van, here, place)
                ending, done = serving(bounds, arrival, second, second.service)
                resumes = _driven(problem, vehicle, done, place, step.place)
                ending = resuming(ending, resumes, clocks[at])
                price += time_price(rules, vehicle, route, ending, state.totals[NOW].finish)
                if route.linked and price < offer.price:
                    fits = resumes.lag - van.lag - step.leg_minutes <= links[at - 1].spare or at == pickup_at
                    fits &= arrival.lag - boarded <= first.max_ride and _may_stop(problem, state, route, at, place)
                    fits &= may_call(problem, route, pickup + 1, here, step.place)
                    price += own_lateness(rules, second, arrival) if fits else math.inf
                    if rules.soft:
                        price += lateness_passed_on(problem, state, route, at, route.length, resumes.ready)
            if wins(offer, state.status, price):
                record(offer, SHIPMENT, price, index, pickup_at, origin)
                offer.other_at, offer.other_place, offer.time, offer.boarded = at, place, arrival.ready, aboard
        if at == route.length - 1 or not has_seat(problem, state, route, at, pickup):
            return
        if rules.timed:
            van = _driven(problem, vehicle, van, here, step.place)
            if at == pickup_at:
                bounds = resuming(bounds, van, clocks[at])
                if route.linked and van.lag - clocks[at - 1].lag - step.leg_minutes > links[at - 1].spare:
                    return
            if rules.soft:
                pickup_price += lateness_passed_on(problem, state, route, at, at + 1, van.ready)
            if route.linked:
                task = links[at].busy - links[at - 1].busy - step.leg_minutes
            else:
                task = problem.customers[step.customer].service
            van = last_of(later(van, task), after(clocks[at], 0.0))
            if bounds.end == math.inf or van.ready > second.closes or van.lag - boarded > first.max_ride:
                return
        here = step.place


@inlined
def _driven(problem: Problem, vehicle: Record, departure: Moment, origin: int, place: int) -> Moment:
    return later(departure, drive_from(problem, vehicle, origin, place, departure.ready))


@inlined
def _may_stop(problem: Problem, state: State, route: Record, at: int, place: int) -> bool:
    steps = state.steps[route.row]
    if route.sorties > 0 and not may_interrupt(problem, steps, at, place):
        return False
    return may_add_stops(problem, route, steps[at - 1].place, place, steps[at].place)


@inlined
def apply_shipment(state: State, route: Record, pickup: int) -> None:
    offer, steps = state.offer, state.steps[route.row]
    make_room(route, steps, offer.other_at, 1)
    put(steps[offer.other_at], SERVE, offer.other_place, pickup + 1, 0, 0)
    make_room(route, steps, offer.at, 1)
    put(steps[offer.at], SERVE, offer.place, pickup, 0, 0)
