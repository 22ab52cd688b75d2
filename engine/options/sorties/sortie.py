"""A helper leaves at one stop, serves the customer, and rejoins at the same or a later one.

A driver's loop is the same, with the recovery directly after the launch. A *dock* is a turn at a stop at which a
launch or a recovery could be put.
"""

import math

import numpy as np

from engine.kernel import Record, Records, inlined, kernel
from engine.options.offer import SORTIE, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import choose_unit, is_offered, single_sortie_price, slots_of, trip_km_price
from engine.problem import Problem
from engine.routes.edit import make_room, put
from engine.routes.loads import has_room
from engine.routes.sorties import is_within_sortie, may_dock
from engine.routes.timing import after, bounds_of, last_of, later, resuming, serving, time_price
from engine.routes.travel import trip_from, trip_to
from engine.state import DEPOT, LAUNCH, NEAR_DOCKS, NOBODY, NOW, RECOVER, SERVE, VISIT, State

_MOST_STOPS_PASSED = 8


@kernel
def offer_sorties(problem: Problem, state: State, customer: int) -> None:
    """Pair each of the docks nearest to the customer with the docks a few stops before and after it."""
    docks = state.docks
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        index = stretch.route
        route = state.routes[index]
        vehicle = problem.vehicles[route.vehicle]
        for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
            if route.entry >= state.offer.price or not is_offered(problem, state.status, helper_index, customer):
                continue
            helper = problem.helpers[helper_index]
            count = _list_docks(problem, state, stretch, helper, customer)
            near_km = state.status.nearest_km[NEAR_DOCKS - 1]
            for near in range(count):
                if docks[near].km <= near_km:
                    _offer_partners(problem, state, index, helper_index, customer, near, count)


@inlined
def _offer_partners(
    problem: Problem, state: State, index: int, helper_index: int, customer: int, near: int, count: int
) -> None:
    """Once a partner leaves the helper time to spare, only those nearer to the customer can do better."""
    docks, near_km = state.docks, state.status.nearest_km[NEAR_DOCKS - 1]
    for direction in (1, -1):
        other, free, farthest_km = near, docks[near].free, math.inf
        while free != 0 and abs(docks[other].stop - docks[near].stop) <= _MOST_STOPS_PASSED:
            km = docks[other].km
            if (direction > 0 or km > near_km) and (km < farthest_km or other == count - 1):
                launch, recovery = docks[min(near, other)], docks[max(near, other)]
                is_enough = _offer_pair(problem, state, index, helper_index, customer, launch, recovery, free)
                if is_enough and not state.status.thorough:
                    farthest_km = km
            other += direction
            if problem.helpers[helper_index].is_driver or not 0 <= other < count:
                break
            free &= docks[other if direction > 0 else other + 1].kept


@kernel
def _list_docks(problem: Problem, state: State, stretch: Record, helper: Record, customer: int) -> int:
    """List the docks in range at which a unit is on board, and the distances of the nearest."""
    route = state.routes[stretch.route]
    steps, links, nearest_km = state.steps[route.row], state.links[route.row], state.status.nearest_km
    distances, details = problem.trips[helper.km_to, customer], problem.customers[customer]
    clocks = state.clocks[route.row]
    for rank in range(NEAR_DOCKS):
        nearest_km[rank] = math.inf
    slots, count, stop, kept = slots_of(helper), 0, int(stretch.first > 1), 0
    for at in range(stretch.first, stretch.end):
        free = slots & ~links[at - 1].away if route.linked else slots
        kept &= free
        moves = steps[at - 1].place != steps[at].place
        stop += moves
        if free == 0 or is_within_sortie(problem.helpers, steps, at):
            continue
        for arrived in range(2 if moves else 1):
            place = steps[at - 1 + arrived].place
            km = np.float64(distances[place])
            if km > helper.max_km or km == math.inf or not may_dock(problem.rules, helper, place):
                continue
            dock = state.docks[count]
            dock.at, dock.place, dock.stop, dock.km = at, place, stop - moves + arrived, km
            dock.free, dock.kept, dock.lead = free, kept, arrived * steps[at].leg_minutes
            count, kept = count + 1, free
            if km < nearest_km[NEAR_DOCKS - 1] and clocks[at - 1].ready <= details.closes:
                rank = NEAR_DOCKS - 1
                while rank > 0 and nearest_km[rank - 1] > km:
                    nearest_km[rank] = nearest_km[rank - 1]
                    rank -= 1
                nearest_km[rank] = km
    return count


@inlined
def _offer_pair(
    problem: Problem,
    state: State,
    index: int,
    helper_index: int,
    customer: int,
    launch: Record,
    recovery: Record,
    free: int,
) -> bool:
    """Returns whether a longer way round, or more time between the docks, would be of no use."""
    rules, route, helper, offer = problem.rules, state.routes[index], problem.helpers[helper_index], state.offer
    out = trip_to(problem.trips, helper, launch.place, customer)
    home = trip_from(problem.trips, helper, customer, recovery.place)
    price = route.entry + trip_km_price(rules, state.status, helper) * (out.km + home.km)
    if not price < offer.price or out.km + home.km > helper.max_km:
        return True
    if launch.place == recovery.place and not helper.same_stop_return:
        return False
    vehicle, errand = problem.vehicles[route.vehicle], problem.errands[helper_index, customer]
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    if vehicle.usual_order and not helper.is_driver and not _is_usual(steps, launch, recovery):
        return False
    van_minutes = recovery.lead - launch.lead
    if route.linked:
        van_minutes += links[recovery.at - 1].busy - links[launch.at - 1].busy
        if helper.launch > links[launch.at - 1].spare or helper.recover > links[recovery.at - 1].spare:
            return False
    else:
        van_minutes += clocks[recovery.at - 1].lag - clocks[launch.at - 1].lag
    has_time = van_minutes >= out.minutes + errand.service + home.minutes
    at_final_depot = recovery.place == vehicle.end and recovery.stop > 0 and not helper.waits_at_depot
    price += single_sortie_price(rules, helper, errand, out, home, 0.0 if at_final_depot else van_minutes)
    if not price < offer.price or not has_room(problem, state, route, launch.at, customer):
        return has_time

    leave = after(clocks[launch.at - 1], launch.lead + helper.launch)
    bounds = resuming(bounds_of(route), later(leave, steps[launch.at].leg_minutes - launch.lead), clocks[launch.at])
    bounds, done = serving(bounds, later(leave, out.minutes), problem.customers[customer], errand.service)
    price += own_lateness(rules, problem.customers[customer], later(leave, out.minutes))
    van = last_of(later(leave, van_minutes), after(clocks[recovery.at - 1], recovery.lead))
    back = last_of(van, later(done, home.minutes))
    onward = helper.recover + steps[recovery.at].leg_minutes - recovery.lead
    bounds = resuming(bounds, later(back, onward), clocks[recovery.at])
    price += time_price(rules, vehicle, route, bounds, state.totals[NOW].finish)
    if route.linked:
        link, delay = links[recovery.at - 1], back.lag - van.lag + helper.recover
        if helper.is_driver and delay > link.spare:
            return False
        price += rules.cost_weight * link.idle_rate * delay
    if price < offer.price:
        slot, hire = choose_unit(rules, state, route, helper, free, out.km + home.km)
        if wins(offer, state.status, price + hire):
            record(offer, SORTIE, price + hire, index, launch.at, launch.place)
            offer.other_at, offer.other_place = recovery.at, recovery.place
            offer.helper, offer.slot = helper_index, slot
    return has_time and price < math.inf


@inlined
def _is_usual(steps: Records, launch: Record, recovery: Record) -> bool:
    """Whether the launch comes before the service at its stop, and the recovery is first or, in a loop, last."""
    before, following = steps[launch.at - 1], steps[launch.at]
    if before.place == launch.place and before.kind == SERVE:
        return False
    if following.place == launch.place and following.kind == RECOVER:
        return False
    if recovery.stop == launch.stop:
        return steps[recovery.at].place != recovery.place or steps[recovery.at].kind == DEPOT
    return steps[recovery.at - 1].place != recovery.place


@inlined
def apply_sortie(state: State, route: Record, customer: int) -> None:
    offer, steps = state.offer, state.steps[route.row]
    make_room(route, steps, offer.other_at, 1)
    put(steps[offer.other_at], RECOVER, offer.other_place, NOBODY, offer.helper, offer.slot)
    make_room(route, steps, offer.at, 2)
    put(steps[offer.at], LAUNCH, offer.place, NOBODY, offer.helper, offer.slot)
    put(steps[offer.at + 1], VISIT, offer.place, customer, offer.helper, offer.slot)
