"""Schedule a route with sorties or intricate rules. Whoever reaches a rendezvous first waits."""

import math

from engine.kernel import Record, Records, inlined, kernel
from engine.problem import Problem
from engine.routes.breaks import next_due, place_break, rest_minutes, resting
from engine.routes.sorties import waits_for_van
from engine.routes.timing import ROUNDING, Moment, after, last_of, later
from engine.routes.traffic import drive_from, latest_start
from engine.state import JOIN, LAUNCH, PART, RECOVER, RELOAD, SERVE, VISIT, State

_PASSES = 6
"""Putting one launch or pickup off may force another. A route that needs more rounds of that is given up."""


@kernel
def schedule(problem: Problem, state: State, route: Record) -> float:
    """Set the route's clocks, bounds and breaks. Returns its helpers' running cost, or infinity if it is late."""
    if problem.rules.intricate:
        return _settle(problem, state, route, True)
    return _settle(problem, state, route, False)  # compiled apart, so that sorties pay for no other rule


@inlined
def _settle(problem: Problem, state: State, route: Record, intricate: bool) -> float:
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    taken, passes = 0, 0
    while passes < _PASSES:
        settled = _forward(problem, route, steps, clocks, links, intricate)
        passes += 1
        if route.end == math.inf:
            break
        if settled:
            if intricate and _varies(problem, route):
                route.last_start = latest_start(problem, state, route)
                route.span = min(route.span, route.end - route.last_start)
            cost = _backward(problem, route, steps, clocks, links, intricate)
            due = next_due(problem, route, taken) if intricate else -1
            if due < 0:
                return cost
            if not place_break(problem, state, route, due):
                break
            taken, passes = taken | 1 << due, 0
    return math.inf


@inlined
def _forward(problem: Problem, route: Record, steps: Records, clocks: Records, links: Records, intricate: bool) -> bool:
    """The earliest times. Returns False if a launch or a pickup had to be put off, which makes them out of date."""
    vehicle = problem.vehicles[route.vehicle]
    van = Moment(max(vehicle.shift_start, links[0].hold_ready), 0.0)
    away = van  # the helper launched last
    last_start, late_cost, settled = math.inf, 0.0, True
    route.end = math.inf
    for at in range(route.length):
        step, link = steps[at], links[at]
        if intricate and at > 0 and _varies(problem, route):
            step.leg_minutes = drive_from(problem, vehicle, steps[at - 1].place, step.place, van.ready)
        van = later(van, step.leg_minutes)
        if step.kind in (SERVE, VISIT) or (intricate and step.kind in (PART, JOIN)):
            customer = problem.customers[step.customer]
            is_away = step.kind == VISIT or (intricate and step.kind == PART)
            arrival = later(away, link.trip_minutes) if is_away else van
            if intricate and customer.partner > step.customer:
                arrival = last_of(arrival, Moment(link.hold_ready, link.hold_lag))
            if arrival.ready > customer.closes + ROUNDING:
                return True
            start = Moment(max(arrival.ready, customer.opens), arrival.lag)
            last_start = min(last_start, max(customer.due, start.ready) - start.lag)
            if intricate:
                link.arrives = arrival.ready
                late_cost += customer.per_minute_late * max(0.0, start.ready - customer.due)
            if step.kind == VISIT:
                away = later(start, problem.errands[step.helper, step.customer].service)
                link.clock.ready, link.clock.lag = away
            elif is_away:
                link.clock.ready, link.clock.lag = arrival
                settled &= _keeps_limit(links[link.partner], later(start, customer.service))
            else:
                van = later(start, customer.service)
            if intricate and customer.partner > step.customer:
                link.done_ready, link.done_lag = van
            elif intricate and customer.partner >= 0:
                settled &= _keeps_ride(problem.customers[customer.partner], links[link.partner], start)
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
            settled &= _keeps_limit(sortie, done)
        elif intricate and step.kind == RELOAD:
            van = Moment(max(van.ready, link.hold_ready), van.lag)
            if van.ready > _due(problem, link) + ROUNDING:
                return True
            van, last_start = later(van, vehicle.reload_minutes), min(last_start, _due(problem, link) - van.lag)
        if intricate and step.rests:
            van, latest = resting(problem, route, step.rests, van)
            last_start = min(last_start, latest)
        clocks[at].ready, clocks[at].lag = van
    closing = _closing(problem, route, links, intricate)
    if van.ready <= closing + ROUNDING:
        route.end, route.span, route.last_start = van.ready, van.lag, min(last_start, closing - van.lag)
    route.late_cost = late_cost
    return settled


@inlined
def _varies(problem: Problem, route: Record) -> bool:
    """Whether traffic times the route. Its legs then are those of the earliest schedule, and its lags only a guide."""
    return problem.rules.traffic and problem.vehicles[route.vehicle].class_tables >= 0


@inlined
def _due(problem: Problem, link: Record) -> float:
    return link.due if problem.rules.deadlines else math.inf


@inlined
def _closing(problem: Problem, route: Record, links: Records, intricate: bool) -> float:
    """When the route must have ended."""
    shift_end = problem.vehicles[route.vehicle].shift_end
    return min(shift_end, _due(problem, links[route.length - 1])) if intricate else shift_end


@inlined
def _keeps_limit(sortie: Record, done: Moment) -> bool:
    """Whether a sortie that ends then is short enough. If not, its launch is put off."""
    sortie.done_ready, sortie.done_lag = done
    if max(done.ready - sortie.clock.ready, done.lag - sortie.clock.lag) <= sortie.limit + ROUNDING:
        return True
    sortie.hold_ready, sortie.hold_lag = later(done, -sortie.limit)
    return False


@inlined
def _keeps_ride(pickup: Record, link: Record, delivery: Moment) -> bool:
    """Whether the ride is short enough. If not, the pickup is put off."""
    if max(delivery.ready - link.done_ready, delivery.lag - link.done_lag) <= pickup.max_ride + ROUNDING:
        return True
    link.hold_ready, link.hold_lag = later(delivery, -pickup.max_ride - pickup.service)
    return False


@inlined
def _backward(
    problem: Problem, route: Record, steps: Records, clocks: Records, links: Records, intricate: bool
) -> float:
    """Deadlines and tails, how much delay the helpers who are out and the riders can bear, and the helpers' cost."""
    start = -math.inf if intricate and _varies(problem, route) else min(route.last_start, route.end - route.span)
    latest, tail = _closing(problem, route, links, intricate), 0.0
    cost = 0.0
    for at in range(route.length - 1, -1, -1):
        step, link = steps[at], links[at]
        link.spare, link.idle_rate = math.inf, 0.0
        if intricate and step.rests:  # without its window, because the break moves when the route changes
            minutes = rest_minutes(problem, route, step.rests)
            latest, tail = latest - minutes, tail + minutes
        if step.kind == SERVE or (intricate and step.kind == JOIN):
            customer = problem.customers[step.customer]
            latest, tail = min(latest - customer.service, customer.closes), tail + customer.service
            if intricate and customer.partner > step.customer and customer.max_ride < math.inf:
                ride = links[link.partner].busy - problem.customers[customer.partner].service - link.busy
                _limit_delay(links, at, link.partner, customer.max_ride - ride, 0.0)
        elif intricate and step.kind == RELOAD:
            minutes = problem.vehicles[route.vehicle].reload_minutes
            latest, tail = min(latest - minutes, _due(problem, link)), tail + minutes
        elif intricate and step.kind == PART:
            link.clock.latest, link.clock.tail = problem.customers[step.customer].closes, -math.inf
        elif step.kind == RECOVER:
            recover = problem.helpers[step.helper].recover
            latest, tail = latest - recover, tail + recover
        elif step.kind == VISIT:
            if steps[at + 1].kind == VISIT or (intricate and steps[at + 1].kind == PART):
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
            cost += _close_sortie(helper, route, links, at, start)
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
def _close_sortie(helper: Record, route: Record, links: Records, at: int, start: float) -> float:
    """The running cost of the sortie launched at `at`. Marks the steps under it with its spare time."""
    sortie = links[at]
    recovery = links[sortie.partner]
    waits = waits_for_van(helper, route, sortie.partner)
    minutes = max(sortie.done_ready, start + sortie.done_lag) - max(sortie.clock.ready, start + sortie.clock.lag)
    waiting = max(0.0, minutes - sortie.work)
    idle_rate = helper.per_minute + helper.per_minute_waiting if waiting > ROUNDING else 0.0
    if waits and (sortie.limit < math.inf or idle_rate > 0):
        _limit_delay(links, at, sortie.partner, sortie.limit - (helper.launch + recovery.busy - sortie.busy), idle_rate)
    return helper.per_km * sortie.km + helper.per_minute * minutes + helper.per_minute_waiting * waiting


@inlined
def _limit_delay(links: Records, first: int, end: int, spare: float, idle_rate: float) -> None:
    for at in range(first, end):
        links[at].spare = min(links[at].spare, spare)
        links[at].idle_rate += idle_rate
