"""The few gaps where a new stop near a customer looks best. The dearer options try only these."""

import math

from engine.kernel import Records, inlined, kernel
from engine.memory import copy_records
from engine.problem import Problem
from engine.routes.loads import has_room
from engine.state import MOST_GAPS, State


@kernel
def rank_gaps(problem: Problem, state: State, customer: int) -> None:
    """Fill `state.gaps` with the shortest detours to the customer, in the listed stretches, that might fit in time."""
    rules, details = problem.rules, problem.customers[customer]
    count, worst = 0, math.inf
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        index = stretch.route
        route = state.routes[index]
        vehicle, steps, clocks = problem.vehicles[route.vehicle], state.steps[route.row], state.clocks[route.row]
        if vehicle.helpers == 0 and not problem.allowed[route.vehicle, customer]:
            continue
        service = details.service if vehicle.helpers == 0 else 0.0
        if route.span + service > vehicle.max_minutes:
            continue
        inbound = problem.roads[vehicle.km_table_back, details.nearest]
        outbound = problem.roads[vehicle.km_table, details.nearest]
        opening = route.entry / rules.km_value
        for at in range(stretch.first, stretch.end):
            before, place = steps[at - 1].place, steps[at].place
            detour = opening + (inbound[before] + outbound[place] - steps[at].leg_km)
            if detour >= worst or (before == place and place >= rules.depots):
                continue
            if rules.timed:
                ready = clocks[at - 1].ready
                if ready > details.closes or max(ready, details.opens) + service > clocks[at].latest:
                    continue
            if not has_room(problem, state, route, at, customer):
                continue
            count = _keep(state.gaps, count, index, at, detour)
            if count == MOST_GAPS:
                worst = state.gaps[count - 1].price
    state.status.gaps = count


@inlined
def _keep(gaps: Records, count: int, route: int, at: int, price: float) -> int:
    rank = min(count, MOST_GAPS - 1)
    while rank > 0 and gaps[rank - 1].price > price:
        copy_records(gaps, rank - 1, gaps, rank, 1)
        rank -= 1
    gaps[rank].route, gaps[rank].at, gaps[rank].price = route, at, price
    return min(count + 1, MOST_GAPS)
