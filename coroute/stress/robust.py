"""Plans against a set of simulated days, and measures the gain on others."""

import math
import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from coroute.checker import Report, check
from coroute.errors import InputError
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.stress.days import RandomDays
from coroute.stress.links import Floats
from coroute.stress.margins import Margins, Scatter, with_margins
from coroute.stress.outcome import Outcome, stress_test
from coroute.stress.settings import Conditions

PLANNING_DAYS = 200
ROUNDS = 12
_MISS_IN_ORDERS = 2  # by default a miss costs as much as serving this many orders: a wasted visit, and another

_FIRST_TRIES = (
    Margins(overtime=1, overtime_price=0.6, windows=1.5),
    Margins(driving=1),
    Margins(driving=1, windows=1.5),
    Margins(overtime=0.5, overtime_price=0.8, windows=2.5),
    Margins(driving=2, overtime_price=0.6, windows=1),
    Margins(driving=0.5, overtime=0.5, overtime_price=0.7, windows=2),
)


class Trial(NamedTuple):
    """A plan, checked against the real scenario, and what came of it on some days."""

    report: Report
    outcome: Outcome

    def burden(self, miss_cost: float) -> Floats:
        """What the robust option minimises, on each day."""
        return self.outcome.cost + self.report.kpis.lost_prizes + miss_cost * self.outcome.misses


@dataclass(frozen=True)
class RobustPlan:
    """Both outcomes are on the same days, none of which had a part in choosing the plan."""

    ordinary: Trial
    robust: Trial
    days: RandomDays
    planning_days: int
    rounds: int  # that were completed
    miss_cost: float

    @property
    def plan(self) -> Plan:
        return self.robust.report.plan

    @property
    def is_new(self) -> bool:
        return self.robust.report is not self.ordinary.report


def plan_robustly(
    scenario: Scenario,
    ordinary: Plan,
    conditions: Conditions | None = None,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    rounds: int = ROUNDS,
    planning_days: int = PLANNING_DAYS,
    test_days: int = 1000,
    miss_cost: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    on_round: Callable[[int], None] = lambda done: None,
    cancel: threading.Event | None = None,
) -> RobustPlan:
    """Look for a plan that costs less than `ordinary` on average over simulated days, with `miss_cost` for each miss.

    Each round searches a scenario with margins, from the best plan so far, and replays the result. `seconds` or
    `iterations` are shared among the rounds. The plan keeps the scenario's rules, and leaves out no more orders that
    must be served. Setting `cancel` ends the search with the best so far.
    """
    from coroute.solving import DEFAULT_SECONDS, solve  # a stress test alone needs no search

    if rounds < 1 or not 0 <= (miss_cost or 0) < math.inf:
        raise InputError(f"There are {rounds} rounds, and a miss costs {miss_cost}. Give at least 1, and 0 or more.")
    if iterations is None:
        seconds = DEFAULT_SECONDS if seconds is None else seconds
    seconds, iterations = seconds and seconds / rounds, iterations and math.ceil(iterations / rounds)
    search = partial(solve, seconds=seconds, iterations=iterations, threads=threads, baseline=False, cancel=cancel)
    seen = RandomDays(scenario, conditions, planning_days, seed, series=1)
    unseen = RandomDays(scenario, conditions, test_days, seed)
    best = first = _trial(scenario, check(scenario, ordinary), seen)
    price = usual_miss_cost(first.report) if miss_cost is None else miss_cost
    rank, chosen, done = partial(_rank, scenario, price), Margins(), 0
    nearby = _nudges(seed)
    while done < rounds and not (cancel and cancel.is_set()):
        margins = _FIRST_TRIES[done] if done < len(_FIRST_TRIES) else _nudged(chosen, next(nearby))
        if scenario.locks.routes or scenario.so_far:  # slower driving could make a settled route break a rule
            margins = margins._replace(driving=0)
        cautious = with_margins(scenario, margins, _scatter(best), price)
        plan = search(cautious, start=best.report.plan, seed=seed + done)
        if plan.unserved:  # put back what only the margins kept out, and explain the rest by the real rules
            plan = solve(scenario, start=plan, iterations=0, seed=seed, threads=1, baseline=False)
        trial = _trial(scenario, check(scenario, _as_found(plan, ordinary)), seen)
        if rank(trial) < rank(best):
            best, chosen = trial, margins
        on_round(done := done + 1)
    before = _trial(scenario, first.report, unseen)
    after = before if best is first else _trial(scenario, best.report, unseen)
    return RobustPlan(before, after, unseen, planning_days, done, price)


def usual_miss_cost(report: Report) -> float:
    return _MISS_IN_ORDERS * report.kpis.total_cost / max(1, report.kpis.served)


def _trial(scenario: Scenario, report: Report, days: RandomDays) -> Trial:
    return Trial(report, stress_test(scenario, report, days))


def _scatter(trial: Trial) -> Scatter:
    legs = (row for row in trial.report.activities if row.mode == "door" and row.action == "travel")
    return Scatter.of(trial.outcome, sum(row.end - row.start for row in legs))


def _as_found(plan: Plan, ordinary: Plan) -> Plan:
    """No single search repeats the plan, and its baseline is that of the real scenario."""
    baseline = {"baseline": ordinary.baseline, "baseline_routes": ordinary.baseline_routes}
    if ordinary.baseline is not None and ordinary.baseline_routes is None:
        baseline["baseline_routes"] = ordinary.routes
    return plan.model_copy(update=dict.fromkeys(("seed", "iterations", "threads", "without_hand_overs")) | baseline)


def _rank(scenario: Scenario, miss_cost: float, trial: Trial) -> tuple[bool, list[int], float, float]:
    """The scenario's own order of aims, with averages over the days in place of the plan's figures."""
    report, left_out = trial.report, {each.id for each in trial.report.plan.unserved}
    priorities = sorted(each.priority for each in scenario.orders if each.id in left_out and each.must_be_served)
    aims = {"cost": 0, "vehicles": report.kpis.vehicles_used, "finish_time": float(trial.outcome.finish.mean())}
    return not report.ok, priorities[::-1], aims[scenario.objective], round(float(trial.burden(miss_cost).mean()), 6)


def _nudges(seed: int) -> Iterator[Floats]:
    chance = np.random.default_rng(seed)
    while True:
        yield chance.normal(0, (0.4, 0.4, 0.15, 0.5))


def _nudged(margins: Margins, by: Floats) -> Margins:
    return Margins(*np.clip(margins + by, (0, 0, 0.2, 0), (4, 4, 1.5, 4)).tolist())
