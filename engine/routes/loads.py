"""Follow the load along a route, in every dimension: parcels, returns and shipments, trip by trip."""

import math

from engine.kernel import Record, Records, inlined, kernel
from engine.problem import Problem
from engine.routes.sorties import crossing_of
from engine.routes.timing import ROUNDING
from engine.state import DUE, JOIN, LAUNCH, LOADS, RECOVER, RELOAD, SERVE, VISIT, State

BELOW_ONE = 1 - 1e-13
"""Keeps a load that was found to fit from passing the capacity when it is added up in another order."""


@kernel
def measure_loads(problem: Problem, state: State, route: Record) -> float:
    """Fill in the route's trips and cargo. Returns what carrying the load costs, or infinity if a rule breaks."""
    if not _measure_trips(problem, state, route):
        return math.inf
    if problem.rules.deadlines:
        _note_deadlines(problem, state, route)
    cost = 0.0
    for dimension in range(problem.loads.shape[1]):
        cost += _follow_vehicle(problem, state, route, dimension)
        if route.sorties > 0:
            cost += _follow_helpers(problem, state, route, dimension)
    return cost


@inlined
def _measure_trips(problem: Problem, state: State, route: Record) -> bool:
    """Hold each trip until its parcels are ready, and pair the ends of each shipment."""
    steps, links = state.steps[route.row], state.links[route.row]
    trip_at, riders, driven = 0, 0, 0.0
    links[0].trip_at, links[0].riders, links[0].driven, links[0].hold_ready = 0, 0, 0.0, -math.inf
    for at in range(1, route.length):
        step, link = steps[at], links[at]
        driven += step.leg_km
        if step.kind == RELOAD:
            if not problem.reloads_at[route.vehicle, step.place]:
                return False
            trip_at, driven, link.hold_ready = at, 0.0, -math.inf
        elif step.customer >= 0:
            customer = problem.customers[step.customer]
            links[trip_at].hold_ready = max(links[trip_at].hold_ready, customer.ready)
            if customer.partner > step.customer:
                state.position[step.customer], link.hold_ready, link.hold_lag = at, -math.inf, -math.inf
                riders += 1
            elif customer.partner >= 0:
                pickup_at = state.position[customer.partner]
                if pickup_at >= at or steps[pickup_at].customer != customer.partner:
                    return False
                link.partner, links[pickup_at].partner = pickup_at, at
                if route.linked and link.busy - customer.service - links[pickup_at].busy > customer.max_ride + ROUNDING:
                    return False
                riders -= 1
        link.trip_at, link.riders, link.driven = trip_at, riders, driven
    return riders == 0 and route.reloads <= problem.vehicles[route.vehicle].max_reloads


@kernel
def _note_deadlines(problem: Problem, state: State, route: Record) -> None:
    steps, links, due = state.steps[route.row], state.links[route.row], math.inf
    for at in range(1, route.length):
        step = steps[at]
        links[at].due = due
        if step.kind == SERVE:
            due = min(due, problem.customers[step.customer].returns_due)
        elif step.kind == RECOVER:
            for visit_at in visits_of(links, links[at].partner):
                due = min(due, problem.customers[steps[visit_at].customer].returns_due)
        elif step.kind == JOIN:
            due = min(due, state.baggage[crossing_of(problem, step.customer)][DUE])
        elif step.kind == RELOAD:
            due = math.inf


@inlined
def _follow_vehicle(problem: Problem, state: State, route: Record, dimension: int) -> float:
    """First the shipments and returns forwards, then the parcels that are still to be delivered, backwards."""
    steps, links, cargo = state.steps[route.row], state.links[route.row], state.cargo[route.row]
    riding, returns = 0.0, 0.0
    for at in range(route.length):
        step = steps[at]
        if step.kind == SERVE:
            load = problem.loads[step.customer, dimension]
            partner = problem.customers[step.customer].partner
            if partner > step.customer:
                riding += load.up
            else:
                returns += load.up
            if 0 <= partner < step.customer:
                riding = riding - load.down if links[at].riders > 0 else 0.0
        elif step.kind == RECOVER:
            for visit_at in visits_of(links, links[at].partner):
                returns += problem.loads[steps[visit_at].customer, dimension].up
        elif step.kind == RELOAD:
            returns = 0.0
        elif step.kind == JOIN:
            returns += state.baggage[crossing_of(problem, step.customer)][LOADS + dimension]
        cargo[at, dimension].aboard = riding + returns
    parcels, peak, load_km = 0.0, 0.0, 0.0
    for at in range(route.length - 1, -1, -1):
        step, here = steps[at], cargo[at, dimension]
        here.aboard += parcels
        here.peak_after = peak = max(peak, here.aboard)
        if peak > problem.capacities[route.vehicle, dimension]:
            return math.inf
        if at < route.length - 1:
            load_km += here.aboard * steps[at + 1].leg_km
        if step.kind == SERVE:
            parcels += problem.loads[step.customer, dimension].sent
        elif step.kind == LAUNCH:
            for visit_at in visits_of(links, at):
                parcels += problem.loads[steps[visit_at].customer, dimension].sent
        elif step.kind == RELOAD:
            parcels, peak = 0.0, 0.0
    for at in range(route.length):
        here = cargo[at, dimension]
        here.peak_before = peak = here.aboard if links[at].trip_at == at else max(peak, here.aboard)
    return problem.vehicles[route.vehicle].per_load_km * load_km if dimension == 0 else 0.0


@inlined
def visits_of(links: Records, launch_at: int) -> range:
    return range(launch_at + 1, launch_at + 1 + links[launch_at].visits)


@kernel
def _follow_helpers(problem: Problem, state: State, route: Record, dimension: int) -> float:
    steps, links, cost = state.steps[route.row], state.links[route.row], 0.0
    for launch_at in range(1, route.length):
        launch = steps[launch_at]
        if launch.kind != LAUNCH:
            continue
        aboard, load_km = 0.0, 0.0
        for at in visits_of(links, launch_at):
            aboard += problem.loads[steps[at].customer, dimension].sent
        peak, at = aboard, launch_at + 1
        while steps[at].kind == VISIT:
            load = problem.loads[steps[at].customer, dimension]
            load_km += aboard * links[at].trip_km
            aboard += load.up - load.down
            peak, at = max(peak, aboard), at + 1
        if peak > problem.helper_capacities[launch.helper, dimension]:
            return math.inf
        if dimension == 0:
            load_km += aboard * links[links[launch_at].partner].trip_km
            cost += problem.helpers[launch.helper].per_load_km * load_km
    return cost


@inlined
def has_room(problem: Problem, state: State, route: Record, at: int, customer: int) -> bool:
    """Whether the trip can bring the customer's parcel to the gap before `at`, and take the returns from there."""
    if not problem.rules.loads:
        return True
    for dimension in range(problem.loads.shape[1]):
        load, cargo = problem.loads[customer, dimension], state.cargo[route.row, at - 1, dimension]
        capacity = problem.capacities[route.vehicle, dimension] * BELOW_ONE
        if max(cargo.peak_before + load.sent, cargo.peak_after + load.up) > capacity:
            return False
    ready = problem.customers[customer].ready
    return ready == 0 or ready <= state.clocks[route.row, state.links[route.row, at - 1].trip_at].latest


@inlined
def has_seat(problem: Problem, state: State, route: Record, at: int, pickup: int) -> bool:
    """Whether the shipment can be aboard after the step `at`."""
    for dimension in range(problem.loads.shape[1]):
        aboard = state.cargo[route.row, at, dimension].aboard + problem.loads[pickup, dimension].up
        if aboard > problem.capacities[route.vehicle, dimension] * BELOW_ONE:
            return False
    return True
