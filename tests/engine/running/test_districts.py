"""Large plans are searched in districts."""

import random

import numpy as np
import pytest

from coroute import solve
from coroute.solving.day import Day
from engine.running import turns
from engine.running.districts import cut, joined
from engine.running.search import Job, search
from engine.running.turns import division
from tests.coroute.solving.days import customer, day, shipment, van
from tests.coroute.solving.random_days import TRAFFIC, random_day, solve_soundly


def problem_of(scenario):
    return Day(scenario, None).translation.problem


def town(count, *vehicles, **fields):
    dice = random.Random(count)
    customers = [customer(f"c{index}", dice.uniform(-9, 9), dice.uniform(-9, 9), **fields) for index in range(count)]
    return day(customers, *vehicles)


@pytest.fixture
def tiny_districts(monkeypatch):
    for name, value in (("USUAL_CALLS", 3), ("FEWEST_CALLS", 1), ("FEWEST_ROUTES", 1), ("SHORTEST_TURN", 5)):
        monkeypatch.setattr(turns, f"_{name}", value)


@pytest.mark.parametrize(
    ("threads", "routes", "iterations", "expected"),
    [
        (1, 100, 10**6, (4, 4000)),  # 600 customers each
        (2, 100, 10**6, (4, 4000)),
        (8, 100, 10**6, (8, 4000)),  # one for each thread
        (64, 100, 10**6, (16, 4000)),  # but none under 150 customers
        (2, 12, 10**6, (2, 4000)),  # or under four routes
        (2, 100, 8000, (2, 500)),  # a short run has no time for two turns in each pass
        (1, 100, 8000, None),
        (2, 7, 10**6, None),
    ],
)
def test_districts_follow_the_threads_the_routes_and_the_length_of_the_run(threads, routes, iterations, expected):
    assert division(problem_of(town(2400)), routes, threads, iterations) == expected


def test_a_cut_keeps_routes_and_shipments_whole_and_gives_each_call_to_one_district():
    rides = [shipment(f"s{index}", index, {"x": index, "y": 9}, prize=0.01) for index in range(5)]
    customers = [customer(f"c{index}", index % 8, index // 8) for index in range(1, 41)]
    problem = problem_of(day(customers, van(count=10, capacity=5), shipments=rides))
    routes = search(Job(problem, iterations=200)).best.routes
    districts = cut(problem, routes, 3, np.random.default_rng(1))
    assert len(districts) == 3
    assert sum(district.calls.astype(int) for district in districts).tolist() == [1] * 50
    assert sorted(index for district in districts for index in district.routes) == sorted(routes)
    for district in districts:
        assert all(district.calls[steps["customer"][1:-1]].all() for steps in district.routes.values())
        partners = problem.calls["partner"][district.calls]
        assert district.calls[partners[partners >= 0]].all()


def test_joined_routes_keep_their_type_of_vehicle():
    problem = problem_of(town(9, van("small", count=3, capacity=2), van("large", count=2, capacity=9)))
    routes, used = joined(problem, {0: "a", 4: "b"}, {0: "c", 3: "d"})
    assert (routes, used.tolist()) == ({0: "a", 1: "c", 3: "b", 4: "d"}, [2, 2])


@pytest.mark.parametrize("threads", [1, 2, 5])
def test_districts_share_the_spare_vehicles_and_repeat_their_plan(threads):
    # Every van more would save waiting for the windows, and there are only 44.
    dice = random.Random(1)
    customers = [
        customer(
            f"c{index}", dice.uniform(-9, 9), dice.uniform(-9, 9), window=[opens := dice.randrange(600), opens + 90]
        )
        for index in range(1000)
    ]
    scenario = day(customers, van(count=44, capacity=25, cost_per_hour=600))
    plan = solve(scenario, iterations=16_000, threads=threads)
    assert plan.kpis.served == 1000
    assert plan.kpis.total_cost < 0.8 * solve(scenario, iterations=0, threads=1).kpis.total_cost
    assert solve(scenario, iterations=16_000, threads=threads, on_progress=lambda progress: None) == plan


@pytest.mark.parametrize("seed", [*range(60), *range(TRAFFIC, TRAFFIC + 12)])
@pytest.mark.usefixtures("tiny_districts")
def test_every_rule_holds_in_districts(seed, tmp_path):
    solve_soundly(random_day(seed, tmp_path), seed, threads=1 + seed % 3)
