"""The cheapest way found so far to serve the customer being inserted, and the routes that are asked for one."""

from engine.chance import happens
from engine.kernel import Record, inlined
from engine.problem import Problem
from engine.state import NOW, State

SKIP, STOP, SORTIE, EXTEND, TAKEOVER, PARK = range(6)
"""The options. STOP serves at the door or at a meeting point."""

_NEIGHBOURS_ASKED = 30


@inlined
def wins(offer: Record, status: Record, price: float) -> bool:
    """Whether a price beats the standing offer. Now and then it blinks, and overlooks one that does."""
    return offer.floor < price < offer.price and not happens(status, status.blink)


@inlined
def record(offer: Record, option: int, price: float, route: int, at: int, place: int) -> None:
    offer.option, offer.price, offer.route, offer.at, offer.place = option, price, route, at, place


@inlined
def _list(problem: Problem, state: State, index: int, demand: float) -> None:
    route = state.routes[index]
    if not route.listed and route.load + demand <= problem.vehicles[route.vehicle].capacity:
        route.listed = True
        state.shortlist[state.status.listed] = index
        state.status.listed += 1


@inlined
def list_near_routes(problem: Problem, state: State, customer: int) -> None:
    """Shortlist the routes of the customer's neighbours that have room."""
    demand = problem.customers[customer].demand
    for rank in range(1, min(_NEIGHBOURS_ASKED, problem.neighbours.shape[1])):
        index = state.route_of[problem.neighbours[customer, rank]]
        if index >= 0:
            _list(problem, state, index, demand)


@inlined
def list_all_routes(problem: Problem, state: State, customer: int) -> None:
    """Shortlist every used route that has room, and one unused route of each type."""
    demand = problem.customers[customer].demand
    for kind in range(len(problem.vehicles)):
        vehicle = problem.vehicles[kind]
        may_open = vehicle.must_run or state.totals[NOW].used < state.status.route_cap
        for index in range(vehicle.first_route, vehicle.first_route + min(vehicle.count, state.reach[kind] + 1)):
            if state.routes[index].served > 0:
                _list(problem, state, index, demand)
            elif may_open:
                may_open = False
                _list(problem, state, index, demand)


@inlined
def clear_shortlist(state: State) -> None:
    for rank in range(state.status.listed):
        state.routes[state.shortlist[rank]].listed = False
    state.status.listed = 0
