"""Measure, time and price a route after an edit. Whatever an offer estimated, this has the last word."""

import math

from engine.kernel import Record, Records, inlined, kernel
from engine.problem import COLLECT, DROP, NOWHERE, Problem, call_count
from engine.routes.edit import note_positions
from engine.routes.loads import BELOW_ONE, measure_loads
from engine.routes.schedule import schedule
from engine.routes.sorties import fixed_cost_relief, measure_sorties
from engine.routes.timing import ROUNDING, overtime_cost
from engine.routes.travel import set_leg
from engine.state import JOIN, LAUNCH, NOW, PART, RELOAD, SERVE, State


@kernel
def refresh(problem: Problem, state: State, route: Record) -> None:
    """Work out all about a route from its steps alone."""
    rules, vehicle, steps = problem.rules, problem.vehicles[route.vehicle], state.steps[route.row]
    km, load, walk_cost, served, sorties, barred = 0.0, 0.0, 0.0, 0, 0, False
    for at in range(1, route.length):
        step = steps[at]
        set_leg(problem.roads, rules, vehicle, steps[at - 1].place, step)
        km += step.leg_km
        if step.customer >= 0:
            served += 1
            load += problem.customers[step.customer].demand
        if step.kind == SERVE:
            barred |= not problem.allowed[route.vehicle, step.customer]
            if rules.meeting:
                walk_cost += problem.walks[step.customer, step.place]
        sorties += step.kind == LAUNCH
    route.km, route.load, route.walk_cost = km, load, walk_cost
    route.served, route.sorties, route.barred = served, sorties, barred
    if rules.intricate:
        _note_details(problem, route, steps)
    if rules.handing:
        _note_hand_overs(problem, state, route)
    note_positions(state, route, 1)
    reprice(problem, state, route)


@inlined
def _note_details(problem: Problem, route: Record, steps: Records) -> None:
    route.reloads, route.stops, route.surcharge = 0, 0, 0.0
    for at in range(1, route.length):
        step = steps[at]
        route.reloads += step.kind == RELOAD
        route.stops += step.place >= problem.rules.depots and step.place != steps[at - 1].place
        if step.customer >= 0:
            step.window = problem.customers[step.customer].window
            if problem.rules.loyal:
                route.surcharge += problem.surcharges[route.vehicle, step.customer, step.window]


@kernel
def _note_hand_overs(problem: Problem, state: State, route: Record) -> None:
    steps, stop = state.steps[route.row], 1
    route.crossings, route.called = 0, 0
    for hub in range(len(state.hub_stops)):
        state.hub_stops[hub] = 0
    for at in range(1, route.length - 1):
        step = steps[at]
        stop += step.place != steps[at - 1].place
        if step.customer < call_count(problem):
            continue
        state.position[step.customer] = at
        route.crossings += step.kind in (PART, JOIN)
        route.sorties += step.kind == JOIN
        if problem.customers[step.customer].role in (DROP, COLLECT):
            hub = problem.hub_at[step.place]
            route.barred |= problem.hubs[hub].once and state.hub_stops[hub] not in (0, stop)
            state.hub_stops[hub], route.called = stop, route.called | 1 << hub % 63


@kernel
def reprice(problem: Problem, state: State, route: Record) -> None:
    """Time and price a route whose legs and sums are up to date, and bring the plan's totals along."""
    rules, vehicle, totals = problem.rules, problem.vehicles[route.vehicle], state.totals[NOW]
    extra_cost, relief = 0.0, 0.0
    route.linked = route.sorties > 0 or rules.intricate
    if route.linked:
        extra_cost, relief = _price_linked(problem, state, route)
    else:
        if rules.loads:
            extra_cost = measure_loads(problem, state, route)
        if rules.timed:
            _schedule_plain(problem.customers, vehicle, route, state.steps[route.row], state.clocks[route.row])
    route.room = vehicle.capacity * BELOW_ONE - (route.load if vehicle.max_reloads == 0 else 0.0)
    route.duration = max(route.span, route.end - route.last_start)
    cost = vehicle.fixed_cost + vehicle.per_km * route.km + vehicle.per_minute * route.duration
    cost += route.walk_cost + extra_cost
    strain = rules.strain_weight * route.duration**2 + rules.cost_weight * route.surcharge
    steer = rules.urge * (route.end - vehicle.shift_start) - rules.cost_weight * relief
    used = route.served > 0 or vehicle.must_run
    route.opening = route.entry = 0.0 if used else rules.cost_weight * cost + rules.route_weight + strain + steer
    broken = used and not (
        cost < math.inf
        and (rules.loads or route.load <= vehicle.capacity)
        and route.stops <= vehicle.max_stops
        and route.km <= vehicle.max_km + ROUNDING
        and route.duration <= vehicle.max_minutes + ROUNDING
        and not route.barred
    )
    if broken or not used:
        cost, strain, steer = 0.0, 0.0, 0.0
    totals.cost += cost - route.cost
    totals.strain += strain - route.strain
    totals.steer += steer - route.steer
    totals.used += int(used) - int(route.used)
    totals.broken += int(broken) - int(route.broken)
    route.cost, route.strain, route.steer, route.used, route.broken = cost, strain, steer, used, broken
    if rules.finish_weight > 0:
        totals.finish = _last_end(state.routes, rules.finish_floor)


@inlined
def _schedule_plain(customers: Records, vehicle: Record, route: Record, steps: Records, clocks: Records) -> None:
    """Set the clocks and bounds of a route that only serves customers, each of whom has a hard window."""
    last = route.length - 1
    ready, lag, late = vehicle.shift_start, 0.0, False
    clocks[0].ready, clocks[0].lag = ready, lag
    for at in range(1, last):
        step = steps[at]
        customer = customers[step.customer]
        ready = max(ready + step.leg_minutes, customer.opens)
        late |= ready > customer.closes + ROUNDING
        ready += customer.service
        lag += step.leg_minutes + customer.service
        clocks[at].ready, clocks[at].lag = ready, lag
    ready, lag = ready + steps[last].leg_minutes, lag + steps[last].leg_minutes
    latest = vehicle.shift_end
    clocks[last].latest, clocks[last].tail = latest, 0.0
    for at in range(last - 1, 0, -1):
        customer = customers[steps[at].customer]
        latest = min(latest - (steps[at + 1].leg_minutes + customer.service), customer.closes)
        clocks[at].latest, clocks[at].tail = latest, lag - clocks[at].lag + customer.service
    route.end = math.inf if late or ready > vehicle.shift_end + ROUNDING else ready
    route.span, route.last_start = lag, latest - steps[1].leg_minutes


@kernel
def _price_linked(problem: Problem, state: State, route: Record) -> tuple[float, float]:
    """What helpers, load, lateness and overtime cost (infinite if a rule breaks), and what is overlooked for now."""
    steps, vehicle = state.steps[route.row], problem.vehicles[route.vehicle]
    route.last_stop = last_stop(route, steps)
    if not measure_sorties(problem, state, route):
        return math.inf, 0.0
    cost, relief = measure_loads(problem, state, route) if problem.rules.loads else 0.0, 0.0
    if cost == math.inf:
        return cost, relief
    cost += schedule(problem, state, route)
    cost += route.late_cost + overtime_cost(vehicle, max(route.span, route.end - route.last_start))
    for index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
        helper = problem.helpers[index]
        for slot in range(helper.first_slot, helper.first_slot + helper.count):
            visits = state.units[route.row, slot].visits
            if visits > 0 and not vehicle.vacant >> slot & 1:
                cost += helper.fixed_cost
                relief += fixed_cost_relief(problem.rules, state.status, helper, visits)
    return cost, relief


@inlined
def last_stop(route: Record, steps: Records) -> int:
    """The first step at the final depot. A route that is open, or never moves, has none."""
    at = route.length - 1
    while at > 0 and steps[at - 1].place == steps[at].place:
        at -= 1
    return route.length if at == 0 or steps[at].place == NOWHERE else at


@inlined
def _last_end(routes: Records, finish: float) -> float:
    for route in routes:
        if route.used and not route.broken:
            finish = max(finish, route.end)
    return finish
