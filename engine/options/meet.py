"""The customer walks to a stop that exists, or to a new one nearby."""

import numpy as np

from engine.kernel import kernel
from engine.options.door import km_price, stop_surcharge
from engine.options.offer import STOP, record, wins
from engine.problem import Problem
from engine.state import State


@kernel
def offer_shared_stops(problem: Problem, state: State, customer: int) -> None:
    """Try each stop within the customer's walk, the depots too. In time, each turn at the stop is different."""
    offer, walks, timed = state.offer, problem.walks[customer], problem.rules.timed
    weight = problem.rules.cost_weight * state.status.walk_weight
    for rank in range(state.status.stretches):
        stretch = state.stretches[rank]
        index = stretch.route
        route = state.routes[index]
        if not problem.allowed[route.vehicle, customer]:
            continue
        steps, last = state.steps[route.row], route.length - 1
        opening, best = route.entry, offer.price
        for step_at in range(stretch.first if stretch.first > 1 else 0, stretch.end):
            place = steps[step_at].place
            walk = opening + weight * walks[place]
            if not walk < best:
                continue
            is_first = step_at > 0 and steps[step_at - 1].place != place
            for at in range(step_at if is_first and (timed or step_at == last) else step_at + 1, step_at + 2):
                if at <= last:
                    price = walk + stop_surcharge(problem, state, route, at, customer, place, 0.0)
                    if wins(offer, state.status, price):
                        record(offer, STOP, price, index, at, place)
                        best = price


@kernel
def offer_meeting_points(problem: Problem, state: State, customer: int) -> None:
    """Try the places near the customer in the most promising gaps, until the walk alone is too dear."""
    offer, spots = state.offer, problem.spots[customer]
    weight = problem.rules.cost_weight * state.status.walk_weight
    for rank in range(state.status.gaps):
        index, at = state.gaps[rank].route, state.gaps[rank].at
        route = state.routes[index]
        if not problem.allowed[route.vehicle, customer]:
            continue
        vehicle, steps = problem.vehicles[route.vehicle], state.steps[route.row]
        outbound = problem.roads[vehicle.km_table, steps[at - 1].place]
        inbound = problem.roads[vehicle.km_table_back, steps[at].place]
        per_km, direct_km = km_price(problem.rules, state.status, vehicle), steps[at].leg_km
        for choice in range(problem.customers[customer].spots):
            place = spots[choice].place
            price = route.entry + weight * spots[choice].walk_cost
            if not price < offer.price:
                break
            extra_km = outbound[place] + np.float64(inbound[place]) - direct_km
            price += per_km * extra_km
            if price < offer.price:
                price += stop_surcharge(problem, state, route, at, customer, place, extra_km)
                if wins(offer, state.status, price):
                    record(offer, STOP, price, index, at, place)
