"""The benchmark runner must not flatter."""

from dataclasses import replace

import pytest

from benchmarks.cases import Case, Result
from benchmarks.families import FAMILIES, deng
from benchmarks.reporting import judge, markdown, speed_verdicts
from benchmarks.running import checked, revisits
from coroute import check
from coroute.formats import parse_plan
from tests.coroute.sketches import at, plan, route, scenario


def result(value, group="", proved=False, **fields):
    return Result(Case("case", scenario, 1, 100, proved, group), value, 1, 1.0, 1.0, 1000, **fields)


def outcomes(family, *results):
    return [verdict.met for verdict in judge(FAMILIES[family], list(results))]


def test_a_target_is_met_by_the_mean_gap():
    assert outcomes("ring_star", result(100), result(100.6)) == [True]
    assert outcomes("ring_star", result(100), result(100.7)) == [False]


def test_a_plan_that_leaves_the_published_model_gets_no_credit():
    assert [result(value, revisits=True).gap_percent for value in (90, 125)] == [0, 25]
    stops = [[{"x": x, "y": 0} for x in xs] for xs in ((0, 1, 2, 0), (0, 1, 0, 2, 0))]
    plans = [parse_plan({"routes": [{"vehicle": "van", "stops": each}]}) for each in stops]
    assert [revisits(each) for each in plans] == [False, True]


def test_a_group_mean_is_judged_only_when_the_group_is_complete():
    assert outcomes("tspd_large", result(97, "uniform/2")) == [None]
    assert outcomes("tspd_large", result(97, "uniform/2"), result(98.9, "uniform/2")) == [True]


def test_distance_counts_only_with_the_best_known_fleet_which_one_case_may_miss():
    def run(value, vehicles):
        return Result(Case("case", scenario, 1, 100, fleet=3), value, vehicles, 1.0, 1.0, 1000)

    assert outcomes("pdptw_sartori", *[run(101, 3)] * 9, run(150, 4)) == [True]
    assert outcomes("pdptw_sartori", *[run(101.1, 3)] * 9, run(50, 4)) == [False]
    assert outcomes("pdptw_sartori", run(100, 4), run(100, 4)) == [False]
    assert outcomes("pdptw_sartori", run(100, 4)) == [None]


@pytest.mark.parametrize(
    ("doubtful", "words"),
    [(result(90, fault="1 unserved"), "1 invalid"), (result(99, proved=True), "1 below a proved optimum")],
)
def test_a_doubtful_result_misses_the_target(doubtful, words):
    table = markdown(judge(FAMILIES["ring_star"], [result(100), doubtful]))
    assert words in table
    assert "**missed**" in table
    assert outcomes("ring_star", replace(doubtful, value=100, fault="")) == [True]


def test_a_plan_counts_only_if_it_is_valid_and_serves_everyone():
    assert checked(scenario(), plan(route("depot a b c depot")))[1] == ""
    assert checked(scenario(), plan(route("depot a b depot"), unserved="c"))[1] == "1 unserved"
    shipments = [{"id": "s", "pickup": at("a"), "delivery": at("b")}]
    assert checked(scenario(shipments=shipments), plan(route("depot a b c depot"), unserved="s"))[1] == "1 unserved"
    assert "capacity" in checked(scenario(van={"capacity": 2}), plan(route("depot a b c depot")))[1]


def test_speeds_are_compared_on_the_cases_that_both_runs_have():
    now = {"cvrp": {"old": 85.0, "new": 1e6}}
    assert [verdict.met for verdict in speed_verdicts(now, {"cvrp": {"old": 100.0}})] == [False]
    assert [verdict.met for verdict in speed_verdicts(now, {"cvrp": {"old": 90.0}})] == [True]


def test_dengs_route_cost_is_a_tenth_of_the_distance_when_nobody_waits():
    day = deng.generate(5, 0, "van")
    doors = [{"x": each.x, "y": each.y, "visits": [{"id": each.id}]} for each in day.customers]
    stops = [{"x": 0, "y": 0}, *doors, {"x": 0, "y": 0}]
    timed = check(day, parse_plan({"routes": [{"vehicle": "van", "stops": stops}]})).plan
    assert deng.route_cost(timed) == pytest.approx(timed.kpis.vehicle_km / 10)
