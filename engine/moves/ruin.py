"""Release strings of customers from routes that pass near a random one (Christiaens and Vanden Berghe, 2020)."""

from engine.chance import below, happens, uniform
from engine.kernel import Record, inlined, kernel
from engine.moves.prune import DROPPED, LOOSE, dissolve, prune_touched
from engine.problem import Problem, call_count
from engine.routes.edit import add_to_pool, position, release, stand_in, touch
from engine.state import ABSENT, ELSEWHERE, LAUNCH, MOST_CUTS, NOW, RECOVER, RELOAD, VISIT, State

_LONGEST_STRING = 10
_MOST_RELEASED = 30
_ABSENT_TRIED = 10
"""Of those left out, so many near the ruin and so many must-serve ones anywhere are tried again."""


@kernel
def ruin(problem: Problem, state: State) -> None:
    """Fill the pool, and leave the touched routes pruned and priced."""
    status, rules = state.status, problem.rules
    seed = below(status, call_count(problem))
    while state.route_of[seed] == ELSEWHERE:
        seed = below(status, call_count(problem))
    if status.inviting and status.absent > 0 and happens(status, 0.5):
        seed = state.absent[below(status, status.absent)]
    if rules.helping and happens(status, 0.01):
        _dismiss_helper(problem, state, seed)
    if (problem.customers[seed].optional or rules.fleet_matters) and happens(status, 0.01):
        _release_routes(problem, state, seed)
    elif (rules.meeting or rules.helping) and happens(status, 0.2):
        _release_nearest(problem, state, seed)
    else:
        _release_strings(problem, state, seed)
    prune_touched(problem, state)
    first = below(status, status.absent)
    for rank in range(min(status.absent, _ABSENT_TRIED) if status.inviting else 0):
        customer = state.absent[(first + rank) % status.absent]
        if state.route_of[customer] == ABSENT:
            add_to_pool(problem, state, customer)


@inlined
def _is_invited(problem: Problem, state: State, customer: int) -> bool:
    return state.status.inviting or problem.customers[customer].optional


@inlined
def _release_strings(problem: Problem, state: State, seed: int) -> None:
    status, totals = state.status, state.totals[NOW]
    longest = min(_LONGEST_STRING, totals.served / max(1, totals.used))
    strings = min(MOST_CUTS, int(1 + uniform(status) * (4 * problem.rules.mean_released / (1 + longest) - 1)))
    # A long route passes the same area more than once.
    revisit = totals.used < strings or happens(status, 0.05)
    apart = _LONGEST_STRING if happens(status, 0.7) else 0
    absent = 0
    for customer in problem.neighbours[seed]:
        index = state.route_of[customer]
        if index == ABSENT and absent < _ABSENT_TRIED and _is_invited(problem, state, customer):
            add_to_pool(problem, state, customer)
            absent += 1
        if index < 0 or (state.routes[index].touched and not revisit):
            continue
        route = touch(state, index)
        at = position(route, state.steps[route.row], stand_in(problem, state, customer))
        is_new = True
        for cut in range(status.cuts):
            is_new &= state.cuts[cut].route != index or abs(state.cuts[cut].at - at) >= apart
        if is_new:
            state.cuts[status.cuts].route, state.cuts[status.cuts].at = index, at
            status.cuts += 1
            _release_string(problem, state, route, at, int(1 + uniform(status) * min(route.served, longest)))
            if status.cuts == strings:
                break


@inlined
def _release_string(problem: Problem, state: State, route: Record, at: int, size: int) -> None:
    """Release about `size` customers around step `at`, sometimes sparing a run in their middle."""
    status, steps, inner = state.status, state.steps[route.row], route.length - 2
    size = min(inner, size * inner // route.served)
    spared = 0
    if 1 < size < inner and happens(status, 0.5):
        spared = 1
        while size + spared < inner and not happens(status, 0.1):
            spared += 1
    lowest = max(1, at - size - spared + 1)
    first = lowest + below(status, min(at, inner - size - spared + 1) - lowest + 1)
    end, first_spared = first + size + spared, first + 1 + below(status, size - 1)
    if problem.rules.meeting and happens(status, 0.5):
        # Only a stop that loses all its customers can move or close.
        while first > 1 and steps[first - 1].place == steps[first].place:
            first -= 1
        while end <= inner and steps[end].place == steps[end - 1].place:
            end += 1
    for index in range(first, end):
        step = steps[index]
        if first_spared <= index < first_spared + spared:
            continue
        if step.customer >= 0:
            release(problem, state, step.customer)
        elif step.kind == RELOAD:
            step.customer = DROPPED if happens(status, 0.2) else step.customer
        else:
            step.customer = LOOSE
            if step.kind == RECOVER and happens(status, 0.5):
                dissolve(problem, state, steps, index)


@inlined
def _release_nearest(problem: Problem, state: State, seed: int) -> None:
    """Release a whole neighbourhood, wherever its customers walk to or are flown from."""
    count = min(problem.neighbours.shape[1], 2 + below(state.status, 2 * problem.rules.mean_released))
    for rank in range(count):
        customer = problem.neighbours[seed, rank]
        if state.route_of[customer] >= 0:
            touch(state, state.route_of[customer])
            release(problem, state, customer)
        elif state.route_of[customer] == ABSENT and _is_invited(problem, state, customer):
            add_to_pool(problem, state, customer)


@kernel
def _release_routes(problem: Problem, state: State, seed: int) -> None:
    """Release the nearest one, two or three routes whole, so that they can be dropped or get other vehicles.

    A route of optional customers may lose money as a whole, although each of them pays for their own detour.
    """
    status = state.status
    routes = 1 + below(status, 3) if problem.rules.fleet_matters else 1
    if len(problem.vehicles) > 1:
        status.favoured = below(status, len(problem.vehicles))
    for customer in problem.neighbours[seed]:
        if state.route_of[customer] >= 0 and routes > 0 and status.pooled < _MOST_RELEASED:
            route, routes = touch(state, state.route_of[customer]), routes - 1
            for at in range(1, route.length - 1):
                release(problem, state, state.steps[route.row, at].customer)


@inlined
def _dismiss_helper(problem: Problem, state: State, seed: int) -> None:
    """If a helper with a fixed cost serves the seed, release all its customers: only that saves the cost."""
    if state.route_of[seed] < 0:
        return
    route = state.routes[state.route_of[seed]]
    visit = state.steps[route.row, position(route, state.steps[route.row], stand_in(problem, state, seed))]
    if visit.kind == VISIT and problem.helpers[visit.helper].fixed_cost > 0:
        touch(state, state.route_of[seed])
        steps = state.steps[route.row]
        for at in range(route.length):
            if steps[at].kind == LAUNCH and steps[at].slot == visit.slot:
                dissolve(problem, state, steps, at)
        state.status.waive_fixed = False
