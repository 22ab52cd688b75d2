"""Driving times by time of day. In each instant a leg covers the share of itself that the period's pace allows."""

import math

from engine.kernel import Record, inlined, kernel
from engine.problem import Problem
from engine.routes.travel import drive_minutes
from engine.state import JOIN, LAUNCH, RECOVER, RELOAD, SERVE, State


@inlined
def drive_from(problem: Problem, vehicle: Record, origin: int, place: int, departure: float) -> float:
    """The time to drive to `place` and park, for a vehicle that sets out then."""
    if problem.rules.traffic and vehicle.class_tables >= 0 and origin != place:
        return _driving(problem, vehicle, origin, place, departure, 1) + _parking(problem, vehicle, place)
    return drive_minutes(problem.roads, problem.rules, vehicle, origin, place)


@inlined
def _parking(problem: Problem, vehicle: Record, place: int) -> float:
    return vehicle.parking if place >= problem.rules.depots else 0.0


@kernel
def _driving(problem: Problem, vehicle: Record, origin: int, place: int, time: float, direction: int) -> float:
    """How long the leg takes that begins at `time`, or with a `direction` of -1, that ends then."""
    bounds, slowness = problem.periods, problem.slowness[vehicle.class_tables]
    usual, period = problem.class_minutes[vehicle.class_tables, origin, place], 0
    while period < len(bounds) and bounds[period] <= time:
        period += 1
    passed, left = 0.0, 1.0
    while True:
        minutes = 0.0
        for road in range(len(usual)):
            minutes += usual[road] * slowness[period, road]
        edge = period - (direction < 0)
        room = direction * (bounds[edge] - time) - passed if 0 <= edge < len(bounds) else math.inf
        if not room < left * minutes < math.inf:
            return passed + left * minutes
        passed, left, period = passed + room, left - room / minutes, period + direction


@kernel
def latest_start(problem: Problem, state: State, route: Record) -> float:
    """The last start that delays neither the end, a launch nor a pickup with a longest ride, and misses no window."""
    vehicle, steps, links = problem.vehicles[route.vehicle], state.steps[route.row], state.links[route.row]
    latest = route.end
    for at in range(route.length - 1, -1, -1):
        step, link = steps[at], links[at]
        for index in range(vehicle.breaks - 1, -1, -1):
            if step.rests >> index & 1:
                pause = problem.breaks[route.vehicle, index]
                latest = min(latest - pause.minutes, pause.closes)
        if step.kind in (SERVE, JOIN):
            customer = problem.customers[step.customer]
            is_held = customer.partner > step.customer and customer.max_ride < math.inf
            due = customer.opens if is_held else max(customer.due, customer.opens)
            latest = min(latest - customer.service, max(due, link.arrives))
        elif step.kind == LAUNCH:
            latest = link.clock.ready
        elif step.kind == RECOVER:
            latest -= problem.helpers[step.helper].recover
        elif step.kind == RELOAD:
            latest = min(latest - vehicle.reload_minutes, link.due if problem.rules.deadlines else math.inf)
        if at > 0 and steps[at - 1].place != step.place:
            latest -= _parking(problem, vehicle, step.place)
            latest -= _driving(problem, vehicle, steps[at - 1].place, step.place, latest, -1)
    return max(latest, vehicle.shift_start, links[0].hold_ready)
