"""Time routes that wait for one another.

Each route is still scheduled alone. What the others ask of it is written into its customers' windows, and passed round
until nothing changes: a delay forwards into `opens`, and a deadline backwards into `closes`. A circle of waiting never
comes to rest, so no plan with one is kept.
"""

import math

from engine.kernel import Record, inlined, kernel
from engine.problem import COLLECT, DROP, Problem, call_count
from engine.routes.edit import touch
from engine.routes.evaluate import reprice
from engine.routes.loads import visits_of
from engine.routes.sorties import crossing_of
from engine.routes.timing import ROUNDING
from engine.state import DUE, KM, LOADS, NOW, PART, SORTIES, State

_MOST_ROUNDS = 32
"""A longer chain of routes that each wait for the one before is taken for a circle."""
_FORESIGHT_ROUNDS = 3


@kernel
def settle(problem: Problem, state: State) -> bool:
    """Give the plan its earliest times, at which no route starts so late that it holds another up. False if none do."""
    if not _find_earliest(problem, state):
        return False
    for rank in range(state.status.ties):
        tie = state.ties[rank]
        first = problem.customers[tie.first]
        due = min(problem.windows[tie.first, first.window].due, _begins(problem, state, tie.second) - tie.lag)
        if due != first.due:
            first.due = due
            _make_stale(state, tie.first)
    return _reprice_stale(problem, state) and not _pass_delays_on(problem, state)  # a break may have moved


@kernel
def foresee(problem: Problem, state: State) -> bool:
    """Tell each route how late the others can bear it to be. Offers heed that, and `settle` has the last word."""
    if not _find_earliest(problem, state):
        return False
    for _ in range(_FORESIGHT_ROUNDS):
        for rank in range(state.status.ties):
            tie = state.ties[rank]
            first = problem.customers[tie.first]
            closes = max(_latest(state, tie.second) - tie.lag, _begins(problem, state, tie.first))
            closes = min(closes, problem.windows[tie.first, first.window].closes)
            if closes != first.closes:
                first.closes = closes
                _make_stale(state, tie.first)
        if not _reprice_stale(problem, state):
            return False
    return True


@inlined
def open_window(problem: Problem, customer: int) -> bool:
    """Give a leg's customer back its own window. Says whether that changed it."""
    details = problem.customers[customer]
    window = problem.windows[customer, details.window]
    changed = details.opens != window.opens or details.due != window.due or details.closes != window.closes
    details.opens, details.due, details.closes = window.opens, window.due, window.closes
    return changed


@kernel
def _find_earliest(problem: Problem, state: State) -> bool:
    if not _list_ties(problem, state):
        return False
    for rank in range(state.status.ties):
        tie = state.ties[rank]
        for customer in (tie.first, tie.second):
            # In a circle of ties, waits that are no longer needed would keep one another up.
            if tie.may_circle and open_window(problem, customer):
                _make_stale(state, customer)
    for _ in range(min(state.status.ties + 3, _MOST_ROUNDS)):
        if not _reprice_stale(problem, state):
            return False
        if not _pass_delays_on(problem, state):
            return _keeps_windows(problem, state)
    return False


@inlined
def _keeps_windows(problem: Problem, state: State) -> bool:
    """A route's schedule does not look at whether a window still opens before it closes."""
    keeps = True
    for rank in range(state.status.ties):
        customer = state.ties[rank].second
        details = problem.customers[customer]
        keeps &= details.opens <= problem.windows[customer, details.window].closes
    return keeps


@inlined
def _list_ties(problem: Problem, state: State) -> bool:
    """False if a vehicle would meet itself."""
    state.status.ties, drop = 0, 0
    for customer in range(call_count(problem), problem.rules.first_parting):
        if state.route_of[customer] < 0:
            continue
        details, relay = problem.customers[customer], problem.relays[customer]
        order = problem.customers[relay.lead]
        if details.role == DROP:
            drop = customer
        elif details.role == COLLECT:
            hub = problem.hubs[problem.hub_at[details.door]]
            if hub.holds:
                _tie(state, drop, customer, hub.handling, False, order.partner >= 0)
            elif not _meet(state, drop, customer):
                return False
        elif customer == relay.end - 1 and order.max_ride < math.inf:
            _tie(state, customer, relay.first, -order.max_ride - order.service, False, True)
    for parting in range(problem.rules.first_parting, len(problem.customers), 2):
        if state.route_of[parting] >= 0 and not _meet(state, parting, parting + 1):
            return False
    return True


@inlined
def _tie(state: State, first: int, second: int, lag: float, meets: bool, may_circle: bool) -> None:
    tie = state.ties[state.status.ties]
    tie.first, tie.second, tie.lag, tie.meets, tie.may_circle = first, second, lag, meets, may_circle
    tie.asked = -math.inf
    state.status.ties += 1


@inlined
def _meet(state: State, one: int, other: int) -> bool:
    _tie(state, one, other, 0.0, True, True)
    _tie(state, other, one, 0.0, True, True)
    return state.route_of[one] != state.route_of[other]


@kernel
def _pass_delays_on(problem: Problem, state: State) -> bool:
    """Says whether the times are still unsettled."""
    changed = False
    for rank in range(state.status.ties):
        tie = state.ties[rank]
        second, began = problem.customers[tie.second], _begins(problem, state, tie.second)
        ready = _link(state, tie.first).arrives if tie.meets else _begins(problem, state, tie.first) + tie.lag
        # Only a break that moves makes anything earlier, and a circle may then keep up a wait that nobody needs.
        changed |= tie.may_circle and ready < tie.asked - ROUNDING
        tie.asked = max(tie.asked, ready)
        second.opens = max(ready, problem.windows[tie.second, second.window].opens)
        if abs(_begins(problem, state, tie.second) - began) > ROUNDING:
            changed = True
            _make_stale(state, tie.second)
    for parting in range(problem.rules.first_parting, len(problem.customers), 2):
        if state.route_of[parting] >= 0 and pack_baggage(problem, state, parting):
            changed = True
            _make_stale(state, parting + 1)
    return changed


@kernel
def pack_baggage(problem: Problem, state: State, parting: int) -> bool:
    """Note what the helper brings to the other vehicle. Says whether that has changed."""
    row, link = state.routes[state.route_of[parting]].row, _link(state, parting)
    steps, visits = state.steps[row], visits_of(state.links[row], link.partner)
    baggage, changed = state.baggage[crossing_of(problem, parting)], False
    for column in range(len(baggage)):
        value = link.km if column == KM else float(link.visits) if column == SORTIES else 0.0
        if column == DUE:
            value = math.inf
            for at in visits:
                value = min(value, problem.customers[steps[at].customer].returns_due)
        elif column >= LOADS:
            for at in visits:
                value += problem.loads[steps[at].customer, column - LOADS].up
        changed |= value != baggage[column]
        baggage[column] = value
    return changed


@inlined
def _link(state: State, customer: int) -> Record:
    return state.links[state.routes[state.route_of[customer]].row, state.position[customer]]


@inlined
def _begins(problem: Problem, state: State, customer: int) -> float:
    return max(_link(state, customer).arrives, problem.customers[customer].opens)


@inlined
def _latest(state: State, customer: int) -> float:
    row, at = state.routes[state.route_of[customer]].row, state.position[customer]
    return math.inf if state.steps[row, at].kind == PART else state.clocks[row, at].latest


@inlined
def _make_stale(state: State, customer: int) -> None:
    state.routes[state.route_of[customer]].stale = True


@kernel
def _reprice_stale(problem: Problem, state: State) -> bool:
    """Says whether all routes keep their rules."""
    for index in range(len(state.routes)):
        if state.routes[index].stale:
            state.routes[index].stale = False
            reprice(problem, state, touch(state, index))
    return state.totals[NOW].broken == 0
