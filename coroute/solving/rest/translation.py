"""The rest of a day as the engine's arrays."""

import math
from dataclasses import replace

import numpy as np

from coroute.model.plan import Plan
from coroute.model.replanning.so_far import SoFar
from coroute.model.scenario import Scenario
from coroute.solving.arrays.fleet import Squad, squads_of
from coroute.solving.arrays.limits import limit
from coroute.solving.arrays.translation import Translation, translate
from coroute.solving.rest.calls import Remainder
from coroute.solving.rest.standings import Standing
from coroute.travel.ground import Ground
from engine.problem import Problem

_INSTANT_MIN = 1e-6
_MOST_RANK = 2**61


def waiting_squads(scenario: Scenario, so_far: SoFar, standings: list[Standing], calls: int) -> list[Squad]:
    """The vehicles that have not left, each from the time at which it can."""
    gone = [each.homeward for each in standings if each.is_closed or each.state.has_left]
    gone += [state.route for state in so_far.vehicles if state.taken_out]
    locks, states, squads = scenario.locks.model_copy(update={"routes": gone}), so_far.states, []
    for squad in squads_of(scenario.model_copy(update={"locks": locks}), calls + len(states)):
        opens, closes = squad.vehicle.shift or (0.0, math.inf)
        by_time: dict[float, list[int]] = {}
        for unit in squad.units:
            by_time.setdefault(max(opens, so_far.resumes(states.get((squad.vehicle.id, unit)))), []).append(unit)
        squads += [
            replace(squad, vehicle=squad.vehicle.model_copy(update={"shift": (leaves, closes)}), units=units)
            for leaves, units in by_time.items()
            if leaves <= closes
        ]
    return squads


def translate_rest(
    scenario: Scenario, remainder: Remainder, squads: list[Squad], ground: Ground, start: Plan | None, now: float
) -> Translation:
    translation = translate(scenario, remainder.calls, squads, ground, start)
    problem, kinds = translation.problem, {id(squad): kind for kind, squad in enumerate(squads)}
    for index, runner in remainder.holders.items():
        _bind(problem, index, kinds[id(runner.squad)], is_anchor=remainder.calls[index].order.id == runner.anchor)
    problem.errands["allowed"][:, [*remainder.pinned, *remainder.told]] = False
    _narrow_windows(problem, remainder, now)
    _rank(problem, remainder, {name for route in (start.routes if start else []) for name in route.customer_ids})
    return translation


def _bind(problem: Problem, call: int, kind: int, *, is_anchor: bool) -> None:
    """Leave the call to one vehicle and its helpers."""
    vehicle = problem.vehicles[kind]
    crew = np.zeros(len(problem.helpers), np.bool_)
    crew[vehicle["first_helper"] : vehicle["first_helper"] + vehicle["helpers"]] = True
    problem.allowed[np.arange(len(problem.vehicles)) != kind, call] = False
    problem.errands["allowed"][~crew, call] = False
    if is_anchor:
        vehicle["start"] = problem.customers["door"][call]
        # A launch that took no time could come before the anchor, in the past.
        problem.helpers["launch"][crew] = np.maximum(problem.helpers["launch"][crew], _INSTANT_MIN)


def _narrow_windows(problem: Problem, remainder: Remainder, now: float) -> None:
    windows, pinned = problem.windows, list(remainder.pinned)
    floors = np.full(len(windows), now)
    floors[list(remainder.told)] = np.maximum(now, list(remainder.told.values()))
    floors[pinned] = -np.inf
    windows["opens"] = np.maximum(windows["opens"], floors[:, None])
    windows["closes"][pinned] = windows["due"][pinned] = windows["opens"][pinned]
    for index, deadline in remainder.riding.items():
        for name in ("due", "closes"):
            windows[name][index] = np.minimum(windows[name][index], limit(deadline))
    is_over = windows["opens"] > windows["closes"]
    windows["closes"][is_over] = np.minimum(windows["closes"][is_over], now - _INSTANT_MIN)
    for name in ("opens", "due", "closes"):
        problem.customers[name] = windows[name][:, 0]


def _rank(problem: Problem, remainder: Remainder, planned: set[str]) -> None:
    """What is pinned comes before all else. Among equals, an order that was planned already wins a tie."""
    customers, pinned = problem.customers, list(remainder.pinned)
    ranks, scale = customers["rank"], len(customers) + 1
    if int(ranks.sum()) * scale**2 < _MOST_RANK // 2:
        kept = (index for index, call in enumerate(remainder.calls) if call.order.id in planned)
        bound = list({*remainder.holders, *remainder.told, *kept})
        ranks *= scale
        ranks[bound] += ranks[bound] > 0
    ranks[pinned] = 0
    ranks[pinned] = min(int(ranks.sum()) + 1, _MOST_RANK // scale)
    customers["tier"] += 1
    customers["tier"][pinned] = 0
