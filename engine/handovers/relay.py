"""An order goes from vehicle to vehicle at one hub or several. Each leg is the cheapest after the one before."""

import math

from engine.chance import below, happens, uniform
from engine.handovers.books import book_hub
from engine.handovers.legs import apply_leg, latest_drop, list_carriers, offer_leg
from engine.handovers.ties import open_window
from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.options.offer import NEW_TRIP, RELAY, SHIPMENT, SKIP
from engine.problem import Problem
from engine.routes.edit import claim_legs, note_use, take_out, use_window
from engine.routes.evaluate import refresh
from engine.state import CHOSEN, STANDING, TRIED, State

_FURTHER_HUB = 0.15
_HURRIED = 0.2
"""How often a leg must end before a random time. The cheapest may leave the next one no time."""
_NEW_VEHICLE = 0.3
"""How often a leg goes to an unused vehicle, if the order must change vehicle."""
_PUT_OFF = 0.2


@kernel
def offer_relays(problem: Problem, state: State, lead: int) -> None:
    """Try the most promising hub and a few others, or all if nothing else serves the order."""
    status, offer, relay = state.status, state.offer, problem.relays[lead]
    copy_records(state.offers, 0, state.offers, STANDING, 1)
    insists = status.insisting > 0 and not status.quoting
    is_served, lowest, status.legs = offer.option != SKIP, math.inf if insists else offer.price, 0
    may_open = insists or not is_served
    for end in range(relay.first, relay.end, relay.end - relay.first - 1):  # the first and the last
        use_window(problem, end, below(status, problem.customers[end].windows))
        open_window(problem, end)
    most_legs, skipped = (relay.end - relay.first + 1) // 2, below(status, relay.hubs) * insists
    for rank in range(skipped, relay.hubs):
        if (is_served or status.legs > 0) and not happens(status, 1 / (1 + rank - skipped)):
            continue
        legs = 2
        while legs < most_legs and happens(status, _FURTHER_HUB if is_served else 0.5):
            legs += 1
        price = _offer_legs(problem, state, lead, problem.hub_choices[lead, rank], legs, lowest, may_open)
        if price < lowest:
            lowest, status.legs = price, legs
            copy_records(state.offers, TRIED, state.offers, CHOSEN, legs)
    copy_records(state.offers, STANDING, state.offers, 0, 1)
    if status.legs > 0:
        offer.option, offer.price = RELAY, lowest


@inlined
def _offer_legs(problem: Problem, state: State, lead: int, hub: int, legs: int, bound: float, may_open: bool) -> float:
    """The price of so many legs, the first of them to this hub, or infinity if it is not below `bound`."""
    status, offer, relay, order = state.status, state.offer, problem.relays[lead], problem.customers[lead]
    leg, total, latest = relay.first, 0.0, math.inf
    open_window(problem, relay.end - 1)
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
        if count > 0 and order.max_ride < math.inf:
            # The pickup could be put off to keep the longest ride, but that seldom suits the others aboard.
            due = math.inf if happens(status, _PUT_OFF) else state.offers[TRIED].boarded + order.max_ride
            problem.customers[last].closes = min(problem.customers[last].closes, due)
        fresh = may_open and (count > 0 or order.partner >= 0) and happens(status, _NEW_VEHICLE)
        list_carriers(problem, state, leg, count, first.demand, fresh)
        first.max_ride = order.max_ride  # which no leg may pass, though only the tie keeps it
        offer_leg(problem, state, leg, bound - total)
        first.max_ride = math.inf
        if offer.option == SKIP:
            return math.inf
        total, latest = total + offer.price, latest_drop(problem, state, last)
        copy_records(state.offers, 0, state.offers, TRIED + count, 1)
        leg = last + 1
    return total


@inlined
def _book_collection(problem: Problem, before: Record, collection: int) -> None:
    hub = problem.hubs[problem.hub_at[before.hub]]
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


@kernel
def apply_relay(problem: Problem, state: State) -> bool:
    """Insert the chosen legs, and take all back if a route then breaks a rule."""
    offer, legs = state.offer, state.status.legs
    for count in range(legs):
        copy_records(state.offers, CHOSEN + count, state.offers, 0, 1)
        if count > 0:
            _book_collection(problem, state.offers[CHOSEN + count - 1], offer.leg)
        if count < legs - 1:
            book_hub(problem, offer.leg + (offer.option == SHIPMENT), offer.hub)
        else:
            open_window(problem, offer.leg + 1)
        if not apply_leg(problem, state):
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
        take_out(route, state.steps[route.row], offer.at, 2 if offer.option == NEW_TRIP else 1)
        if offer.option == SHIPMENT:
            take_out(route, state.steps[route.row], offer.other_at, 1)
        refresh(problem, state, route)
