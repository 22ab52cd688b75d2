"""The stress test's speed and correlations, and what planning for traffic saves, on the streets of Beijing."""

import math
import multiprocessing
import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from statistics import fmean
from typing import Any, NamedTuple

import numpy as np

from benchmarks.cases import Settings, Verdict
from coroute import check, samples, solve
from coroute.cities.scatter import random_spots
from coroute.model.places import Map
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.model.traffic import RUSH_HOUR
from coroute.stress import Conditions, RandomDays, plan_robustly, stress_test
from coroute.stress.robust import ROUNDS

BEIJING = Map(city="beijing")
DAYS = 1000
TARGET_S, TARGET_MIB, CORRELATION_TOLERANCE, TARGET_SAVING = 10, 2048, 0.02, 0.1
DRAWS = 5
ITERATIONS = 120_000  # for the ordinary plan, and again for all the robust rounds together
NORMAL_DAYS = (1.0, 1.1, 1.2)
"""Overtime begins at these multiples of the mean route of the cheapest plan without overtime pay."""

_VAN = {"id": "van", "start": "depot", "capacity": 100, "parking_min": 2, "cost_per_km": 1.5, "cost_per_hour": 60}
_OVERTIME_ONLY = {"cost_per_km": 0.01, "cost_per_hour": 0.0}
"""The paper minimises overtime pay alone. The small cost of distance only breaks ties."""


def _day(customers: int, van: dict[str, Any], seed: int, *, load: float, windows: bool, **more: Any) -> Scenario:
    """Customers all over the map, whose loads add up to `load`."""
    chance = np.random.default_rng(seed)
    depot, *spots = random_spots(BEIJING, customers + 1, seed=seed)
    sizes = chance.uniform(1, 26, customers)
    orders = [
        {"id": f"c{number}", **BEIJING.position(spot), "demand": size, "service_min": 5}
        | ({"window": [opens, opens + 180]} if windows else {})
        for number, (spot, size, opens) in enumerate(
            zip(
                spots,
                (sizes * load / sizes.sum()).tolist(),
                chance.choice([480, 600, 720], customers).tolist(),
                strict=True,
            )
        )
    ]
    fields = {"depots": [{"id": "depot", **BEIJING.position(depot)}], "vehicles": [_VAN | van], "customers": orders}
    return Scenario.model_validate({"map": BEIJING, **fields, **more})


class Timing(NamedTuple):
    wall_s: float
    cpu_s: float
    peak_mib: float
    neighbours: float
    periods: float


def _time_stress_test(scenario: Scenario, plan: Plan, seed: int) -> Timing:
    """In a new process: loads the city, checks the plan, replays it, and measures the correlations."""
    wall, cpu = time.perf_counter(), time.process_time()
    days = RandomDays(scenario, count=DAYS, seed=seed)
    stress_test(scenario, check(scenario, plan), days)
    sampled = days.sampled_correlations() or (math.nan, math.nan)
    peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)  # type: ignore[attr-defined]
    return Timing(time.perf_counter() - wall, time.process_time() - cpu, peak_mib, *sampled)


def speed_verdicts(settings: Settings) -> list[Verdict]:
    van = {"count": 12, "shift": ["07:30", "17:00"]}
    scenario = _day(200, van, settings.seed, load=800, windows=True, traffic={"profile": RUSH_HOUR})
    plan = solve(scenario, iterations=20_000, seed=settings.seed, threads=1, baseline=False)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        timing = fresh.submit(_time_stress_test, scenario, plan, settings.seed).result()
    asked = Conditions()
    errors = abs(timing.neighbours - asked.neighbour_correlation), abs(timing.periods - asked.period_correlation)
    return [
        Verdict(
            f"Stress test, 200 customers in Beijing, {DAYS:,} days",
            f"{timing.wall_s:.1f} s ({timing.cpu_s:.1f} s of CPU), {timing.peak_mib:,.0f} MiB",
            f"at most {TARGET_S} s, under 2 GiB",
            timing.wall_s <= TARGET_S and timing.peak_mib < TARGET_MIB and not plan.unserved,
        ),
        Verdict(
            "Sampled correlations of neighbouring streets, and of following periods",
            f"{timing.neighbours:.3f} and {timing.periods:.3f}",
            f"{asked.neighbour_correlation:g} and {asked.period_correlation:g}, within {CORRELATION_TOLERANCE:g}",
            max(errors) <= CORRELATION_TOLERANCE,
        ),
    ]


class Duel(NamedTuple):
    """Means over the unseen days."""

    ordinary_overtime_min: float
    robust_overtime_min: float
    ordinary_cost: float
    robust_cost: float


def _ordinary(scenario: Scenario, iterations: int, seed: int) -> Plan:
    """With the same further rounds as the robust option has, so that its gain is not that of a longer search."""
    plan = solve(scenario, iterations=iterations, seed=seed, threads=1, baseline=False)
    for turn in range(ROUNDS):
        plan = solve(scenario, start=plan, iterations=iterations // ROUNDS, seed=seed + turn, threads=1, baseline=False)
    return plan


def duels(seed: int, iterations: int, costs: dict[str, float]) -> list[Duel]:
    """One draw of the paper's size, for each of `NORMAL_DAYS`: 48 customers who fill 7 vehicles to 90%."""
    van: dict[str, Any] = {"count": 7, "shift": ["08:00", "20:00"]}
    day = partial(_day, 48, seed=seed, load=630, windows=False)
    free = solve(day(van), iterations=iterations, seed=seed, threads=1, baseline=False)
    mean_min = fmean((route.stops[-1].depart or 0) - (route.stops[0].arrive or 0) for route in free.routes)
    found = []
    for multiple in NORMAL_DAYS:
        scenario = day(van | costs | {"overtime_after_min": multiple * mean_min, "overtime_cost_per_hour": 60})
        ordinary = _ordinary(scenario, iterations, seed)
        result = plan_robustly(scenario, ordinary, iterations=iterations, test_days=DAYS, seed=seed, threads=1)
        outcomes = result.ordinary.outcome, result.robust.outcome
        found.append(Duel(*(each.overtime_min.mean() for each in outcomes), *(each.cost.mean() for each in outcomes)))
    return found


def _summed(measure: str, rows: Any, *, judged: bool = False) -> Verdict:
    mean = Duel(*rows.reshape(-1, len(Duel._fields)).mean(axis=0))
    saving = 1 - mean.robust_overtime_min / mean.ordinary_overtime_min
    result = (
        f"expected overtime {mean.ordinary_overtime_min:.1f} to {mean.robust_overtime_min:.1f} min "
        f"({-saving:+.1%}), expected cost {mean.robust_cost / mean.ordinary_cost - 1:+.2%}"
    )
    target = f"{TARGET_SAVING:.0%} less overtime on unseen days"
    return Verdict(measure, result, target, bool(saving >= TARGET_SAVING)) if judged else Verdict(measure, result)


def robust_verdicts(settings: Settings) -> list[Verdict]:
    seeds, iterations = range(settings.seed, settings.seed + DRAWS), round(ITERATIONS * settings.scale)
    paper, running = (np.array([duels(seed, iterations, costs) for seed in seeds]) for costs in (_OVERTIME_ONLY, {}))
    cases = DRAWS * len(NORMAL_DAYS)
    return [
        _summed(f"Robust against ordinary, 48 customers, overtime pay alone, {cases} cases", paper, judged=True),
        *(
            _summed(f"Of those, with overtime after {multiple:g} times the mean route", paper[:, index])
            for index, multiple in enumerate(NORMAL_DAYS)
        ),
        _summed("The same cases with distance and hours paid for too", running),
    ]


def late_arrivals(scenario: Scenario, iterations: int, seed: int) -> tuple[int, int]:
    """Of a plan made with the scenario's speed profile and of one made without it, both timed under the profile."""
    blind = scenario.model_copy(update={"traffic": scenario.traffic.model_copy(update={"profile": []})})

    def count(planned_for: Scenario) -> int:
        plan = solve(planned_for, iterations=iterations, seed=seed, threads=1, baseline=False)
        # Leaving a customer out is no way to be on time.
        return len(plan.unserved) + sum(each.rule == "window" for each in check(scenario, plan).violations)

    return count(scenario), count(blind)


def rush_hour_verdict(settings: Settings) -> Verdict:
    scenario = samples.load_sample("beijing-rush-hour")
    aware, blind = late_arrivals(scenario, round(20_000 * settings.scale), settings.seed)
    return Verdict(
        f"Late arrivals in the rush-hour sample, {len(scenario.customers)} customers, timed under its profile",
        f"{aware} when planned with the profile, {blind} without",
        "fewer with the profile",
        aware < blind,
    )


def verdicts(settings: Settings) -> list[Verdict]:
    return [rush_hour_verdict(settings), *speed_verdicts(settings), *robust_verdicts(settings)]
