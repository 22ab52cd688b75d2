"""Budgets, progress, cancelling and repeating."""

import random
import threading

import pytest

from coroute import InputError, check, solve
from tests.coroute.solving.days import customer, day, helper, solved, van

ENDLESS = 10**12


def scattered(count, **fields):
    dice = random.Random(count)
    return [customer(f"c{index}", dice.uniform(-5, 5), dice.uniform(-5, 5), **fields) for index in range(count)]


PLAIN = day(scattered(80), van(count=12, capacity=8))
MIXED = day(
    scattered(60, max_walk_m=600, walk_cost_per_km=0.5),
    van(count=6, capacity=15, cost_per_hour=20),
    helpers=[helper(range_km=4, max_stops=2, cost_per_km=0.2)],
)
BOTH = pytest.mark.parametrize("scenario", [PLAIN, MIXED], ids=["plain", "mixed"])


@BOTH
@pytest.mark.parametrize("threads", [1, 3])
def test_the_same_seed_iterations_and_threads_give_the_same_plan(scenario, threads):
    first = solved(scenario, seed=7, iterations=500, threads=threads)
    assert (first.seed, first.iterations, first.threads) == (7, 500, threads)
    assert solved(scenario, seed=7, iterations=500, threads=threads, on_progress=lambda progress: None) == first


def test_another_seed_gives_another_plan():
    assert solved(PLAIN, seed=1, iterations=50).routes != solved(PLAIN, seed=2, iterations=50).routes


@BOTH
@pytest.mark.parametrize(("seconds", "threads"), [(0.001, 1), (0.3, 1), (0.3, 2)])
def test_a_run_against_the_clock_is_repeated_from_what_its_plan_stores(scenario, seconds, threads):
    timed = solve(scenario, seconds=seconds, seed=3, threads=threads)
    assert solve(scenario, iterations=timed.iterations, seed=timed.seed, threads=timed.threads) == timed


def test_five_thousand_customers_are_all_planned_in_a_short_run():
    assert solve(day(scattered(5000), van(count=60, capacity=100)), seconds=0.2, threads=1).kpis.served == 5000


def test_progress_runs_through_the_phases_and_ends_on_the_plan():
    reports = []
    plan = solved(MIXED, on_progress=reports.append)
    phases = list(dict.fromkeys(report.phase for report in reports))
    assert phases in (["preparing", "baseline", "search"], ["compiling", "baseline", "search"])
    fractions = [report.fraction for report in reports]
    assert (fractions, fractions[0], fractions[-1]) == (sorted(fractions), 0, 1)
    costs = [report.cost for report in reports if report.cost is not None and not report.unserved]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(plan.kpis.total_cost, rel=1e-5)


def test_each_best_plan_so_far_can_be_fetched_later_and_keeps_every_rule():
    reports = []
    solved(MIXED, on_progress=reports.append)
    with_plans = [report for report in reports if report.best]
    assert len(with_plans) >= 2
    for report in with_plans:
        verdict = check(MIXED, report.best())
        assert (verdict.violations, verdict.kpis.total_cost) == ([], pytest.approx(report.cost, rel=1e-5))


@BOTH
@pytest.mark.parametrize("budget", [{"iterations": ENDLESS}, {"seconds": 1e6}])
def test_cancelling_returns_the_best_plan_so_far(scenario, budget):
    cancel, costs = threading.Event(), []

    def cancel_at_the_second_plan(progress):
        costs.extend([progress.cost] if progress.best else [])
        if len(costs) == 2:
            cancel.set()

    plan = solve(scenario, **budget, threads=2, on_progress=cancel_at_the_second_plan, cancel=cancel)
    assert (check(scenario, plan).violations, plan.unserved) == ([], [])
    assert plan.kpis.total_cost <= costs[1] * 1.00001
    assert plan.iterations < ENDLESS


def test_a_solve_that_is_cancelled_beforehand_still_serves_everyone():
    cancel = threading.Event()
    cancel.set()
    assert solved(MIXED, iterations=ENDLESS, cancel=cancel).kpis.served == 60


def test_an_error_in_the_callback_ends_the_solve():
    def fail(progress):
        if progress.best:
            raise KeyError("mine")

    with pytest.raises(KeyError, match="mine"):
        solved(PLAIN, iterations=ENDLESS, threads=2, on_progress=fail)


def test_the_unit_of_cost_does_not_change_the_plan():
    dear = day(scattered(80), van(count=12, capacity=8, cost_per_km=1024))
    assert solved(dear).kpis.vehicle_km == pytest.approx(solved(PLAIN).kpis.vehicle_km, rel=0.02)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"seconds": 1, "iterations": 1}, "not both"),
        ({"seconds": 0}, "above 0"),
        ({"seconds": float("nan")}, "above 0"),
        ({"iterations": -1}, "iterations is -1"),
        ({"iterations": 1.5}, "whole number"),
        ({"seed": -1}, "seed is -1"),
        ({"threads": 0}, "threads is 0"),
        ({"threads": 1000}, "at most 256"),
    ],
)
def test_a_bad_budget_is_named(options, words):
    with pytest.raises(InputError, match=words):
        solve(PLAIN, **options)
