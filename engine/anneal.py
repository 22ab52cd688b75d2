"""The kernel's loop: ruin and recreate at one temperature."""

import math

from engine.chance import below, happens, uniform
from engine.handovers.feeding import refeed
from engine.handovers.ties import foresee, settle
from engine.kernel import Record, entry, inlined, kernel
from engine.ledger import accept, reject, reload
from engine.memory import by_reference
from engine.moves.prune import prune_touched
from engine.moves.reconnect import reconnect
from engine.moves.recreate import recreate
from engine.moves.relocate import relocate
from engine.moves.ruin import ruin
from engine.problem import Problem, call_count
from engine.routes.edit import add_to_pool, lead_of, release, touch
from engine.score import score, steered
from engine.state import ABSENT, ACCEPTED, ANY_MISSING, NOW, State

_RECONNECT = 0.2
"""How often the ruined plan is joined differently before it is rebuilt."""
_CLOSE_LEGS = 2
"""With cooperation a later insertion may lower the score, so a plan this near to being accepted is not given up."""
_RELOCATE = 0.5
"""How often meeting points are moved in such a plan."""
_FEW_MISSING, _LEAST_INVITING = 5, 0.1
_MOST_SORTIE_SHARE, _MOST_VAN_SHARE = 0.5, 0.2
"""Offers are charged up to this share of a typical kilometre for distance that is free, which breaks ties."""
_INSIST, _MOST_INSISTED = 0.15, 3
"""How often the first few orders must change vehicle. A detour to a hub may pay only once several share it."""
_CAREFUL, _CAREFUL_IF_MISSING = 0.1, 0.7
"""How often the ties are looked at after each insertion. Otherwise two routes may both use up the time between them."""
_REFEED = 0.01


@entry
def anneal(problem: Problem, state: State, iterations: int, temperature: float) -> None:
    """Run some iterations. How a number of them is split over calls makes no difference to the result."""
    _iterate(by_reference(problem), by_reference(state), iterations, temperature)


@kernel
def _iterate(problem: Problem, state: State, iterations: int, temperature: float) -> None:
    status, rules, now, accepted = state.status, problem.rules, state.totals[NOW], state.totals[ACCEPTED]
    if status.reload:
        status.blink, status.boldness, status.eager, status.grounded, status.waive_fixed = 0.0, 1.0, 0, 0, False
        status.pioneer, status.insisting, status.careful, status.ceiling = False, 0, False, math.inf
        reload(problem, state)
        recreate(problem, state, -1 if status.quoting or rules.handing else ANY_MISSING)
        accept(problem, state)
        if rules.handing and not status.quoting:
            _insert_one_by_one(problem, state)
    if status.quoting:
        _quote(problem, state)
    for _ in range(iterations):
        if status.squeezing and status.absent == 0 and now.used > rules.fewest_routes:
            _close_smallest_route(problem, state)
        status.inviting = accepted.missing > 0 and happens(status, _inviting_share(status))
        squeezing = status.squeezing and status.absent > 0 and status.inviting
        threshold = steered(rules, status, accepted) - temperature * math.log(1.0 - uniform(status))
        margin = _CLOSE_LEGS * rules.leg_value if rules.meeting or rules.helping or rules.handing else 0.0
        status.ceiling = math.inf if status.inviting else threshold + margin
        absences = _count_absences(state) if squeezing else 0.0
        if not _propose(problem, state, ANY_MISSING if squeezing else accepted.missing, threshold):
            reject(problem, state)
            continue
        worse = float(now.missing - accepted.missing)
        if squeezing and worse >= 0:
            worse = _absences_now(problem, state) - absences
        if worse < 0 or (worse == 0 and steered(rules, status, now) <= threshold):
            accept(problem, state)
        else:
            reject(problem, state)


@inlined
def _inviting_share(status: Record) -> float:
    """How often the missing customers are tried again. If they are many, shorter routes make room far more quickly."""
    if status.absent == 0:
        return _LEAST_INVITING  # only hopeless ones are missing
    return max(_LEAST_INVITING, _FEW_MISSING / status.absent) if status.shortening else 1.0


@kernel
def _quote(problem: Problem, state: State) -> None:
    """Note what the cheapest insertion of each missing order adds to the score, apart from the prize that it wins."""
    rules, now, accepted = problem.rules, state.totals[NOW], state.totals[ACCEPTED]
    for customer in range(call_count(problem)):
        state.quotes[customer] = math.inf
        if state.route_of[customer] == ABSENT and lead_of(problem, customer) == customer:
            add_to_pool(problem, state, customer)
            recreate(problem, state, ANY_MISSING)
            if state.route_of[customer] >= 0:
                now.lost = accepted.lost
                state.quotes[customer] = score(rules, now) - score(rules, accepted)
            reject(problem, state)


@kernel
def _insert_one_by_one(problem: Problem, state: State) -> None:
    """Complete a plan whose routes depend on one another, where any insertion may turn out not to fit."""
    last_tier = 0
    for customer in range(call_count(problem)):
        last_tier = max(last_tier, problem.customers[customer].tier)
    for tier in range(last_tier + 1):
        for customer in range(call_count(problem)):
            is_next = problem.customers[customer].tier == tier and lead_of(problem, customer) == customer
            if is_next and state.route_of[customer] == ABSENT:
                add_to_pool(problem, state, customer)
                if foresee(problem, state):
                    recreate(problem, state, ANY_MISSING)
                if state.route_of[customer] >= 0 and settle(problem, state):
                    accept(problem, state)
                else:
                    reject(problem, state)


@inlined
def _propose(problem: Problem, state: State, most_missing: int, threshold: float) -> bool:
    """Change the plan. Returns whether the new one keeps every rule, and does not leave out too many."""
    status, rules, now = state.status, problem.rules, state.totals[NOW]
    _draw_mood(problem, state)
    if not (rules.handing and len(problem.hubs) > 0 and happens(status, _REFEED)):
        ruin(problem, state)
    elif not refeed(problem, state):
        return False
    if now.broken > 0 and (rules.helping or rules.loads or rules.intricate):
        return False  # a sortie cannot reach the stop that it was moved to, or two trips cannot be joined
    if now.broken == 0 and status.cuts > 0 and happens(status, _RECONNECT):
        reconnect(problem, state)
    if rules.handing and not foresee(problem, state):
        return False
    recreate(problem, state, most_missing if status.inviting else 0)
    if now.missing > most_missing:
        return False
    is_close = steered(rules, status, now) < threshold + _CLOSE_LEGS * rules.leg_value
    if rules.meeting and is_close and now.broken == 0 and status.pooled > 0 and happens(status, _RELOCATE):
        customer = state.pool[below(status, status.pooled)]
        if state.route_of[customer] >= 0:
            relocate(problem, state, customer)
    return now.broken == 0 and (not rules.handing or settle(problem, state))


@inlined
def _draw_mood(problem: Problem, state: State) -> None:
    """Vary how offers are judged. Greedy insertion alone would hand each scarce helper to the first who asks."""
    status, rules = state.status, problem.rules
    status.blink = 0.01 if happens(status, 0.95) else 0.25
    # Optional customers may pay only as a group, and a new stop only once others walk to it. Someone must be first.
    status.boldness = 1.0 if happens(status, 0.8) else 1.0 / (1.0 - uniform(status)) ** 2
    status.boldness *= 1.0 + status.generosity
    status.eager = below(status, 4) if rules.meeting and happens(status, 0.5) else 0
    status.favoured = -1
    if len(problem.vehicles) > 1 and happens(status, 0.1):
        status.favoured = below(status, len(problem.vehicles))
    status.pioneer = rules.route_weight == 0 and happens(status, 0.05)
    if rules.helping:
        status.sortie_share = _MOST_SORTIE_SHARE * uniform(status) ** 2
        status.waive_fixed, status.thorough = happens(status, 0.05), happens(status, 0.1)
        status.grounded = 0
        if happens(status, 0.1):
            status.grounded = -1 if happens(status, 0.5) else below(status, 1 << 52)
    if rules.handing:
        status.careful = happens(status, _CAREFUL_IF_MISSING if status.absent > 0 else _CAREFUL)
        status.insisting = 1 + below(status, _MOST_INSISTED) if happens(status, _INSIST) else 0
    if rules.finish_weight > 0:
        status.van_share = _MOST_VAN_SHARE * uniform(status) ** 2


@inlined
def _count_absences(state: State) -> float:
    """Add an iteration to each missing customer's count, and return their sum.

    While squeezing, a plan is better if it leaves out customers who have been easier to place.
    """
    total = 0.0
    for rank in range(state.status.absent):
        state.absences[state.absent[rank]] += 1
        total += state.absences[state.absent[rank]]
    return total


@inlined
def _absences_now(problem: Problem, state: State) -> float:
    status, total = state.status, 0.0
    for rank in range(status.absent):
        if state.route_of[state.absent[rank]] == ABSENT:
            total += state.absences[state.absent[rank]]
    for rank in range(status.pooled):
        customer = state.pool[rank]
        is_counted = state.route_of[customer] >= 0 or problem.customers[customer].optional
        for other in range(0 if is_counted else status.absent):
            is_counted |= state.absent[other] == customer
        if not is_counted:
            total += state.absences[customer]
    return total


@inlined
def _close_smallest_route(problem: Problem, state: State) -> None:
    """With everyone served, try for one vehicle fewer."""
    smallest, fewest = -1, len(problem.customers) + 1
    for index in range(len(state.routes)):
        route = state.routes[index]
        if 0 < route.served < fewest and not problem.vehicles[route.vehicle].must_run:
            smallest, fewest = index, route.served
    if smallest < 0:
        return
    route = touch(state, smallest)
    for at in range(route.length):
        release(problem, state, state.steps[route.row, at].customer)
    prune_touched(problem, state)
    if problem.rules.handing and not settle(problem, state):
        reject(problem, state)
        return
    state.status.route_cap = state.totals[NOW].used
    accept(problem, state)
