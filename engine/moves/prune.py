"""Drop the steps of released customers from a route, and settle the sorties that lose their stop."""

from engine.chance import below, happens
from engine.kernel import Record, Records, inlined, kernel
from engine.memory import copy_records
from engine.problem import NOWHERE, Problem
from engine.routes.edit import release, touch
from engine.routes.evaluate import refresh
from engine.state import ABSENT, JOIN, LAUNCH, NOBODY, PART, RECOVER, RELOAD, SERVE, VISIT, State

LOOSE = -2
"""In place of NOBODY, on a launch or recovery that is to move to a neighbouring stop."""

DROPPED = -3
"""In place of NOBODY, on a reload that is to go."""


@inlined
def prune_touched(problem: Problem, state: State) -> None:
    for rank in range(state.status.touched):
        prune(problem, state, state.touched[rank])
    if problem.rules.handing:
        _prune_other_halves(problem, state)


@kernel
def _prune_other_halves(problem: Problem, state: State) -> None:
    """Where a parting or a joining is gone, the other goes too, and with it may go more."""
    parting = problem.rules.first_parting
    while parting < len(problem.customers):
        if (state.route_of[parting] < 0) == (state.route_of[parting + 1] < 0):
            parting += 2
            continue
        index = max(state.route_of[parting], state.route_of[parting + 1])
        touch(state, index)
        state.route_of[parting + 1] = ABSENT
        prune(problem, state, index)
        parting = problem.rules.first_parting


@kernel
def _clear_seats(problem: Problem, state: State, route: Record) -> None:
    """Release the sorties whose helper no longer comes or is no longer met, and the helpers that have no seat."""
    steps, vacant = state.steps[route.row], problem.vehicles[route.vehicle].vacant
    for at in range(1, route.length - 1):
        step = steps[at]
        seat = 1 << step.slot
        if step.kind == LAUNCH and vacant & seat:
            dissolve(problem, state, steps, at)
        elif step.kind == PART:
            if state.route_of[step.customer + 1] < 0:
                dissolve(problem, state, steps, at)
            if _is_empty(state, steps, _launch_of(steps, at)):
                state.route_of[step.customer] = ABSENT
            else:
                vacant |= seat
        elif step.kind == JOIN and state.route_of[step.customer] >= 0:
            if not vacant & seat:
                state.route_of[step.customer] = ABSENT
            vacant &= ~seat


@kernel
def prune(problem: Problem, state: State, index: int) -> None:
    """Close up a touched route, keeping its cuts in place, and price it again."""
    route = state.routes[index]
    steps = state.steps[route.row]
    if route.sorties > 0:
        _free_lost_stops(problem, state, route)
    if route.crossings > 0:
        _clear_seats(problem, state, route)
    if route.reloads > 0:
        _drop_idle_reloads(state, route, steps)
    kept, empty = 0, 0
    for at in range(route.length):
        step = steps[at]
        if step.customer >= 0:
            drop = state.route_of[step.customer] < 0
        else:
            if step.kind == LAUNCH:
                empty = empty & ~(1 << step.slot) | int(_is_empty(state, steps, at)) << step.slot
            drop = step.customer == DROPPED or (step.kind in (LAUNCH, RECOVER) and empty >> step.slot & 1 == 1)
        if drop:
            for cut in range(state.status.cuts):
                if state.cuts[cut].route == index and state.cuts[cut].at > kept:
                    state.cuts[cut].at -= 1
        else:
            if kept < at:
                copy_records(steps, at, steps, kept, 1)
            kept += 1
    route.length = kept
    if route.sorties > 0:
        _fasten_loose_ends(problem, state.status, route, steps)
    refresh(problem, state, route)


@inlined
def dissolve(problem: Problem, state: State, steps: Records, at: int) -> None:
    """Release the customers of the sortie that the step at `at` belongs to."""
    visit_at = _launch_of(steps, at) + 1
    while steps[visit_at].kind == VISIT:
        release(problem, state, steps[visit_at].customer)
        visit_at += 1


@inlined
def _launch_of(steps: Records, at: int) -> int:
    launch_at = at
    while steps[launch_at].kind != LAUNCH or steps[launch_at].slot != steps[at].slot:
        launch_at -= 1
    return launch_at


@inlined
def _is_empty(state: State, steps: Records, launch_at: int) -> bool:
    at = launch_at + 1
    while steps[at].kind == VISIT and state.route_of[steps[at].customer] < 0:
        at += 1
    return steps[at].kind != VISIT


@inlined
def _drop_idle_reloads(state: State, route: Record, steps: Records) -> None:
    """Mark one reload of each trip that has no customer left."""
    trip_at, is_idle = 0, True
    for at in range(1, route.length - 1):
        step = steps[at]
        if step.kind == RELOAD and is_idle:
            step.customer = DROPPED
        elif step.kind == RELOAD and step.customer != DROPPED:
            trip_at, is_idle = at, True
        elif step.customer >= 0 and state.route_of[step.customer] >= 0:
            is_idle = False
    if is_idle and trip_at > 0:
        steps[trip_at].customer = DROPPED


@inlined
def _free_lost_stops(problem: Problem, state: State, route: Record) -> None:
    """Where the last customer of a stop was released, its sorties end, move to a neighbour, or on streets may stay."""
    steps, status = state.steps[route.row], state.status
    first = 0
    while first < route.length:
        end, lost, remains = first, False, steps[first].place < problem.rules.depots
        while end < route.length and steps[end].place == steps[first].place:
            if steps[end].kind == SERVE:
                lost |= state.route_of[steps[end].customer] < 0
                remains |= state.route_of[steps[end].customer] >= 0
            lost |= steps[end].customer == LOOSE
            end += 1
        moves = lost and not remains and not (problem.rules.stops_anywhere and happens(status, 0.2))
        for at in range(first, end):
            if steps[at].kind in (LAUNCH, RECOVER):
                steps[at].customer = LOOSE if moves else NOBODY
                if moves and happens(status, 0.5):
                    dissolve(problem, state, steps, at)
            elif steps[at].kind == JOIN and moves:
                state.route_of[steps[at].customer] = ABSENT
        first = end


@inlined
def _fasten_loose_ends(problem: Problem, status: Record, route: Record, steps: Records) -> None:
    """Of each run of loose tasks, the first few go to the stop before and the rest to the stop after."""
    first = 1
    while first < route.length:
        end = first
        while steps[end].customer == LOOSE or (end > first and steps[end].kind in (VISIT, PART)):
            end += 1
        split = first + below(status, end - first + 1) if end > first and steps[end].place != NOWHERE else end
        for at in range(first, end):
            step = steps[at]
            is_tied = step.kind in (VISIT, PART) or (step.kind == RECOVER and problem.helpers[step.helper].is_driver)
            step.place = steps[at - 1 if at < split or is_tied else end].place
            if step.customer == LOOSE:
                step.customer = NOBODY
        first = end + 1
