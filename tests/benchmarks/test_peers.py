"""A peer gets the problem that we get."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.cases import objective_value
from benchmarks.peers import PEERS
from benchmarks.peers.problem import Tour
from benchmarks.peers.trace import Trace
from benchmarks.peers.translation import plan_of, problem_of
from benchmarks.running import checked
from coroute import load


def test_a_peers_tours_are_priced_and_judged_by_our_checker(data):
    scenario = load(data / "hfvrp/tiny.vrp")
    plan, fault = checked(scenario, plan_of(scenario, [Tour(0, [3]), Tour(1, [1, 2])]))
    assert (objective_value(plan), fault) == (380, "")
    assert "capacity" in checked(scenario, plan_of(scenario, [Tour(1, [3]), Tour(0, [1, 2])]))[1]


def test_costs_and_loads_are_scaled_with_the_distances(data):
    problem = problem_of(load(data / "hfvrp/tiny.vrp"))
    assert problem.distances[0].tolist() == [0, 3000, 5000, 100_000]
    assert [(fleet.capacity, fleet.fixed_cost, fleet.distance_cost) for fleet in problem.fleets] == [
        (1000, 10_000_000, 100),
        (2000, 5_000_000, 250),
    ]


def test_a_free_fleet_is_cut_only_where_load_alone_needs_vehicles(data):
    def sizes(family):
        problem = problem_of(load(data / family / "tiny.vrp"))
        vehicles = replace(problem, fleets=[fleet._replace(size=50) for fleet in problem.fleets]).vehicles()
        return [vehicles.count(0), vehicles.count(1)]

    assert sizes("hfvrp") == [4 + 3, 2 + 3]
    assert sizes("mdvrptw") == [50, 50]


def test_vroom_is_not_asked_to_limit_a_routes_duration(data):
    problem = problem_of(load(data / "mdvrptw/tiny.vrp"))
    assert [name for name, peer in PEERS.items() if peer.expresses(problem)] == ["pyvrp", "ortools"]


def test_a_plan_counts_only_for_the_limits_that_had_not_passed():
    trace = Trace([1, 3, 10], clock=iter([100, 102, 102.5, 104, 110.1]).__next__)
    for plan in ("first", "second", "third", "too late"):
        trace.improve(plan)
    assert [answer.tours for answer in trace.answers(str)] == [None, "second", "third"]


def test_a_peer_that_fails_is_reported_with_the_cause(data):
    (answer,) = replace(PEERS["pyvrp"], module="absent").solve(problem_of(load(data / "hfvrp/tiny.vrp")), [1], 1)
    assert answer.tours is None
    assert "No module named" in answer.crash


@pytest.mark.parametrize("family", ["hfvrp", "mdvrptw"])
def test_pyvrp_gets_what_its_own_reader_makes_of_the_file(data, family):
    pyvrp = pytest.importorskip("pyvrp")
    from benchmarks.peers.pyvrp import data_of

    path = data / family / "tiny.vrp"
    ours, theirs = data_of(problem_of(load(path))), pyvrp.read(path, "exact")
    assert np.array_equal(ours.distance_matrix(0), theirs.distance_matrix(0))
    assert ours.clients() == theirs.clients()
    assert ours.vehicle_types() == [each.replace(name="") for each in theirs.vehicle_types()]


@pytest.mark.parametrize(
    ("name", "family", "best"),
    [*((name, "hfvrp", 380) for name in PEERS), ("pyvrp", "mdvrptw", 26), ("ortools", "mdvrptw", 26)],
)
def test_each_peer_finds_the_plan_worked_by_hand(data, name, family, best):
    if not PEERS[name].version:
        pytest.skip(f"{name} is not installed")
    scenario = load(data / family / "tiny.vrp")
    (answer,) = PEERS[name].solve(problem_of(scenario), [0.5], seed=1)  # a hundred times what it needs
    plan, fault = checked(scenario, plan_of(scenario, answer.tours))
    assert (objective_value(plan), fault) == (best, "")
