"""One leg of an order that changes vehicle: who may carry it, what they offer, and putting it into a route."""

import math

from engine.kernel import inlined, kernel
from engine.options.door import offer_doors
from engine.options.offer import NEW_TRIP, SHIPMENT, SKIP, STOP
from engine.options.rules import leaving
from engine.options.shipment import apply_shipment, offer_shipment
from engine.options.shortlist import set_entry
from engine.options.trip import apply_new_trip, offer_new_trips
from engine.problem import COLLECT, Problem
from engine.routes.edit import make_room, put, touch
from engine.routes.evaluate import refresh
from engine.routes.travel import drive_minutes
from engine.state import NOW, SERVE, TRIED, State


@kernel
def list_carriers(problem: Problem, state: State, leg: int, earlier: int, room: float, fresh: bool) -> None:
    """List the used routes with that much room that carry none of the earlier legs, and an unused one of each type."""
    details, count, used = problem.customers[leg], 0, state.totals[NOW].used
    needs_base = details.role == COLLECT and problem.customers[problem.relays[leg].lead].partner < 0
    for rank in range(earlier):
        used += not state.routes[state.offers[TRIED + rank].route].used
    for kind in range(len(problem.vehicles)):
        vehicle = problem.vehicles[kind]
        if not problem.allowed[kind, leg] or (needs_base and vehicle.start != details.door):
            continue
        may_open, scanned = vehicle.must_run or used < state.status.route_cap, state.reach[kind] + earlier + 1
        for index in range(vehicle.first_route, vehicle.first_route + min(vehicle.count, scanned)):
            route = state.routes[index]
            is_free = (may_open if route.served == 0 else not fresh) and room <= route.room
            for rank in range(earlier):
                is_free &= state.offers[TRIED + rank].route != index
            if is_free:
                if problem.rules.loyal:
                    set_entry(problem, route, leg)
                stretch, state.candidates[count] = state.stretches[count], index
                stretch.route, stretch.first, stretch.end = index, 1, route.length
                count, may_open = count + 1, may_open and route.served > 0
    state.status.stretches, state.status.candidates = count, count


@kernel
def offer_leg(problem: Problem, state: State, leg: int, bound: float) -> None:
    """Replace the offer with the listed routes' cheapest below `bound`."""
    offer = state.offer
    offer.option, offer.price, offer.floor, offer.leg = SKIP, bound, -math.inf, leg
    if problem.customers[leg].partner >= 0:
        offer_shipment(problem, state, leg)
        offer.hub = offer.other_place
        return
    offer_doors(problem, state, leg)
    offer_new_trips(problem, state, leg)
    if offer.option == SKIP:
        return
    route = state.routes[offer.route]
    vehicle, origin = problem.vehicles[route.vehicle], state.steps[route.row, offer.at - 1].place
    offer.other_at, offer.hub = offer.at, offer.place
    offer.time = leaving(problem, state, route, offer.at, leg).ready
    if offer.option == NEW_TRIP and not offer.serve_first:
        offer.time += vehicle.reload_minutes + drive_minutes(
            problem.roads, problem.rules, vehicle, origin, offer.other_place
        )
        origin = offer.other_place
    offer.time += drive_minutes(problem.roads, problem.rules, vehicle, origin, offer.place)


@inlined
def latest_drop(problem: Problem, state: State, drop: int) -> float:
    """Until when the vehicle of the offer can wait at its hub."""
    offer = state.offer
    route = state.routes[offer.route]
    vehicle, following = problem.vehicles[route.vehicle], state.steps[route.row, offer.other_at].place
    onward = drive_minutes(problem.roads, problem.rules, vehicle, offer.hub, following)
    return state.clocks[route.row, offer.other_at].latest - onward - problem.customers[drop].service


@kernel
def apply_leg(problem: Problem, state: State) -> bool:
    """Says whether the route still keeps its rules."""
    offer = state.offer
    route = touch(state, offer.route)
    if offer.option == STOP:
        make_room(route, state.steps[route.row], offer.at, 1)
        put(state.steps[route.row, offer.at], SERVE, offer.place, offer.leg, 0, 0)
    elif offer.option == SHIPMENT:
        apply_shipment(state, route, offer.leg)
    else:
        apply_new_trip(state, route, offer.leg)
    refresh(problem, state, route)
    return not route.broken
