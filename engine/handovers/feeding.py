"""Plan anew how some hubs get their parcels, and leave the vehicles based there as they are.

A ruin releases too few parcels to save a lorry a stop.
"""

import math

from engine.chance import below, happens
from engine.handovers.books import book_hub
from engine.handovers.legs import apply_leg, list_carriers, offer_leg
from engine.kernel import inlined, kernel
from engine.moves.prune import prune_touched
from engine.options.offer import SKIP
from engine.problem import DROP, Problem, call_count
from engine.routes.edit import note_use, release, touch
from engine.state import ABSENT, NOW, State

_KEPT_TOGETHER = 0.8
"""How often a hub's parcels go to a vehicle that has room for them all, if there is one."""


@kernel
def refeed(problem: Problem, state: State) -> bool:
    """Says whether any parcel was moved, and all found a vehicle."""
    status, hubs, count = state.status, len(problem.hubs), 0
    chosen = 1 + below(status, (1 << min(hubs, 50)) - 1)
    for drop in range(call_count(problem), problem.rules.first_parting):
        details = problem.customers[drop]
        is_feeding = details.role == DROP and details.partner < 0 and state.route_of[drop] >= 0
        if is_feeding and chosen >> problem.hub_at[details.door] % 50 & 1:
            touch(state, state.route_of[drop])
            state.route_of[drop], state.unfed[count] = ABSENT, drop
            count += 1
    prune_touched(problem, state)
    return count > 0 and state.totals[NOW].broken == 0 and _feed_by_hub(problem, state, count, False)


@kernel
def feed_the_rest(problem: Problem, state: State) -> None:
    """Where Python wrote a parcel's collection without its drop, find that a vehicle or else release the order."""
    count = 0
    for drop in range(call_count(problem), problem.rules.first_parting):
        details = problem.customers[drop]
        if details.role == DROP and details.partner < 0 and state.route_of[drop] < 0 <= state.route_of[drop + 1]:
            place, route = problem.customers[drop + 1].door, state.routes[state.route_of[drop + 1]]
            book_hub(problem, drop, place)
            latest = state.clocks[route.row, state.position[drop + 1]].latest
            details.closes = latest - problem.hubs[problem.hub_at[place]].handling
            state.unfed[count], count = drop, count + 1
    _feed_by_hub(problem, state, count, True)


@kernel
def _feed_by_hub(problem: Problem, state: State, count: int, may_release: bool) -> bool:
    """Insert the first so many of `state.unfed`. One that finds no vehicle is released, or ends the attempt."""
    status = state.status
    while count > 0:
        place, load = problem.customers[state.unfed[below(status, count)]].door, 0.0
        for rank in range(count):
            load += problem.customers[state.unfed[rank]].demand * (problem.customers[state.unfed[rank]].door == place)
        load, left = load * happens(status, _KEPT_TOGETHER), 0
        for rank in range(count):
            drop = state.unfed[rank]
            if problem.customers[drop].door != place:
                state.unfed[left], left = drop, left + 1
                continue
            if not _feed(problem, state, drop, load):
                if not may_release:
                    return False
                release(problem, state, drop + 1)
                prune_touched(problem, state)
            load -= problem.customers[drop].demand
        count = left
    return True


@inlined
def _feed(problem: Problem, state: State, drop: int, load: float) -> bool:
    for room in (max(load, problem.customers[drop].demand), problem.customers[drop].demand):
        list_carriers(problem, state, drop, 0, room, False)
        offer_leg(problem, state, drop, math.inf)
        if state.offer.option != SKIP:
            state.route_of[drop] = state.offer.route
            note_use(problem, state, state.offer.route)
            return apply_leg(problem, state)
    return False
