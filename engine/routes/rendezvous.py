"""Schedule a route with sorties: whoever reaches a rendezvous first waits."""

import math

from engine.kernel import Record, Records, inlined, kernel
from engine.problem import Problem
from engine.routes.sorties import waits_for_van
from engine.routes.timing import ROUNDING, Moment, after, last_of, later
from engine.state import LAUNCH, RECOVER, SERVE, VISIT, State

_PASSES = 4
"""Putting one launch off may force another. A route that needs more rounds of that is given up."""


@kernel
def schedule_with_sorties(problem: Problem, state: State, route: Record) -> float:
    """Set the route's clocks and bounds. Returns its helpers' running cost, or infinity if it cannot be timed."""
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    for _ in range(_PASSES):
        settled = _forward(problem, route, steps, clocks, links)
        if route.end == math.inf:
            break
        if settled:
            return _backward(problem, route, steps, clocks, links)
    return math.inf


@kernel
def _forward(problem: Problem, route: Record, steps: Records, clocks: Records, links: Records) -> bool:
    """The earliest times. Returns False if a launch had to be put off, which makes them out of date."""
    vehicle = problem.vehicles[route.vehicle]
    van = Moment(vehicle.shift_start, 0.0)
    clocks[0].ready, clocks[0].lag = van
    away = van  # the helper launched last
    last_start, settled = math.inf, True
    route.end = math.inf
    for at in range(1, route.length):
        step, link = steps[at], links[at]
        van = later(van, step.leg_minutes)
        if step.kind in (SERVE, VISIT):
            customer = problem.customers[step.customer]
            arrival = van if step.kind == SERVE else later(away, link.trip_minutes)
            if arrival.ready > customer.closes + ROUNDING:
                return True
            last_start = min(last_start, customer.closes - arrival.lag)
            start = Moment(max(arrival.ready, customer.opens), arrival.lag)
            if step.kind == SERVE:
                van = later(start, customer.service)
            else:
                away = later(start, problem.errands[step.helper, step.customer].service)
                link.clock.ready, link.clock.lag = away
        elif step.kind == LAUNCH:
            van = last_of(van, Moment(link.hold_ready, link.hold_lag))
            link.clock.ready, link.clock.lag = van
            van = away = later(van, problem.helpers[step.helper].launch)
        elif step.kind == RECOVER:
            helper, sortie = problem.helpers[step.helper], links[link.partner]
            arrival = after(links[link.partner + sortie.visits].clock, link.trip_minutes)
            link.clock.ready, link.clock.lag = arrival
            van = later(last_of(van, arrival), helper.recover)
            done = van if waits_for_van(helper, route, at) else later(arrival, helper.recover)
            if max(done.ready - sortie.clock.ready, done.lag - sortie.clock.lag) > sortie.limit + ROUNDING:
                sortie.hold_ready, sortie.hold_lag = later(done, -sortie.limit)
                settled = False
        clocks[at].ready, clocks[at].lag = van
    if van.ready <= vehicle.shift_end + ROUNDING:
        route.end, route.span, route.last_start = van.ready, van.lag, min(last_start, vehicle.shift_end - van.lag)
    return settled


@kernel
def _backward(problem: Problem, route: Record, steps: Records, clocks: Records, links: Records) -> float:
    """Deadlines and tails, how much delay the helpers who are out can bear, and their cost."""
    start = min(route.last_start, route.end - route.span)
    latest, tail = problem.vehicles[route.vehicle].shift_end, 0.0
    cost = 0.0
    for at in range(route.length - 1, -1, -1):
        step, link = steps[at], links[at]
        link.spare, link.idle_rate = math.inf, 0.0
        if step.kind == SERVE:
            customer = problem.customers[step.customer]
            latest, tail = min(latest - customer.service, customer.closes), tail + customer.service
        elif step.kind == RECOVER:
            recover = problem.helpers[step.helper].recover
            latest, tail = latest - recover, tail + recover
        elif step.kind == VISIT:
            if steps[at + 1].kind == VISIT:
                following, clock = links[at + 1], links[at + 1].clock
            else:
                recover_at = _recovery_of(steps, links, at)
                following, clock = links[recover_at], clocks[recover_at]
            minutes = following.trip_minutes + problem.errands[step.helper, step.customer].service
            link.clock.latest = min(clock.latest - minutes, problem.customers[step.customer].closes)
            link.clock.tail = clock.tail + minutes
        elif step.kind == LAUNCH:
            helper, first = problem.helpers[step.helper], links[at + 1]
            latest = min(latest, first.clock.latest - first.trip_minutes) - helper.launch
            tail = max(tail, first.clock.tail + first.trip_minutes) + helper.launch
            cost += _close_sortie(helper, route, clocks, links, at, start)
        clocks[at].latest, clocks[at].tail = latest, tail
        latest, tail = latest - step.leg_minutes, tail + step.leg_minutes
    return cost


@inlined
def _recovery_of(steps: Records, links: Records, visit_at: int) -> int:
    launch_at = visit_at
    while steps[launch_at].kind != LAUNCH:
        launch_at -= 1
    return links[launch_at].partner


@inlined
def _close_sortie(helper: Record, route: Record, clocks: Records, links: Records, at: int, start: float) -> float:
    """The running cost of the sortie launched at `at`. Marks the steps under it with its spare time."""
    sortie = links[at]
    recovery = links[sortie.partner]
    waits = waits_for_van(helper, route, sortie.partner)
    done = after(clocks[sortie.partner], 0.0) if waits else after(recovery.clock, helper.recover)
    minutes = max(done.ready, start + done.lag) - max(sortie.clock.ready, start + sortie.clock.lag)
    waiting = max(0.0, minutes - sortie.work)
    idle_rate = helper.per_minute + helper.per_minute_waiting if waiting > ROUNDING else 0.0
    if waits and (sortie.limit < math.inf or idle_rate > 0):
        spare = sortie.limit - (helper.launch + recovery.busy - sortie.busy)
        for under in range(at, sortie.partner):
            links[under].spare = min(links[under].spare, spare)
            links[under].idle_rate += idle_rate
    return helper.per_km * sortie.km + helper.per_minute * minutes + helper.per_minute_waiting * waiting
