"""A sortie or a driver's loop that exists takes one more customer."""

from engine.kernel import Record, inlined, kernel
from engine.options.offer import EXTEND, record, wins
from engine.options.rules import own_lateness
from engine.options.sorties.crew import is_offered, trip_km_price
from engine.problem import Problem
from engine.routes.edit import make_room, put
from engine.routes.loads import has_room
from engine.routes.timing import after, bounds_of, later, resuming, serving, time_price
from engine.routes.travel import home_column, trip_from, trip_to
from engine.state import LAUNCH, NOW, PART, VISIT, State


@kernel
def offer_extensions(problem: Problem, state: State, customer: int) -> None:
    """Try each position in each sortie that has room."""
    demand = problem.customers[customer].demand
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        index = stretch.route
        route = state.routes[index]
        vehicle = problem.vehicles[route.vehicle]
        is_roomy = False
        for helper_index in range(vehicle.first_helper, vehicle.first_helper + vehicle.helpers):
            is_roomy |= problem.helpers[helper_index].max_stops > 1
        if route.sorties == 0 or not is_roomy:
            continue
        steps, links = state.steps[route.row], state.links[route.row]
        for launch_at in range(stretch.first, stretch.end):
            step = steps[launch_at]
            if step.kind != LAUNCH or not is_offered(problem, state.status, step.helper, customer):
                continue
            helper, sortie = problem.helpers[step.helper], links[launch_at]
            fits = sortie.visits < helper.max_stops and sortie.load + demand <= helper.capacity
            if fits and has_room(problem, state, route, launch_at, customer):
                for at in range(launch_at + 1, launch_at + sortie.visits + 2):
                    _offer_position(problem, state, index, launch_at, at, customer)


@inlined
def _offer_position(problem: Problem, state: State, index: int, launch_at: int, at: int, customer: int) -> None:
    rules, route, trips = problem.rules, state.routes[index], problem.trips
    steps, clocks, links = state.steps[route.row], state.clocks[route.row], state.links[route.row]
    launch, sortie = steps[launch_at], links[launch_at]
    helper = problem.helpers[launch.helper]
    is_first, is_last = at == launch_at + 1, at > launch_at + sortie.visits
    origin = launch.place if is_first else home_column(trips, steps[at - 1].customer)
    target = steps[sortie.partner].place if is_last else home_column(trips, steps[at].customer)
    parts = steps[sortie.partner].kind == PART
    if parts and is_last:
        target = problem.customers[steps[at].customer].door
    replaced = links[sortie.partner if is_last else at]
    there, onward = trip_to(trips, helper, origin, customer), trip_from(trips, helper, customer, target)
    extra_km = there.km + onward.km - replaced.trip_km
    price = route.entry + trip_km_price(rules, state.status, helper) * extra_km
    if not price < state.offer.price or sortie.km + extra_km > helper.max_km:
        return
    service = problem.errands[launch.helper, customer].service
    extra = there.minutes + service + onward.minutes - replaced.trip_minutes
    if state.units[route.row, launch.slot].km + extra_km > helper.max_km_per_day:
        return
    if sortie.work + extra > helper.max_minutes:
        return

    # The helper's wait for the van absorbs the extra minutes first.
    recovery = links[sortie.partner]
    absorbed = min(extra, clocks[sortie.partner].lag - helper.recover - recovery.clock.lag)
    if parts:
        absorbed = min(extra, max(0.0, problem.customers[steps[sortie.partner].customer].opens - recovery.arrives))
    if helper.is_driver and extra > recovery.spare:
        return
    price += rules.cost_weight * (helper.per_minute + recovery.idle_rate) * (extra - absorbed)
    arrival = after(clocks[launch_at] if is_first else links[at - 1].clock, there.minutes)
    price += own_lateness(rules, problem.customers[customer], arrival)
    bounds, done = serving(bounds_of(route), arrival, problem.customers[customer], service)
    following = clocks[sortie.partner] if is_last and not parts else links[at].clock
    bounds = resuming(bounds, later(done, onward.minutes), following)
    price += time_price(rules, problem.vehicles[route.vehicle], route, bounds, state.totals[NOW].finish)
    if wins(state.offer, state.status, price):
        record(state.offer, EXTEND, price, index, at, launch.place)


@inlined
def apply_extension(state: State, route: Record, customer: int) -> None:
    steps, at = state.steps[route.row], state.offer.at
    make_room(route, steps, at, 1)
    put(steps[at], VISIT, state.offer.place, customer, steps[at - 1].helper, steps[at - 1].slot)
