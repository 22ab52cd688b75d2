"""Measure a route's sorties, and check every rule on them that does not depend on the time of day."""

import math

from engine.kernel import Record, Records, inlined, kernel
from engine.problem import NOWHERE, Problem
from engine.routes.battery import flight_power, longest_sortie, trip_joules
from engine.routes.timing import ROUNDING
from engine.routes.travel import Trip, home_column, trip_from, trip_to
from engine.state import JOIN, KM, LAUNCH, PART, RECOVER, RELOAD, SERVE, SORTIES, VISIT, State


@kernel
def measure_sorties(problem: Problem, state: State, route: Record) -> bool:
    """Fill in the route's links and units, and say whether the rules hold."""
    steps, links, units = state.steps[route.row], state.links[route.row], state.units[route.row]
    for slot in range(len(units)):
        units[slot].km, units[slot].sorties, units[slot].visits = 0.0, 0, 0
    away = vacant = problem.vehicles[route.vehicle].vacant
    busy = 0.0
    links[0].away, links[0].busy, links[0].hold_ready, steps[0].rests = away, 0.0, -math.inf, 0
    for at in range(1, route.length):
        step, link = steps[at], links[at]
        busy += step.leg_minutes
        step.rests = 0
        if step.kind == SERVE:
            busy += problem.customers[step.customer].service
        elif step.kind == LAUNCH:
            if away >> step.slot & 1 or not _measure_sortie(problem, steps, links, at):
                return False
            helper, unit = problem.helpers[step.helper], units[step.slot]
            unit.km += link.km
            unit.sorties += 1
            unit.visits += link.visits
            if unit.km > helper.max_km_per_day + ROUNDING or unit.sorties > helper.max_sorties:
                return False
            away |= 1 << step.slot
            busy += helper.launch
        elif step.kind == RECOVER:
            helper, launch = problem.helpers[step.helper], links[link.partner]
            away &= ~(1 << step.slot)
            busy += launch.work if helper.is_driver else helper.recover
            if waits_for_van(helper, route, at) and helper.launch + busy - launch.busy > launch.limit + ROUNDING:
                return False
        elif step.kind == RELOAD:
            busy += problem.vehicles[route.vehicle].reload_minutes
        elif step.kind == PART:
            link.km, link.visits = units[step.slot].km, units[step.slot].sorties
            vacant |= 1 << step.slot
        elif step.kind == JOIN:
            if not vacant >> step.slot & 1:
                return False
            baggage = state.baggage[crossing_of(problem, step.customer)]
            units[step.slot].km, units[step.slot].sorties = baggage[KM], int(baggage[SORTIES])
            away, vacant = away & ~(1 << step.slot), vacant & ~(1 << step.slot)
            busy += problem.customers[step.customer].service
        link.away, link.busy = away, busy
    if problem.vehicles[route.vehicle].usual_order and not _keeps_usual_order(problem.helpers, route, steps, links):
        return False
    if problem.rules.stops_anywhere or _serves_at_each_stop(problem.rules, route, steps):
        return True
    return problem.rules.passengers and _someone_is_served_at_each_stop(problem, route, steps, links)


@inlined
def crossing_of(problem: Problem, customer: int) -> int:
    """The row of `State.baggage` for a parting or its joining."""
    return (customer - problem.rules.first_parting) // 2


@inlined
def waits_for_van(helper: Record, route: Record, recover_at: int) -> bool:
    """False for a helper that is done once it reaches the final depot."""
    return helper.waits_at_depot or recover_at < route.last_stop


@inlined
def is_within_sortie(helpers: Records, steps: Records, at: int) -> bool:
    """Whether the gap before `at` is among a sortie's visits, or the driver is away on foot."""
    before = steps[at - 1]
    return (
        steps[at].kind == VISIT or steps[at].kind == PART or (before.kind == VISIT and helpers[before.helper].is_driver)
    )


@inlined
def may_dock(rules: Record, helper: Record, place: int) -> bool:
    return place != NOWHERE and (helper.from_depot or place >= rules.depots)


@inlined
def fixed_cost_relief(rules: Record, status: Record, helper: Record, visits: int) -> float:
    """The part of a helper's fixed cost that the search overlooks for now.

    No single customer may pay for a helper. So its cost is spread over its first visits, over more of them the dearer
    it is, and patience runs out as the search cools.
    """
    spread = status.patience * rules.cost_weight * helper.fixed_cost / rules.leg_value
    return helper.fixed_cost * spread / (visits + spread) if spread > 0 else 0.0


@inlined
def _measure_sortie(problem: Problem, steps: Records, links: Records, launch_at: int) -> bool:
    launch, sortie = steps[launch_at], links[launch_at]
    helper = problem.helpers[launch.helper]
    km, load, work = 0.0, 0.0, helper.launch + helper.recover
    column, at = int(launch.place), launch_at + 1
    while steps[at].kind == VISIT:
        customer = steps[at].customer
        errand = problem.errands[launch.helper, customer]
        if not errand.allowed:
            return False
        trip = trip_to(problem.trips, helper, column, customer)
        links[at].trip_km, links[at].trip_minutes = trip
        km += trip.km
        work += trip.minutes + errand.service
        load += problem.customers[customer].demand
        column = home_column(problem.trips, customer)
        at += 1
    last_at = at - 1
    if steps[at].kind == PART:
        place = problem.customers[steps[at].customer].door
    else:
        while steps[at].kind != RECOVER or steps[at].slot != launch.slot:
            at += 1
        place = steps[at].place
    trip = trip_from(problem.trips, helper, steps[last_at].customer, place)
    links[at].trip_km, links[at].trip_minutes = trip
    links[at].partner, sortie.partner = launch_at, at
    sortie.visits, sortie.km, sortie.load, sortie.work = last_at - launch_at, km + trip.km, load, work + trip.minutes
    sortie.hold_ready, sortie.hold_lag = -math.inf, -math.inf
    joules = _joules(problem, steps, links, launch_at) if helper.battery_joules < math.inf else 0.0
    sortie.limit = longest_sortie(helper, sortie.work, joules)
    if helper.is_driver and (at != last_at + 1 or place != launch.place):
        return False
    return (
        sortie.km < math.inf
        and sortie.km <= helper.max_km + ROUNDING
        and sortie.work <= sortie.limit + ROUNDING
        and load <= helper.capacity
        and sortie.visits <= helper.max_stops
        and (helper.same_stop_return or place != launch.place)
        and may_dock(problem.rules, helper, launch.place)
        and may_dock(problem.rules, helper, place)
    )


@inlined
def _joules(problem: Problem, steps: Records, links: Records, launch_at: int) -> float:
    """The energy of a sortie without waiting. The power with one parcel, and with none, comes from the tables."""
    sortie, helper = links[launch_at], problem.helpers[steps[launch_at].helper]
    joules, load, returns = 0.0, sortie.load, 0.0
    for at in range(launch_at + 1, launch_at + sortie.visits + 1):
        errand, customer = problem.errands[steps[at].helper, steps[at].customer], problem.customers[steps[at].customer]
        hop_joules, cruise_watts = errand.hop_joules, errand.cruise_watts
        if at < launch_at + sortie.visits or returns > 0:
            hop_joules, cruise_watts = flight_power(helper.airframe, load + returns)
        joules += trip_joules(helper, Trip(links[at].trip_km, links[at].trip_minutes), hop_joules, cruise_watts)
        load, returns = load - customer.demand, returns + customer.returns
    hop_joules, cruise_watts = helper.hop_joules, helper.cruise_watts
    if returns > 0:
        hop_joules, cruise_watts = flight_power(helper.airframe, returns)
    home = links[sortie.partner]
    return joules + trip_joules(helper, Trip(home.trip_km, home.trip_minutes), hop_joules, cruise_watts)


@inlined
def _serves_at_each_stop(rules: Record, route: Record, steps: Records) -> bool:
    """Off the streets a vehicle stops only at depots and to serve. Has no branch, as none could be predicted."""
    serves, is_valid = True, True
    for at in range(1, route.length):
        step = steps[at]
        stays = step.place == steps[at - 1].place
        is_valid &= stays | serves
        serves = (stays & serves) | (step.place < rules.depots) | (step.kind == SERVE)
    return is_valid


@kernel
def _someone_is_served_at_each_stop(problem: Problem, route: Record, steps: Records, links: Records) -> bool:
    """By the driver, or by a passenger who is set down or fetched at that customer's door."""
    serves, is_valid = True, True
    for at in range(1, route.length):
        step = steps[at]
        if step.place != steps[at - 1].place:
            is_valid, serves = is_valid and serves, step.place < problem.rules.depots
        serves |= step.kind == SERVE
        if step.kind in (LAUNCH, RECOVER) and problem.helpers[step.helper].is_passenger:
            visit_at = at + 1 if step.kind == LAUNCH else links[at].partner + links[links[at].partner].visits
            serves |= problem.customers[steps[visit_at].customer].door == step.place
    return is_valid


@inlined
def _keeps_usual_order(helpers: Records, route: Record, steps: Records, links: Records) -> bool:
    first, rank = 0, 0
    for at in range(1, route.length - 1):
        step = steps[at]
        if step.place != steps[first].place:
            first, rank = at, 0
        if step.kind != RELOAD:
            previous, rank = rank, _usual_rank(helpers, step, links[at].partner >= first)
            if rank < previous:
                return False
    return True


@inlined
def _usual_rank(helpers: Records, step: Record, launched_here: bool) -> int:
    if step.kind == SERVE or helpers[step.helper].is_driver:
        return 2
    if step.kind == RECOVER:
        return 3 if launched_here else 0
    return 0 if step.kind == JOIN else 1
