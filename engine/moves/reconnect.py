"""Join a ruined plan differently at its cuts, which moves more customers than any ruin releases.

Two routes trade their tails or their vehicles; within one route a part is reversed, or two parts trade places.
"""

from engine.chance import below, happens
from engine.kernel import Record, Records, inlined, kernel
from engine.memory import copy_records
from engine.problem import Problem
from engine.routes.edit import claim_customers, note_use, touch
from engine.routes.evaluate import refresh
from engine.state import LAUNCH, NOW, RECOVER, VISIT, State

_OTHER_VEHICLE = 0.1
"""How often the partner is an unused vehicle or one of another type, and not the route of another cut."""
_MOST_LEGS_ADDED = 2


@kernel
def reconnect(problem: Problem, state: State) -> None:
    """Make one change at random, and take it back if it breaks a rule."""
    status, cuts = state.status, state.cuts
    one = cuts[0]
    if not _move_to_clean_gap(problem, state, one):
        return
    if len(state.routes) > 1 and happens(status, _OTHER_VEHICLE):
        kind = below(status, len(problem.vehicles))
        vehicle = problem.vehicles[kind]
        index = vehicle.first_route + below(status, min(vehicle.count, state.reach[kind] + 1))
        if kind == state.routes[one.route].vehicle:
            index = vehicle.first_route
            while index < vehicle.first_route + vehicle.count - 1 and state.routes[index].served > 0:
                index += 1
        whole = kind != state.routes[one.route].vehicle and happens(status, 0.7)
        if vehicle.count > 0 and index != one.route and (whole or state.routes[index].served == 0):
            _try_trading_tails(problem, state, one.route, 1 if whole else one.at, index, 1)
        return
    if status.cuts < 2:
        return
    other = cuts[1 + below(status, status.cuts - 1)]
    if not _move_to_clean_gap(problem, state, other):
        return
    if one.route != other.route:
        _try_trading_tails(problem, state, one.route, one.at, other.route, other.at)
        return
    first, end = min(one.at, other.at), max(one.at, other.at)
    middle, third = -1, cuts[status.cuts - 1]
    if third.route == one.route and _move_to_clean_gap(problem, state, third) and third.at not in (first, end):
        first, middle, end = min(first, third.at), min(max(first, third.at), end), max(end, third.at)
    _try_within_route(problem, state, state.routes[one.route], first, middle, end)


@inlined
def _move_to_clean_gap(problem: Problem, state: State, cut: Record) -> bool:
    """Shift a cut a little, to a leg with no helper out and no shipment aboard. Says whether there is one."""
    route = state.routes[cut.route]
    steps, links = state.steps[route.row], state.links[route.row]
    if route.sorties == 0 and not problem.rules.loads:
        return True
    if route.crossings > 0:
        return False
    for offset in (0, 1, -1, 2, -2, 3, -3):
        at = cut.at + offset
        # A vehicle that collects at a hub is seldom empty, and a part of its trip may still be reversed.
        if not 0 < at < route.length or (links[at - 1].riders > 0 and not route.called):
            continue
        if route.sorties == 0 or (links[at - 1].away == links[0].away and steps[at - 1].place != steps[at].place):
            cut.at = at
            return True
    return False


@kernel
def _try_trading_tails(problem: Problem, state: State, index: int, at: int, other_index: int, other_at: int) -> None:
    route, other = state.routes[index], state.routes[other_index]
    if route.vehicle != other.vehicle and route.sorties + other.sorties > 0:
        return  # their helpers differ
    if max(at + other.length - other_at, other_at + route.length - at) > problem.longest_route:
        return
    touch(state, other_index)
    for _ in range(2):  # the second trade takes the first back
        steps, other_steps, spare = state.steps[route.row], state.steps[other.row], state.steps[len(state.steps) - 1]
        count, other_count = route.length - at, other.length - other_at
        copy_records(steps, at, spare, 0, count)
        copy_records(other_steps, other_at, steps, at, other_count)
        copy_records(spare, 0, other_steps, other_at, count)
        route.length, other.length = at + other_count, other_at + count
        for changed in (route, other):
            state.steps[changed.row, changed.length - 1].place = problem.vehicles[changed.vehicle].end
            refresh(problem, state, changed)
        if state.totals[NOW].broken == 0 and state.totals[NOW].used <= state.status.route_cap:
            break
    for changed_index in (index, other_index):
        claim_customers(problem, state, changed_index)
        note_use(problem, state, changed_index)


@kernel
def _try_within_route(problem: Problem, state: State, route: Record, first: int, middle: int, end: int) -> None:
    """Reverse the steps from `first` to `end`, or with a `middle` let the parts on its sides trade places."""
    steps, original = state.steps[route.row], state.steps[len(state.steps) - 1]
    km = route.km
    copy_records(steps, 0, original, 0, route.length)
    if middle < 0:
        _reverse(original, steps, first, end)
    else:
        copy_records(original, middle, steps, first, end - middle)
        copy_records(original, first, steps, first + end - middle, middle - first)
    refresh(problem, state, route)
    if route.broken or (route.km - km) * problem.rules.km_value > _MOST_LEGS_ADDED * problem.rules.leg_value:
        copy_records(original, 0, steps, 0, route.length)
        refresh(problem, state, route)


@inlined
def _reverse(original: Records, steps: Records, first: int, end: int) -> None:
    """Write the steps backwards. A recovery becomes a launch, and takes its sortie's visits along, reversed too."""
    at = first
    for source in range(end - 1, first - 1, -1):
        step = original[source]
        if step.kind == VISIT:
            continue
        copy_records(original, source, steps, at, 1)
        if step.kind in (LAUNCH, RECOVER):
            steps[at].kind = LAUNCH if step.kind == RECOVER else RECOVER
        at += 1
        visit_at = source - 1
        while step.kind == RECOVER and (original[visit_at].kind != LAUNCH or original[visit_at].slot != step.slot):
            if original[visit_at].kind == VISIT and original[visit_at].slot == step.slot:
                copy_records(original, visit_at, steps, at, 1)
                steps[at].place = step.place
                at += 1
            visit_at -= 1
