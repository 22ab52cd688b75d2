"""The vehicle sets a helper down at the customer's door, drives on, and fetches it there or meets it at a later stop.

This is how a car's passenger works. Only helpers who may change vehicle are offered it.
"""

import math

import numpy as np

from engine.kernel import Record, inlined, kernel
from engine.options.door import km_price, may_interrupt
from engine.options.offer import PARK, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import choose_unit, is_offered, single_sortie_price, slots_of, trip_km_price
from engine.problem import Problem
from engine.routes.loads import has_room
from engine.routes.sorties import is_within_sortie, may_dock
from engine.routes.timing import after, bounds_of, last_of, later, resuming, serving, time_price
from engine.routes.travel import drive_minutes, trip_from, trip_to
from engine.state import NOW, State

_MOST_STEPS_PASSED = 12


@kernel
def offer_drop_offs(problem: Problem, state: State, customer: int) -> None:
    """Try the most promising gaps, with each such helper that is on board."""
    door = problem.customers[customer].door
    for rank in range(state.status.gaps):
        index, at = state.gaps[rank].route, state.gaps[rank].at
        route = state.routes[index]
        vehicle = problem.vehicles[route.vehicle]
        for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
            helper = problem.helpers[helper_index]
            if not (helper.is_passenger and is_offered(problem, state.status, helper_index, customer)):
                continue
            may_stop = may_dock(problem.rules, helper, door) and may_interrupt(
                problem, state.steps[route.row], at, door
            )
            if may_stop and has_room(problem, state, route, at, customer):
                _offer_recoveries(problem, state, index, at, helper_index, customer)


@inlined
def _detour(problem: Problem, vehicle: Record, before: Record, place: int, step: Record) -> tuple[float, float, float]:
    """The extra km of passing a place between two steps, and the minutes there and onward."""
    roads, rules = problem.roads, problem.rules
    km = roads[vehicle.km_table, before.place, place] + np.float64(roads[vehicle.km_table, place, step.place])
    there = drive_minutes(roads, rules, vehicle, before.place, place)
    return km - step.leg_km, there, drive_minutes(roads, rules, vehicle, place, step.place)


@kernel
def _offer_recoveries(problem: Problem, state: State, index: int, at: int, helper_index: int, customer: int) -> None:
    rules, route, details, offer = problem.rules, state.routes[index], problem.customers[customer], state.offer
    vehicle, helper = problem.vehicles[route.vehicle], problem.helpers[helper_index]
    steps, clocks, errand = state.steps[route.row], state.clocks[route.row], problem.errands[helper_index, customer]
    first_km, there, onward = _detour(problem, vehicle, steps[at - 1], details.door, steps[at])
    out, leave = trip_to(problem.trips, helper, details.door, customer), after(clocks[at - 1], there + helper.launch)
    launched = resuming(bounds_of(route), later(leave, onward), clocks[at])
    launched, done = serving(launched, later(leave, out.minutes), details, errand.service)
    delay, free = there + helper.launch + onward - steps[at].leg_minutes, slots_of(helper)
    for other in range(at, min(route.length, at + _MOST_STEPS_PASSED) if launched.end < math.inf else at):
        free &= ~state.links[route.row, other - 1].away if route.linked else -1
        if free == 0 or other == at or is_within_sortie(problem.helpers, steps, other):
            continue
        for fetched in range(2):
            place = details.door if fetched else steps[other].place
            km, there, onward = _detour(problem, vehicle, steps[other - 1], place, steps[other])
            home = trip_from(problem.trips, helper, customer, place)
            price = route.entry + km_price(rules, state.status, vehicle) * (first_km + km)
            price += trip_km_price(rules, state.status, helper) * (out.km + home.km)
            if not (
                price < offer.price and may_dock(rules, helper, place) and may_interrupt(problem, steps, other, place)
            ):
                continue
            van = after(clocks[other - 1], delay + there)
            resumes = later(last_of(van, later(done, home.minutes)), helper.recover + onward)
            slot, hire = choose_unit(rules, state, route, helper, free, out.km + home.km)
            price += hire + single_sortie_price(rules, helper, errand, out, home, van.lag - leave.lag)
            price += own_lateness(rules, details, later(leave, out.minutes))
            price += time_price(
                rules, vehicle, route, resuming(launched, resumes, clocks[other]), state.totals[NOW].finish
            )
            if wins(offer, state.status, price):
                record(offer, PARK, price, index, at, details.door)
                offer.other_at, offer.other_place, offer.helper, offer.slot = other, place, helper_index, slot
