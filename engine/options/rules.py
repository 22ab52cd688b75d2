"""What the intricate rules add to an offer. These are estimates: the route is scheduled exactly before it is kept."""

from engine.kernel import Record, inlined, kernel
from engine.problem import COLLECT, DROP, Problem
from engine.routes.timing import Moment, after
from engine.state import SERVE, State


@inlined
def leaving(problem: Problem, state: State, route: Record, at: int, customer: int) -> Moment:
    """The end of the step before `at`, if its trip must wait for this customer's parcel."""
    moment, ready = after(state.clocks[route.row, at - 1], 0.0), problem.customers[customer].ready
    if ready == 0:
        return moment
    trip_at = state.links[route.row, at - 1].trip_at
    began = state.clocks[route.row, trip_at].lag - problem.vehicles[route.vehicle].reload_minutes if trip_at else 0.0
    return Moment(max(moment.ready, ready + moment.lag - began), moment.lag)


@inlined
def may_add_stops(problem: Problem, route: Record, before: int, place: int, following: int) -> bool:
    """Whether the vehicle may stop at `place` between two others, by its limit on stops."""
    is_new = place >= problem.rules.depots and place != before and place != following
    return not is_new or route.stops < problem.vehicles[route.vehicle].max_stops


@inlined
def may_call(problem: Problem, route: Record, customer: int, before: int, following: int) -> bool:
    """Whether a drop or a collection may go between two places, if its hub allows one call only."""
    details = problem.customers[customer]
    if details.role not in (DROP, COLLECT) or details.door in (before, following):
        return True
    hub = problem.hub_at[details.door]
    return not (problem.hubs[hub].once and route.called >> hub % 63 & 1)


@inlined
def own_lateness(rules: Record, customer: Record, arrival: Moment) -> float:
    return rules.cost_weight * customer.per_minute_late * max(0.0, arrival.ready - customer.due) if rules.soft else 0.0


@kernel
def lateness_passed_on(problem: Problem, state: State, route: Record, first: int, end: int, arrival: float) -> float:
    """What the customers from `first` up to `end` add to the score if the vehicle gets to the first at `arrival`."""
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    price = 0.0
    for at in range(first, end):
        step = steps[at]
        task = links[at].busy - links[at - 1].busy - step.leg_minutes
        delay = arrival + task - clocks[at].ready
        if delay <= 0:
            break
        if step.kind == SERVE:
            customer = problem.customers[step.customer]
            price += customer.per_minute_late * min(delay, max(0.0, arrival - customer.due))
        arrival += task + steps[min(at + 1, route.length - 1)].leg_minutes
    return problem.rules.cost_weight * price


@inlined
def carrying_price(problem: Problem, state: State, route: Record, at: int, customer: int, extra_km: float) -> float:
    """For the energy of bringing the parcel to the gap before `at`, and of taking the other load along the detour."""
    per_load_km = problem.vehicles[route.vehicle].per_load_km
    if per_load_km == 0:
        return 0.0
    load_km = problem.customers[customer].demand * state.links[route.row, at - 1].driven
    return problem.rules.cost_weight * per_load_km * (load_km + state.cargo[route.row, at - 1, 0].aboard * extra_km)
