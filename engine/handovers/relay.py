"""An order goes from vehicle to vehicle at one hub or several. Each leg is the cheapest after the one before."""

import math

from engine.chance import below, happens, uniform
from engine.handovers.books import book_hub
from engine.handovers.ties import open_window
from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.options.door import offer_doors
from engine.options.offer import RELAY, SKIP
from engine.options.rules import leaving
from engine.options.shipment import apply_shipment, offer_shipment
from engine.options.shortlist import set_entry
from engine.problem import COLLECT, DROP, Problem
from engine.routes.edit import claim_legs, make_room, note_use, put, take_out, touch, use_window
from engine.routes.evaluate import refresh
from engine.routes.travel import drive_minutes
from engine.state import CHOSEN, NOW, SERVE, STANDING, TRIED, State

_FURTHER_HUB = 0.15
_HURRIED = 0.2
"""How often a leg must end before a random time. The cheapest may leave the next one no time."""
_NEW_VEHICLE = 0.3
"""How often a parcel that must change vehicle does so to an unused one."""


@kernel
def offer_relays(problem: Problem, state: State, lead: int) -> None:
    """Try the most promising hub and a few others, or all if nothing else serves the order."""
    status, offer, relay = state.status, state.offer, problem.relays[lead]
    copy_records(state.offers, 0, state.offers, STANDING, 1)
    is_parcel = problem.customers[lead].partner < 0
    insists = (status.insisting > 0 or (is_parcel and status.hubs_first)) and not status.quoting
    is_served, lowest, status.legs = offer.option != SKIP, math.inf if insists else offer.price, 0
    fresh = is_parcel and status.insisting > 0 and happens(status, _NEW_VEHICLE)
    for end in range(relay.first, relay.end, relay.end - relay.first - 1):  # the first and the last
        use_window(problem, end, below(status, problem.customers[end].windows))
        open_window(problem, end)
    most_legs, skipped = (relay.end - relay.first + 1) // 2, below(status, relay.hubs) * (status.insisting > 0)
    for rank in range(skipped, relay.hubs):
        if (is_served or status.legs > 0) and not happens(status, 1 / (1 + rank - skipped)):
            continue
        legs = 2
        while legs < most_legs and happens(status, _FURTHER_HUB if is_served else 0.5):
            legs += 1
        price = _offer_legs(problem, state, lead, problem.hub_choices[lead, rank], legs, lowest, fresh)
        if price < lowest:
            lowest, status.legs = price, legs
            copy_records(state.offers, TRIED, state.offers, CHOSEN, legs)
    copy_records(state.offers, STANDING, state.offers, 0, 1)
    if status.legs > 0:
        offer.option, offer.price = RELAY, lowest


@inlined
def _offer_legs(problem: Problem, state: State, lead: int, hub: int, legs: int, bound: float, fresh: bool) -> float:
    """The price of so many legs, the first of them to this hub, or infinity if it is not below `bound`."""
    status, offer, relay, order = state.status, state.offer, problem.relays[lead], problem.customers[lead]
    leg, total, latest = relay.first, 0.0, math.inf
    for count in range(legs):
        is_last = count == legs - 1
        leg = relay.end - 2 if is_last else leg
        first, last = problem.customers[leg], leg + (problem.customers[leg].partner >= 0)
        if count > 0:
            _book_collection(problem, state.offers[TRIED + count - 1], leg)
            first.closes = math.inf if problem.hubs[hub].holds else latest
        if 0 < count < legs - 1:
            hub = (hub + 1 + below(status, len(problem.hubs) - 1)) % len(problem.hubs)
        if not is_last:
            book_hub(problem, last, problem.hubs[hub].place)
            problem.customers[last].closes = _deadline(problem, state, relay)
        offer.option, offer.price, offer.floor = SKIP, bound - total, -math.inf
        _list_routes(problem, state, leg, count, order.partner < 0, fresh and is_last)
        if last > leg:
            first.max_ride = order.max_ride  # which no leg may pass, though only the tie keeps it
            offer_shipment(problem, state, leg)
            first.max_ride = math.inf
        else:
            offer_doors(problem, state, leg)
        if offer.option == SKIP:
            return math.inf
        offer.leg, total = leg, total + offer.price
        latest = _time_drop(problem, state, last)
        copy_records(state.offers, 0, state.offers, TRIED + count, 1)
        leg = last + 1
    return total


@inlined
def _book_collection(problem: Problem, before: Record, collection: int) -> None:
    hub = problem.hubs[problem.hub_at[before.other_place]]
    book_hub(problem, collection, hub.place)
    problem.customers[collection].opens = before.time + hub.handling * hub.holds


@inlined
def _deadline(problem: Problem, state: State, relay: Record) -> float:
    closes, start = problem.customers[relay.end - 1].closes, math.inf
    if not happens(state.status, _HURRIED):
        return closes
    end = 0.0
    for route in state.routes:
        start, end = min(start, problem.vehicles[route.vehicle].shift_start), max(end, route.end * route.used)
    return start + uniform(state.status) * (min(closes, end) - start) if start < end else closes


@inlined
def _time_drop(problem: Problem, state: State, drop: int) -> float:
    """Give a parcel's first leg the place and the time that a shipment's offer has. Returns the latest time."""
    offer, details = state.offer, problem.customers[drop]
    route = state.routes[offer.route]
    vehicle, steps = problem.vehicles[route.vehicle], state.steps[route.row]
    if details.partner < 0:
        there = drive_minutes(problem.roads, problem.rules, vehicle, steps[offer.at - 1].place, offer.place)
        offer.time = leaving(problem, state, route, offer.at, drop).ready + there
        offer.other_at, offer.other_place = offer.at, offer.place
    onward = drive_minutes(problem.roads, problem.rules, vehicle, offer.other_place, steps[offer.other_at].place)
    return state.clocks[route.row, offer.other_at].latest - onward - details.service


@kernel
def _list_routes(problem: Problem, state: State, leg: int, earlier: int, is_parcel: bool, fresh: bool) -> None:
    """List the used routes that carry none of the earlier legs, and one unused route of each type."""
    details, count, used = problem.customers[leg], 0, state.totals[NOW].used
    for rank in range(earlier):
        used += not state.routes[state.offers[TRIED + rank].route].used
    for kind in range(len(problem.vehicles)):
        vehicle = problem.vehicles[kind]
        if not problem.allowed[kind, leg] or (is_parcel and details.role == COLLECT and vehicle.start != details.door):
            continue
        may_open = vehicle.must_run or used < state.status.route_cap
        for index in range(
            vehicle.first_route, vehicle.first_route + min(vehicle.count, state.reach[kind] + earlier + 1)
        ):
            route = state.routes[index]
            is_free = (may_open if route.served == 0 else not fresh) and details.demand <= route.room
            for rank in range(earlier):
                is_free &= state.offers[TRIED + rank].route != index
            if is_free:
                if problem.rules.loyal:
                    set_entry(problem, route, leg)
                stretch = state.stretches[count]
                stretch.route, stretch.first, stretch.end = index, 1, route.length
                count, may_open = count + 1, may_open and route.served > 0
    state.status.stretches = count


@kernel
def apply_relay(problem: Problem, state: State) -> bool:
    """Insert the chosen legs, and take all back if a route then breaks a rule."""
    offer, legs = state.offer, state.status.legs
    for count in range(legs):
        copy_records(state.offers, CHOSEN + count, state.offers, 0, 1)
        route, is_single = touch(state, offer.route), problem.customers[offer.leg].partner < 0
        if count > 0:
            _book_collection(problem, state.offers[CHOSEN + count - 1], offer.leg)
        if problem.customers[offer.leg + 1 - is_single].role == DROP:
            book_hub(problem, offer.leg + 1 - is_single, offer.other_place)
        if is_single:
            make_room(route, state.steps[route.row], offer.at, 1)
            put(state.steps[route.row, offer.at], SERVE, offer.place, offer.leg, 0, 0)
        else:
            apply_shipment(state, route, offer.leg)
        refresh(problem, state, route)
        if route.broken:
            _take_back(problem, state, count + 1)
            return False
    for count in range(legs):
        claim_legs(problem, state, state.offers[CHOSEN + count].route)
        note_use(problem, state, state.offers[CHOSEN + count].route)
    return True


@inlined
def _take_back(problem: Problem, state: State, legs: int) -> None:
    for count in range(legs):
        offer = state.offers[CHOSEN + count]
        route = state.routes[offer.route]
        take_out(route, state.steps[route.row], offer.at, 1)
        if problem.customers[offer.leg].partner >= 0:
            take_out(route, state.steps[route.row], offer.other_at, 1)
        refresh(problem, state, route)
