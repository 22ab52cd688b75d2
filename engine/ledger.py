"""Keep or take back an iteration, remember the best plan, and take over routes written from outside."""

import math

from engine.handovers.books import keep_books, read_books, restore_books
from engine.handovers.feeding import feed_the_rest
from engine.handovers.ties import settle
from engine.kernel import inlined, kernel
from engine.memory import copy_records
from engine.moves.prune import dissolve, prune, prune_touched
from engine.problem import Problem, call_count
from engine.routes.edit import add_to_pool, claim_customers, count_served, lead_of, note_use, release, set_route, touch
from engine.routes.evaluate import refresh
from engine.score import score
from engine.state import ABSENT, ACCEPTED, BEST, ELSEWHERE, LAUNCH, NOW, PART, SERVE, State

_LISTED = -4
"""In place of a route, while the list of absent customers is made, for one who is on it."""


@kernel
def accept(problem: Problem, state: State) -> None:
    """Make the edits final, and save the plan if it is the best so far."""
    status = state.status
    for rank in range(status.touched):
        route = state.routes[state.touched[rank]]
        route.touched, route.unsaved = False, True
    _update_absent(problem, state)
    if problem.rules.handing:
        keep_books(problem, state)
    status.touched, status.pooled, status.cuts = 0, 0, 0
    copy_records(state.totals, NOW, state.totals, ACCEPTED, 1)
    _save_if_best(problem, state)


@inlined
def _save_if_best(problem: Problem, state: State) -> None:
    now, best = state.totals[NOW], state.totals[BEST]
    gain = score(problem.rules, best) - score(problem.rules, now)
    if now.missing < best.missing or (now.missing == best.missing and gain > 1e-9 * problem.rules.leg_value):
        copy_records(state.totals, NOW, state.totals, BEST, 1)
        for index in range(len(state.routes)):
            route = state.routes[index]
            if route.unsaved:
                copy_records(state.steps[route.row], 0, state.best_steps[index], 0, route.length)
                state.best_lengths[index], route.unsaved = route.length, False


@inlined
def reject(problem: Problem, state: State) -> None:
    """Go back to the plan that was last accepted."""
    status = state.status
    for rank in range(status.pooled):
        set_route(problem, state, state.pool[rank], ABSENT)
    for rank in range(status.touched):
        index = state.touched[rank]
        copy_records(state.saved_routes, index, state.routes, index, 1)
        claim_customers(problem, state, index)
    if problem.rules.handing:
        restore_books(problem, state)
    status.touched, status.pooled, status.cuts = 0, 0, 0
    copy_records(state.totals, ACCEPTED, state.totals, NOW, 1)


@inlined
def _update_absent(problem: Problem, state: State) -> None:
    status, count = state.status, 0
    for rank in range(status.absent + status.pooled):
        customer = state.absent[rank] if rank < status.absent else state.pool[rank - status.absent]
        details = problem.customers[customer]
        if state.route_of[customer] < 0 and state.route_of[customer] != _LISTED:
            set_route(problem, state, customer, ABSENT)
            if not details.optional and not details.hopeless:
                state.absent[count], state.route_of[customer] = customer, _LISTED
                count += 1
    for rank in range(count):
        state.route_of[state.absent[rank]] = ABSENT
    status.absent = count


@kernel
def reload(problem: Problem, state: State) -> None:
    """Price the routes that Python wrote, repair those that break a rule, and pool everyone who is in none."""
    status, now = state.status, state.totals[NOW]
    now.missing, now.served, now.used, now.broken = 0, 0, 0, 0
    now.cost, now.lost, now.strain, now.steer, now.finish = 0.0, 0.0, 0.0, 0.0, 0.0
    status.absent, status.reload = 0, False
    for customer in range(len(problem.customers)):
        state.route_of[customer] = ELSEWHERE if problem.customers[customer].elsewhere else ABSENT
    for index in range(len(state.routes)):
        route = state.routes[index]
        route.cost, route.steer, route.used, route.broken, route.unsaved = 0.0, 0.0, False, False, True
        route.strain, route.end, route.span, route.last_start = 0.0, 0.0, 0.0, math.inf
        claim_customers(problem, state, index)
    for customer in range(call_count(problem)):
        if state.route_of[customer] == ABSENT:
            add_to_pool(problem, state, customer)
            count_served(problem.customers[lead_of(problem, customer)], now, -1)
        now.served += state.route_of[customer] != ELSEWHERE
    if problem.rules.handing:
        read_books(problem, state)
    for index in range(len(state.routes)):
        route = state.routes[index]
        refresh(problem, state, route)
        if route.served > 0:
            note_use(problem, state, index)
    if problem.rules.handing:
        feed_the_rest(problem, state)
    _repair(problem, state)
    if problem.rules.handing and not settle(problem, state):
        for index in range(len(state.routes)):
            _shed_hand_overs(problem, state, index)
        _repair(problem, state)
    _save_if_best(problem, state)  # before it is completed by estimates, which may make it worse


@kernel
def _repair(problem: Problem, state: State) -> None:
    index = 0
    while index < len(state.routes):
        route = state.routes[index]
        if not route.broken or route.served == 0:
            index += 1
        elif problem.rules.handing and _shed_hand_overs(problem, state, index):
            index = 0  # other routes have changed too
        else:
            _shed(problem, state, index)


@kernel
def _shed_hand_overs(problem: Problem, state: State, index: int) -> bool:
    """Release all that a route shares with others. Says whether there was any."""
    route, found = touch(state, index), False
    steps = state.steps[route.row]
    for at in range(1, route.length - 1):
        if steps[at].customer >= call_count(problem):
            found = True
            if steps[at].kind == PART:
                dissolve(problem, state, steps, at)
            release(problem, state, steps[at].customer)
    if found:
        prune_touched(problem, state)
    else:
        refresh(problem, state, route)
    return found


@inlined
def _shed(problem: Problem, state: State, index: int) -> None:
    """Release the sorties of a broken route or, if it has none, a customer: the first late one, or else the last."""
    route = touch(state, index)
    steps, clocks = state.steps[route.row], state.clocks[route.row]
    refresh(problem, state, route)
    last_at = route.length - 2
    while steps[last_at].customer < 0:
        last_at -= 1
    for at in range(1, route.length - 1):
        step = steps[at]
        if step.kind == LAUNCH:
            dissolve(problem, state, steps, at)
        elif step.kind == SERVE and route.sorties == 0:
            details = problem.customers[step.customer]
            is_late = problem.rules.timed and clocks[at].ready - details.service > details.closes
            if is_late or at == last_at or not problem.allowed[route.vehicle, step.customer]:
                release(problem, state, step.customer)
                break
    prune(problem, state, index)
