"""The vehicle stops at a junction only to send a helper or the driver to the customer, and waits there.

This reaches customers far from every other stop. Later moves let other sorties share the stop, or end elsewhere.
"""

import math

import numpy as np

from engine.kernel import kernel
from engine.options.door import km_price, may_interrupt
from engine.options.offer import PARK, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import choose_unit, is_offered, single_sortie_price, slots_of, trip_km_price
from engine.problem import Problem
from engine.routes.loads import has_room
from engine.routes.sorties import may_dock
from engine.routes.timing import after, bounds_of, later, resuming, serving, time_price
from engine.routes.travel import drive_minutes, trip_from, trip_to
from engine.state import NOW, State

_SPOTS_TRIED = 12


@kernel
def offer_parking(problem: Problem, state: State, customer: int) -> None:
    """Try the places nearest to the customer in the most promising gaps, with each helper that is on board."""
    for rank in range(state.status.gaps):
        index, at = state.gaps[rank].route, state.gaps[rank].at
        route = state.routes[index]
        vehicle = problem.vehicles[route.vehicle]
        if route.stops >= vehicle.max_stops or not has_room(problem, state, route, at, customer):
            continue
        for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
            if is_offered(problem, state.status, helper_index, customer):
                _offer_gap(problem, state, index, at, helper_index, customer)


@kernel
def _offer_gap(problem: Problem, state: State, index: int, at: int, helper_index: int, customer: int) -> None:
    rules, route, details, offer = problem.rules, state.routes[index], problem.customers[customer], state.offer
    vehicle, helper = problem.vehicles[route.vehicle], problem.helpers[helper_index]
    steps, clocks, errand = state.steps[route.row], state.clocks[route.row], problem.errands[helper_index, customer]
    free, spare, roads = slots_of(helper), math.inf, problem.roads[vehicle.km_table]
    if route.linked:
        free, spare = free & ~state.links[route.row, at - 1].away, state.links[route.row, at - 1].spare
    for choice in range(min(problem.spots.shape[1], _SPOTS_TRIED) if free else 0):
        place = problem.spots[customer, choice].place
        if not may_dock(rules, helper, place) or not may_interrupt(problem, steps, at, place):
            continue
        # A helper that may not rejoin where it left is recovered at the next stop.
        home_place = place if helper.same_stop_return else steps[at].place
        out, home = (
            trip_to(problem.trips, helper, place, customer),
            trip_from(problem.trips, helper, customer, home_place),
        )
        extra_km = roads[steps[at - 1].place, place] + np.float64(roads[place, steps[at].place]) - steps[at].leg_km
        price = route.entry + km_price(rules, state.status, vehicle) * extra_km
        price += trip_km_price(rules, state.status, helper) * (out.km + home.km)
        if not price < offer.price or route.km + extra_km > vehicle.max_km:
            continue
        there = drive_minutes(problem.roads, rules, vehicle, steps[at - 1].place, place)
        onward = drive_minutes(problem.roads, rules, vehicle, place, steps[at].place)
        van_minutes = 0.0 if helper.same_stop_return else onward
        leave = after(clocks[at - 1], there + helper.launch)
        bounds, done = serving(bounds_of(route), later(leave, out.minutes), details, errand.service)
        resume = later(done, home.minutes + helper.recover + onward - van_minutes)
        bounds = resuming(resuming(bounds, resume, clocks[at]), later(leave, onward + helper.recover), clocks[at])
        slot, hire = choose_unit(rules, state, route, helper, free, out.km + home.km)
        price += hire + single_sortie_price(rules, helper, errand, out, home, van_minutes)
        price += time_price(rules, vehicle, route, bounds, state.totals[NOW].finish)
        price += own_lateness(rules, details, later(leave, out.minutes))
        delay = resume.lag - clocks[at - 1].lag - steps[at].leg_minutes
        if delay <= spare and wins(offer, state.status, price):
            record(offer, PARK, price, index, at, place)
            offer.other_at, offer.other_place, offer.helper, offer.slot = at, home_place, helper_index, slot
