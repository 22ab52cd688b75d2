"""Which parts of which routes are asked to take a customer: those near it first, and the rest only if need be."""

from engine.chance import below
from engine.kernel import Record, inlined, kernel
from engine.problem import Problem
from engine.routes.edit import stand_in
from engine.state import BLOCK, LONG_ROUTE, NOW, State

_NEIGHBOURS_ASKED = 30
_FEW_ROUTES = 6
"""Up to this many routes with room are all asked at once."""


@inlined
def find_room(problem: Problem, state: State, customer: int) -> None:
    """Fill `state.candidates` with every used route that has room, and one unused route of each type."""
    status, routes, demand, count = state.status, state.routes, problem.customers[customer].demand, 0
    for kind in range(len(problem.vehicles)):
        vehicle, unused = problem.vehicles[kind], -1
        for index in range(
            vehicle.first_route + min(vehicle.count, state.reach[kind] + 1) - 1, vehicle.first_route - 1, -1
        ):
            is_used = routes[index].served > 0
            state.candidates[count] = index
            count += is_used & (demand <= routes[index].room)  # without a branch, which could not be predicted
            unused = unused if is_used else index
        may_open = vehicle.must_run or state.totals[NOW].used < status.route_cap
        if unused >= 0 and may_open and demand <= routes[unused].room:
            state.candidates[count] = unused
            count += 1
    status.candidates, status.stretches = count, 0
    if problem.rules.deadlines:
        _keep_those_back_in_time(problem, state, customer)
    if problem.rules.loyal:
        for rank in range(status.candidates):
            set_entry(problem, routes[state.candidates[rank]], customer)
    if status.favoured >= 0:
        _keep_favoured(problem, state, customer)
    if status.pioneer:
        _keep_one_unused(state)


@inlined
def set_entry(problem: Problem, route: Record, customer: int) -> None:
    route.entry = route.opening
    for end in range(customer, max(customer, problem.customers[customer].partner) + 1):
        route.entry += problem.rules.cost_weight * problem.surcharges[route.vehicle, end, problem.customers[end].window]


@kernel
def _keep_those_back_in_time(problem: Problem, state: State, customer: int) -> None:
    status, count = state.status, 0
    for rank in range(status.candidates):
        route = state.routes[state.candidates[rank]]
        state.candidates[count] = state.candidates[rank]
        count += route.end <= problem.customers[customer].returns_due or problem.vehicles[route.vehicle].max_reloads > 0
    status.candidates = count


@kernel
def _keep_favoured(problem: Problem, state: State, customer: int) -> None:
    """For its first customer the smallest vehicle is always the cheapest, however many more will follow."""
    status, is_left, count = state.status, False, 0
    for rank in range(status.candidates):
        route = state.routes[state.candidates[rank]]
        is_left |= route.served == 0 and route.vehicle == status.favoured and problem.allowed[route.vehicle, customer]
    for rank in range(status.candidates if is_left else 0):
        route = state.routes[state.candidates[rank]]
        state.candidates[count] = state.candidates[rank]
        count += route.used or route.vehicle == status.favoured
    status.candidates = count if is_left else status.candidates


@kernel
def _keep_one_unused(state: State) -> None:
    """A further route may pay only once it has several customers, or through its helpers. Someone must be first."""
    status, count = state.status, 0
    for rank in range(status.candidates):
        if state.routes[state.candidates[rank]].served == 0:
            state.candidates[count] = state.candidates[rank]
            count += 1
    if count > 0:
        state.candidates[0], status.candidates = state.candidates[below(status, count)], 1
    status.pioneer = False


@inlined
def list_near(problem: Problem, state: State, customer: int) -> None:
    """List the routes of the customer's neighbours, and of a long route only the blocks around them."""
    status, has_long = state.status, False
    for rank in range(status.candidates):
        route = state.routes[state.candidates[rank]]
        is_long = route.length > LONG_ROUTE
        has_long |= is_long
        state.near[state.candidates[rank]] = 0 if is_long or status.candidates > _FEW_ROUTES else -1
    if has_long or status.candidates > _FEW_ROUTES:
        _mark_neighbours(problem, state, customer)
    _list_marked(state, 0)


@inlined
def list_rest(state: State) -> None:
    """Replace the list with all that `list_near` left out."""
    _list_marked(state, -1)


@kernel
def _mark_neighbours(problem: Problem, state: State, customer: int) -> None:
    margin = 7 if problem.rules.helping else 2
    for rank in range(1, min(_NEIGHBOURS_ASKED, problem.neighbours.shape[1])):
        neighbour = problem.neighbours[customer, rank]
        index = state.route_of[neighbour]
        if index < 0:
            continue
        route = state.routes[index]
        if route.length <= LONG_ROUTE:
            state.near[index] = -1
        else:
            at, shift = state.position[stand_in(problem, state, neighbour)], _block_shift(route)
            state.near[index] |= 1 << (max(0, at - margin) >> shift) | 1 << (at >> shift)
            state.near[index] |= 1 << (min(route.length - 1, at + margin) >> shift)


@inlined
def _block_shift(route: Record) -> int:
    """A route has at most 63 blocks, so that they fit a mask."""
    shift = BLOCK
    while route.length >> shift >= 63:
        shift += 1
    return shift


@inlined
def _list_marked(state: State, flip: int) -> None:
    count = 0
    for rank in range(state.status.candidates):
        index = state.candidates[rank]
        route, blocks = state.routes[index], state.near[index] ^ flip
        if route.length <= LONG_ROUTE:
            stretch = state.stretches[count]
            stretch.route, stretch.first, stretch.end = index, 1, route.length
            count += blocks != 0
        else:
            count = _list_blocks(state, index, blocks, count)
    state.status.stretches = count


@kernel
def _list_blocks(state: State, index: int, blocks: int, count: int) -> int:
    route = state.routes[index]
    shift, first = _block_shift(route), 0
    while first << shift < route.length:
        end = first
        while end << shift < route.length and blocks >> end & 1:
            end += 1
        if end > first:
            stretch = state.stretches[count]
            stretch.route, stretch.first, stretch.end = index, max(1, first << shift), min(route.length, end << shift)
            count += 1
        first = end + 1
    return count
