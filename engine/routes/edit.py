"""Edits of routes and of who is served, which an iteration can take back."""

from engine.kernel import Record, Records, inlined, kernel
from engine.memory import copy_records
from engine.problem import JOINING, PARTING, Problem, call_count
from engine.state import ABSENT, LONG_ROUTE, NOW, POOLED, State


@inlined
def touch(state: State, index: int) -> Record:
    """Make a route ready for editing. Its clocks are stale until it is priced again."""
    route = state.routes[index]
    if not route.touched:
        copy_records(state.routes, index, state.saved_routes, index, 1)
        state.touched[state.status.touched] = index
        state.status.touched += 1
        copy_records(state.steps[route.row], 0, state.steps[route.row ^ 1], 0, route.length)
        route.row ^= 1
        route.touched = True
    return route


@inlined
def make_room(route: Record, steps: Records, at: int, count: int) -> None:
    copy_records(steps, at, steps, at + count, route.length - at)
    route.length += count


@inlined
def take_out(route: Record, steps: Records, at: int, count: int) -> None:
    route.length -= count
    copy_records(steps, at + count, steps, at, route.length - at)


@inlined
def put(step: Record, kind: int, place: int, customer: int, helper: int, slot: int) -> None:
    step.kind, step.place, step.customer, step.helper, step.slot = kind, place, customer, helper, slot


@inlined
def position(route: Record, steps: Records, customer: int) -> int:
    """Where a customer of this route is."""
    at = 1
    while steps[at].customer != customer:
        at += 1
    return at


@inlined
def stand_in(problem: Problem, state: State, call: int) -> int:
    """The customer by which a served call is in its route: itself, or its copy in a leg."""
    if problem.rules.handing:
        twin = problem.relays[call].twin
        if twin >= 0 and state.route_of[twin] >= 0:
            return twin
    return call


@inlined
def lead_of(problem: Problem, customer: int) -> int:
    """The customer that stands for this one's order."""
    return customer - (0 <= problem.customers[customer].partner < customer)


@inlined
def set_route(problem: Problem, state: State, lead: int, index: int) -> None:
    state.route_of[lead] = index
    if problem.customers[lead].partner >= 0:
        state.route_of[lead + 1] = index


@inlined
def add_to_pool(problem: Problem, state: State, customer: int) -> None:
    lead = lead_of(problem, customer)
    set_route(problem, state, lead, POOLED)
    state.pool[state.status.pooled] = lead
    state.status.pooled += 1


@inlined
def count_served(lead: Record, totals: Record, change: int) -> None:
    totals.served += change if lead.partner < 0 else 2 * change
    if lead.optional:
        totals.lost -= change * lead.prize
    else:
        totals.missing -= change * lead.rank


@inlined
def release(problem: Problem, state: State, customer: int) -> None:
    """Take a customer's order out of the plan, unless that is done. Its steps stay until the route is pruned."""
    if customer < 0 or state.route_of[customer] < 0:
        return
    call = _release_legs(problem, state, customer) if problem.rules.handing else customer
    if call >= 0:
        add_to_pool(problem, state, call)
        count_served(problem.customers[lead_of(problem, call)], state.totals[NOW], -1)


@kernel
def _release_legs(problem: Problem, state: State, customer: int) -> int:
    """Touches their routes, and returns the order's lead, if any. A parting stays as long as its sortie does."""
    role = problem.customers[customer].role
    if role == JOINING:
        state.route_of[customer] = ABSENT
    if role in (PARTING, JOINING):
        return -1
    relay = problem.relays[customer]
    for leg in range(relay.first, relay.end):
        if state.route_of[leg] >= 0:
            touch(state, state.route_of[leg])
            state.route_of[leg] = ABSENT
    return relay.lead


@inlined
def use_window(problem: Problem, customer: int, index: int) -> None:
    """From now on, everything takes this for the customer's only window."""
    details = problem.customers[customer]
    if details.windows > 1:
        window = problem.windows[customer, index]
        details.window, details.opens, details.due, details.closes = index, window.opens, window.due, window.closes


@inlined
def claim_customers(problem: Problem, state: State, index: int) -> None:
    """Record that the customers in this route's steps belong to it, in the windows that the steps name."""
    route = state.routes[index]
    steps = state.steps[route.row]
    for at in range(1, route.length - 1):
        if steps[at].customer >= 0:
            state.route_of[steps[at].customer] = index
            if problem.rules.intricate:
                use_window(problem, steps[at].customer, steps[at].window)
    note_positions(state, route, 1)
    if problem.rules.handing:
        claim_legs(problem, state, index)


@kernel
def claim_legs(problem: Problem, state: State, index: int) -> None:
    """A call counts as being in the route of its copy. Ties look up where each leg is."""
    route = state.routes[index]
    steps = state.steps[route.row]
    for at in range(1, route.length - 1):
        customer = steps[at].customer
        if customer >= call_count(problem):
            state.route_of[customer], state.position[customer] = index, at
            if problem.relays[customer].twin >= 0:
                state.route_of[problem.relays[customer].twin] = index


@inlined
def note_positions(state: State, route: Record, first: int) -> None:
    """Record where the customers of a long route are, from the step `first` on."""
    if route.length > LONG_ROUTE:
        steps = state.steps[route.row]
        for at in range(first if route.length > LONG_ROUTE + 1 else 1, route.length - 1):
            if steps[at].customer >= 0:
                state.position[steps[at].customer] = at


@inlined
def note_use(problem: Problem, state: State, index: int) -> None:
    """Keep a used route within the part of the fleet that is scanned."""
    vehicle = state.routes[index].vehicle
    state.reach[vehicle] = max(state.reach[vehicle], index - problem.vehicles[vehicle].first_route + 1)
