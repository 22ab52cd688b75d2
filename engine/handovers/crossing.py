"""A helper leaves one vehicle, serves the customer, and takes a free seat in another."""

import math

from engine.chance import happens, uniform
from engine.handovers.books import book_crossing
from engine.handovers.ties import pack_baggage
from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.options.offer import CROSSING, SKIP, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import choose_unit, is_offered, single_sortie_price, slots_of, trip_km_price
from engine.problem import Problem
from engine.routes.edit import claim_legs, make_room, note_use, put, take_out, touch
from engine.routes.evaluate import refresh
from engine.routes.loads import has_room
from engine.routes.sorties import is_within_sortie, may_dock
from engine.routes.timing import Moment, after, bounds_of, later, resuming, serving, time_price
from engine.routes.travel import Trip, trip_from, trip_to
from engine.state import ABSENT, JOIN, LAUNCH, NOBODY, NOW, PART, STANDING, VISIT, State

_TRIED = 0.3
"""How often these are asked for when something else serves the customer."""


@kernel
def offer_crossings(problem: Problem, state: State, customer: int) -> None:
    """From each route, try a stop near the customer after which a helper has nothing more to do."""
    status, offer = state.status, state.offer
    insists = status.insisting > 0 and not status.quoting
    if _free_parting(problem, state) < 0 or not (offer.option == SKIP or insists or happens(status, _TRIED)):
        return
    copy_records(state.offers, 0, state.offers, STANDING, 1)
    offer.price = math.inf if insists else offer.price
    for kind in range(len(problem.vehicles)):
        vehicle = problem.vehicles[kind]
        for index in range(vehicle.first_route, vehicle.first_route + min(vehicle.count, state.reach[kind] + 1)):
            route = state.routes[index]
            if not (route.used or state.totals[NOW].used < status.route_cap):
                continue
            for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
                if problem.helpers[helper_index].breed >= 0 and is_offered(problem, status, helper_index, customer):
                    _offer_launch(problem, state, index, helper_index, customer)
    if offer.option != CROSSING:
        copy_records(state.offers, STANDING, state.offers, 0, 1)


@inlined
def _free_parting(problem: Problem, state: State) -> int:
    for parting in range(problem.rules.first_parting, len(problem.customers), 2):
        if state.route_of[parting] < 0:
            return parting
    return -1


@kernel
def _offer_launch(problem: Problem, state: State, index: int, helper_index: int, customer: int) -> None:
    rules, route, helper = problem.rules, state.routes[index], problem.helpers[helper_index]
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    details, kept, free, at, nearest = problem.customers[customer], slots_of(helper), 0, 0, math.inf
    for gap in range(route.length - 1, 0, -1):
        kept &= ~links[gap - 1].away
        place = steps[gap - 1].place
        if kept == 0:
            break
        if is_within_sortie(problem.helpers, steps, gap) or not may_dock(rules, helper, place):
            continue
        trip = trip_to(problem.trips, helper, place, customer)
        km = (trip.km + 1e-6) * (1 + uniform(state.status))
        if km < nearest and clocks[gap - 1].ready + helper.launch + trip.minutes <= details.closes:
            free, at, nearest = kept, gap, km
    if at == 0 or not has_room(problem, state, route, at, customer):
        return
    out = trip_to(problem.trips, helper, steps[at - 1].place, customer)
    leave = after(clocks[at - 1], helper.launch)
    bounds = resuming(bounds_of(route), later(leave, steps[at].leg_minutes), clocks[at])
    bounds, done = serving(bounds, later(leave, out.minutes), details, problem.errands[helper_index, customer].service)
    slot, price = choose_unit(rules, state, route, helper, free, out.km)
    price += route.opening + trip_km_price(rules, state.status, helper) * out.km
    price += own_lateness(rules, details, later(leave, out.minutes))
    price += time_price(rules, problem.vehicles[route.vehicle], route, bounds, state.totals[NOW].finish)
    for host in range(len(state.routes)):
        is_host = host != index and state.routes[host].used and price < state.offer.price
        if is_host and _offer_host(problem, state, host, helper_index, customer, out, done, price):
            offer = state.offer
            record(offer, CROSSING, offer.price, index, at, steps[at - 1].place)
            offer.helper, offer.slot = helper_index, slot


@inlined
def _offer_host(
    problem: Problem, state: State, index: int, launched: int, customer: int, out: Trip, done: Moment, so_far: float
) -> bool:
    """Fill in the offer's price and its recovery, if one in this route wins."""
    rules, route, offer, helper = problem.rules, state.routes[index], state.offer, problem.helpers[launched]
    vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
    helper_index, slot, first = _last_free_seat(problem, state, route, helper.breed)
    if slot < 0 or (route.end > problem.customers[customer].returns_due and vehicle.max_reloads == 0):
        return False
    errand, found = problem.errands[launched, customer], False
    for at in range(first, route.length):
        if is_within_sortie(problem.helpers, steps, at):
            continue
        for arrived in range(1 + (steps[at - 1].place != steps[at].place)):
            place, lead = steps[at - 1 + arrived].place, arrived * steps[at].leg_minutes
            home = trip_from(problem.trips, helper, customer, place)
            price = so_far + trip_km_price(rules, state.status, helper) * home.km
            if not price < offer.price or not may_dock(rules, helper, place):
                continue
            van = after(clocks[at - 1], lead)
            wait = max(0.0, van.ready - done.ready - home.minutes)
            price += single_sortie_price(rules, helper, errand, out, home, 0.0)
            price += rules.cost_weight * (helper.per_minute + helper.per_minute_waiting) * wait
            met = Moment(max(van.ready, done.ready + home.minutes), van.lag)
            bounds = resuming(bounds_of(route), later(met, helper.recover + steps[at].leg_minutes - lead), clocks[at])
            price += time_price(rules, vehicle, route, bounds, state.totals[NOW].finish)
            if wins(offer, state.status, price):
                offer.price, offer.other_at, offer.other_place, found = price, at, place, True
                offer.host, offer.host_helper, offer.host_slot = index, helper_index, slot
    return found


@inlined
def _last_free_seat(problem: Problem, state: State, route: Record, breed: int) -> tuple[int, int, int]:
    """The helper type and the slot of the seat that is free for longest at the route's end, and its first gap."""
    vehicle, steps, links = problem.vehicles[route.vehicle], state.steps[route.row], state.links[route.row]
    for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
        helper = problem.helpers[helper_index]
        free, first = slots_of(helper) & links[route.length - 1].away, route.length - 1
        if helper.breed != breed or free == 0:
            continue
        while first > 1 and (steps[first - 1].kind != PART or free & ~(1 << steps[first - 1].slot)):
            first -= 1
            free &= ~(int(steps[first].kind == PART) << steps[first].slot)
        slot = helper.first_slot
        while not free >> slot & 1:
            slot += 1
        return helper_index, slot, first
    return -1, -1, 0


@kernel
def apply_crossing(problem: Problem, state: State, customer: int) -> bool:
    """Insert the sortie and the recovery, and take both back if a route then breaks a rule."""
    offer, parting = state.offer, _free_parting(problem, state)
    book_crossing(problem, state, parting, offer.other_place, problem.helpers[offer.helper].recover)
    route, host = touch(state, offer.route), touch(state, offer.host)
    steps, host_steps = state.steps[route.row], state.steps[host.row]
    make_room(route, steps, offer.at, 3)
    put(steps[offer.at], LAUNCH, offer.place, NOBODY, offer.helper, offer.slot)
    put(steps[offer.at + 1], VISIT, offer.place, customer, offer.helper, offer.slot)
    put(steps[offer.at + 2], PART, offer.place, parting, offer.helper, offer.slot)
    make_room(host, host_steps, offer.other_at, 1)
    put(host_steps[offer.other_at], JOIN, offer.other_place, parting + 1, offer.host_helper, offer.host_slot)
    refresh(problem, state, route)
    if not route.broken:
        state.route_of[parting] = offer.route
        pack_baggage(problem, state, parting)
        problem.customers[parting + 1].opens = state.links[route.row, offer.at + 2].arrives
    refresh(problem, state, host)
    if route.broken or host.broken:
        state.route_of[parting] = ABSENT
        take_out(route, steps, offer.at, 3)
        take_out(host, host_steps, offer.other_at, 1)
        refresh(problem, state, route)
        refresh(problem, state, host)
        return False
    state.route_of[customer] = offer.route
    for index in (offer.route, offer.host):
        claim_legs(problem, state, index)
        note_use(problem, state, index)
    return True
