"""The driver's breaks. They are no steps of their own: each one that is due goes where it lengthens the day least."""

import math

from engine.kernel import Record, inlined, kernel
from engine.problem import Problem
from engine.routes.sorties import is_within_sortie
from engine.routes.timing import ROUNDING, Bounds, Moment, later, resuming
from engine.state import State

_JUST_BEFORE = 5e-5
"""A route that starts as a break's window closes needs no break, although that limit has some leeway added."""


@kernel
def resting(problem: Problem, route: Record, rests: int, van: Moment) -> tuple[Moment, float]:
    """The end of the breaks in the mask (never, if one is missed), and the route's latest start that they allow."""
    last_start = math.inf
    for index in range(problem.vehicles[route.vehicle].breaks):
        if rests >> index & 1:
            pause = problem.breaks[route.vehicle, index]
            begin = max(van.ready, pause.opens) if van.ready <= pause.closes + ROUNDING else math.inf
            last_start = min(last_start, pause.closes - van.lag)
            van = later(Moment(begin, van.lag), pause.minutes)
    return van, last_start


@inlined
def rest_minutes(problem: Problem, route: Record, rests: int) -> float:
    minutes = 0.0
    for index in range(problem.vehicles[route.vehicle].breaks):
        minutes += problem.breaks[route.vehicle, index].minutes * (rests >> index & 1)
    return minutes


@inlined
def next_due(problem: Problem, route: Record, taken: int) -> int:
    """The first break outside the mask whose window closes while the route is under way, or -1."""
    start = min(route.last_start, route.end - route.span)
    for index in range(problem.vehicles[route.vehicle].breaks):
        if not taken >> index & 1 and start + _JUST_BEFORE < problem.breaks[route.vehicle, index].closes < route.end:
            return index
    return -1


@kernel
def place_break(problem: Problem, state: State, route: Record, index: int) -> bool:
    """Mark the step that the break is to follow, in a route that is scheduled without it. False if there is none."""
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    pause, best_at, lowest = problem.breaks[route.vehicle, index], -1, math.inf
    for at in range(route.length - 1):
        clock = clocks[at]
        if clock.ready > pause.closes:
            break
        if pause.minutes > links[at].spare or is_within_sortie(problem.helpers, steps, at + 1):
            continue
        done = Moment(max(clock.ready, pause.opens) + pause.minutes, clock.lag + pause.minutes)
        bounds = Bounds(route.end, route.span, min(route.last_start, pause.closes - clock.lag))
        bounds = resuming(bounds, later(done, steps[at + 1].leg_minutes), clocks[at + 1])
        # Of equal days the one that ends first, and then the later break, which keeps fewer customers waiting.
        length = max(bounds.span, bounds.end - bounds.last_start) + 0.01 * bounds.end
        if length < math.inf and length <= lowest + 1e-6:
            best_at, lowest = at, length
    if best_at >= 0:
        steps[best_at].rests |= 1 << index
    return best_at >= 0
