"""Move the meeting points of a run of customers together.

For a fixed order, the best meeting points are a shortest path through one layer of places for each customer. All
layers share one sample of places, so that neighbours can merge their stops and the inner loop is a vector minimum.
"""

import math

import numpy as np

from engine.chance import below, uniform
from engine.kernel import Record, inlined, kernel
from engine.memory import copy_records
from engine.problem import END, Problem
from engine.routes.edit import position, stand_in
from engine.routes.evaluate import refresh
from engine.routes.travel import drive_minutes
from engine.state import MOST_CHOICES, MOST_LAYERS, SERVE, State

_MOST_STOPS_EACH_WAY = 5


@kernel
def relocate(problem: Problem, state: State, customer: int) -> None:
    """Improve the stops around a customer of a touched route. The path ignores windows, so it is timed afterwards."""
    route = state.routes[state.route_of[customer]]
    steps, original = state.steps[route.row], state.steps[len(state.steps) - 1]
    first = end = position(route, steps, stand_in(problem, state, customer))
    for _ in range(1 + below(state.status, _MOST_STOPS_EACH_WAY)):
        first, end = max(1, first - 1), min(route.length - 1, end + 1)
        while first > 1 and end - first < MOST_LAYERS - 2 and steps[first - 1].place == steps[first].place:
            first -= 1
        while end < route.length - 1 and end - first < MOST_LAYERS - 2 and steps[end].place == steps[end - 1].place:
            end += 1
        if end - first >= MOST_LAYERS - 2:
            break
    count = _sample_places(problem, state, route, first, end)
    copy_records(steps, first, original, first, end - first)
    if _follow_shortest_path(problem, state, route, first, end, count):
        before = problem.rules.cost_weight * route.cost + problem.rules.finish_weight * route.end
        refresh(problem, state, route)
        if route.broken or problem.rules.cost_weight * route.cost + problem.rules.finish_weight * route.end > before:
            copy_records(original, first, steps, first, end - first)
            refresh(problem, state, route)


@inlined
def _may_move(problem: Problem, step: Record) -> bool:
    return step.kind == SERVE and problem.customers[step.customer].role == END


@inlined
def _sample_places(problem: Problem, state: State, route: Record, first: int, end: int) -> int:
    """Choose the places in use, then others near the customers, more often near ones. Returns how many."""
    status, steps, count = state.status, state.steps[route.row], 0
    in_use = end - first + 2
    for draw in range(in_use + MOST_CHOICES):
        step = steps[first - 1 + draw] if draw < in_use else steps[first + below(status, end - first)]
        place = step.place
        if draw >= in_use and _may_move(problem, step):
            rank = int(uniform(status) ** 2 * problem.customers[step.customer].spots)
            place = problem.spots[step.customer, rank].place
        is_new = count < MOST_CHOICES
        for choice in range(count):
            is_new &= status.choices[choice] != place
        if is_new:
            status.choices[count] = place
            count += 1
    return count


@inlined
def _leg_score(problem: Problem, vehicle: Record, origin: int, place: int) -> float:
    rules = problem.rules
    score = rules.cost_weight * vehicle.per_km * problem.roads[vehicle.km_table, origin, place]
    per_minute = rules.cost_weight * vehicle.per_minute + rules.finish_weight
    return score + per_minute * drive_minutes(problem.roads, rules, vehicle, origin, place) if per_minute > 0 else score


@inlined
def _follow_shortest_path(problem: Problem, state: State, route: Record, first: int, end: int, count: int) -> bool:
    """Put each step at its place on the path. Returns whether any moved."""
    vehicle, steps, choices = problem.vehicles[route.vehicle], state.steps[route.row], state.status.choices
    legs, scores = state.layers[:MOST_CHOICES], state.layers[MOST_CHOICES:]
    for origin in range(count):
        scores[0, origin] = _leg_score(problem, vehicle, steps[first - 1].place, choices[origin])
        for choice in range(count):
            legs[origin, choice] = _leg_score(problem, vehicle, choices[origin], choices[choice])
    for layer in range(end - first):
        step, here, following = steps[first + layer], scores[layer], scores[layer + 1]
        for choice in range(MOST_CHOICES):
            following[choice] = math.inf
        for origin in range(count):
            if _may_move(problem, step):
                here[origin] += problem.rules.cost_weight * problem.walks[step.customer, choices[origin]]
            elif choices[origin] != step.place:
                here[origin] = math.inf  # launches, recoveries and hand-overs stay
            score = here[origin]
            if score < np.float32(math.inf):
                for choice in range(MOST_CHOICES):
                    reached = score + legs[origin, choice]
                    following[choice] = reached if reached < following[choice] else following[choice]
    moved = False
    for at in range(end - 1, first - 1, -1):
        place, lowest = steps[at].place, math.inf
        for choice in range(count):
            total = scores[at - first, choice] + _leg_score(problem, vehicle, choices[choice], steps[at + 1].place)
            if total < lowest or (total == lowest < math.inf and choices[choice] == steps[at].place):
                place, lowest = choices[choice], total
        moved |= place != steps[at].place
        steps[at].place = place
    return moved
