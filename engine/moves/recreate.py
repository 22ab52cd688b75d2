"""Insert the pooled customers one by one, each by the cheapest offer of any option."""

import math

from engine.chance import below, happens, uniform
from engine.handovers.crossing import apply_crossing, offer_crossings
from engine.handovers.dropoff import offer_drop_offs
from engine.handovers.relay import apply_relay, offer_relays
from engine.handovers.ties import foresee
from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.moves.prune import prune_touched
from engine.options.door import apply_stop, offer_doors
from engine.options.gaps import rank_gaps
from engine.options.meet import offer_meeting_points, offer_shared_stops
from engine.options.offer import CROSSING, EXTEND, NEW_TRIP, RELAY, SHIPMENT, SKIP, STOP, TAKEOVER
from engine.options.shipment import apply_shipment, offer_shipment
from engine.options.shortlist import find_room, list_near, list_rest
from engine.options.sorties.extend import apply_extension, offer_extensions
from engine.options.sorties.park import offer_parking
from engine.options.sorties.sortie import apply_sortie, offer_sorties
from engine.options.sorties.takeover import apply_takeover, offer_takeovers
from engine.options.trip import apply_new_trip, offer_new_trips
from engine.problem import NO_DOOR, Problem
from engine.routes.edit import count_served, note_use, release, set_route, touch, use_window
from engine.routes.evaluate import refresh, reprice
from engine.score import steered
from engine.state import ABSENT, NOW, State

_ATTEMPTS = 5
"""How often a customer is offered again after an estimate failed the exact schedule. The last time, no helper is."""

_MOST_EAGERNESS = 6
"""The first few customers may see their walk as this much dearer, and so open stops that the others then share."""


@kernel
def recreate(problem: Problem, state: State, most_missing: int) -> None:
    """Empty the pool. Gives up once the ranks of those who have found no place add up to more than `most_missing`.

    An insertion that would lift the score above the ceiling counts as no place, which spares looking far for one.
    """
    status, rules = state.status, problem.rules
    _sort_pool(problem, state)
    prizes, prize_weight = 0.0, (1 + status.generosity) * rules.cost_weight
    for rank in range(status.pooled):
        prizes += problem.customers[state.pool[rank]].prize
    for rank in range(status.pooled):
        customer = state.pool[rank]
        details = problem.customers[customer]
        status.walk_weight = 1.0 + _MOST_EAGERNESS * uniform(status) if rank < status.eager else 1.0
        may_skip = details.optional and not (status.quoting or status.pioneer)
        skip_price = status.boldness * rules.cost_weight * details.prize if may_skip else math.inf
        slack = status.ceiling + prize_weight * prizes - steered(rules, status, state.totals[NOW])
        prizes -= details.prize
        if most_missing < 0 or slack < 0 or not _insert(problem, state, customer, min(skip_price, slack)):
            set_route(problem, state, customer, ABSENT)
            most_missing -= details.rank
        elif status.careful and not foresee(problem, state):
            most_missing = most_missing - details.rank if _take_out_again(problem, state, customer) else -1


@kernel
def _take_out_again(problem: Problem, state: State, customer: int) -> bool:
    """For an order that fits its routes, but makes others late. Says whether the plan then keeps its rules."""
    release(problem, state, customer)
    prune_touched(problem, state)
    return foresee(problem, state)


@inlined
def _sort_pool(problem: Problem, state: State) -> None:
    """Order the pool by a rule drawn at random, with higher priorities first and optional customers last."""
    status = state.status
    rule = below(status, 15 if problem.rules.windows else 11)
    for count in range(status.pooled):
        customer = state.pool[count]
        key = _sort_key(problem.customers[customer], rule, uniform(status))
        tier = problem.customers[customer].tier
        rank = count
        while rank > 0:
            if (problem.customers[state.pool[rank - 1]].tier, state.keys[rank - 1]) <= (tier, key):
                break
            state.pool[rank], state.keys[rank] = state.pool[rank - 1], state.keys[rank - 1]
            rank -= 1
        state.pool[rank], state.keys[rank] = customer, key


@inlined
def _sort_key(customer: Record, rule: int, noise: float) -> float:
    if rule < 4:
        return noise
    if rule < 8:
        return -customer.demand * (1 + 1e-6 * noise)
    if rule < 10:
        return -customer.remoteness
    if rule < 11:
        return customer.remoteness
    if rule < 13:
        return customer.closes - customer.opens
    return customer.opens if rule < 14 else -customer.closes


@inlined
def _insert(problem: Problem, state: State, customer: int, skip_price: float) -> bool:
    offer = state.offer
    offer.floor, handing = -math.inf, problem.rules.handing
    for attempt in range(_ATTEMPTS):
        offer.option, offer.price = SKIP, skip_price
        _gather_in_windows(problem, state, customer, problem.rules.helping and attempt < _ATTEMPTS - 1)
        if handing and _gather_hand_overs(problem, state, customer):
            if _try_hand_over(problem, state, customer):
                return True
            handing = False
            continue
        if offer.option == SKIP:
            return False
        route = touch(state, offer.route)
        if offer.option == STOP and route.sorties == 0 and not (problem.rules.loads or problem.rules.intricate):
            apply_stop(problem, state, route, customer)
            reprice(problem, state, route)
        elif not _try_offer(problem, state, route, customer):
            offer.floor = offer.price + 1e-9 * abs(offer.price)
            continue
        set_route(problem, state, customer, offer.route)
        count_served(problem.customers[customer], state.totals[NOW], 1)
        note_use(problem, state, offer.route)
        return True
    return False


@inlined
def _gather_in_windows(problem: Problem, state: State, customer: int, helping: bool) -> None:
    """Gather offers for each window, or each pair of them for a shipment, and leave the winning ones in use."""
    windows, partner = problem.customers[customer].windows, problem.customers[customer].partner
    choices, best = windows if partner < 0 else windows * problem.customers[partner].windows, 0
    for choice in range(choices):
        if choices > 1:
            _use_windows(problem, customer, choice)
        standing = state.offer.price
        _gather_offers(problem, state, customer, helping)
        best = choice if state.offer.price < standing else best
    if choices > 1:
        _use_windows(problem, customer, best)


@kernel
def _use_windows(problem: Problem, customer: int, choice: int) -> None:
    details = problem.customers[customer]
    use_window(problem, customer, choice % details.windows)
    if details.partner >= 0:
        use_window(problem, details.partner, choice // details.windows)


@inlined
def _gather_offers(problem: Problem, state: State, customer: int, helping: bool) -> None:
    """Ask the routes nearby, and all others only if the price to beat is still more than a trip from the depot."""
    rules, details = problem.rules, problem.customers[customer]
    find_room(problem, state, customer)
    for near in (True, False):
        if near:
            list_near(problem, state, customer)
        else:
            list_rest(state)
        if details.partner >= 0:
            offer_shipment(problem, state, customer)
        elif state.status.stretches > 0:
            if details.door != NO_DOOR and (rules.timed or not rules.meeting):
                offer_doors(problem, state, customer)
            if rules.meeting or helping:
                _gather_cooperation(problem, state, customer, helping)
        if state.offer.price < rules.km_value * details.remoteness:
            break
    if rules.loads and rules.intricate and details.partner < 0:
        offer_new_trips(problem, state, customer)


@kernel
def _gather_cooperation(problem: Problem, state: State, customer: int, helping: bool) -> None:
    rules, has_door = problem.rules, problem.customers[customer].door != NO_DOOR
    rank_gaps(problem, state, customer)
    if rules.meeting:
        offer_shared_stops(problem, state, customer)
        offer_meeting_points(problem, state, customer)
    if helping:
        offer_extensions(problem, state, customer)
        offer_sorties(problem, state, customer)
        if has_door:
            offer_takeovers(problem, state, customer)
        if has_door and rules.passengers:
            offer_drop_offs(problem, state, customer)
        if rules.stops_anywhere and (not has_door or state.offer.option == SKIP or happens(state.status, 0.2)):
            offer_parking(problem, state, customer)


@inlined
def _gather_hand_overs(problem: Problem, state: State, customer: int) -> bool:
    """Whether one of them beats the standing offer."""
    if problem.relays[customer].hubs > 0:
        offer_relays(problem, state, customer)
    if len(state.baggage) > 0 and problem.customers[customer].partner < 0:
        offer_crossings(problem, state, customer)
    return state.offer.option in (RELAY, CROSSING)


@inlined
def _try_hand_over(problem: Problem, state: State, customer: int) -> bool:
    is_relay = state.offer.option == RELAY
    if not (apply_relay(problem, state) if is_relay else apply_crossing(problem, state, customer)):
        return False
    count_served(problem.customers[customer], state.totals[NOW], 1)
    state.status.insisting = max(0, state.status.insisting - 1)
    return True


@kernel
def _try_offer(problem: Problem, state: State, route: Record, customer: int) -> bool:
    """Apply an offer whose times were an estimate, and take it back if the route then breaks a rule."""
    steps, original, length = state.steps[route.row], state.steps[len(state.steps) - 1], route.length
    copy_records(steps, 0, original, 0, length)
    option = state.offer.option
    if option == STOP:
        apply_stop(problem, state, route, customer)
    elif option == EXTEND:
        apply_extension(state, route, customer)
    elif option == TAKEOVER:
        apply_takeover(state, route, customer)
    elif option == SHIPMENT:
        apply_shipment(state, route, customer)
    elif option == NEW_TRIP:
        apply_new_trip(state, route, customer)
    else:
        apply_sortie(state, route, customer)
    refresh(problem, state, route)
    if not route.broken:
        return True
    copy_records(original, 0, steps, 0, length)
    route.length = length
    refresh(problem, state, route)
    return False
