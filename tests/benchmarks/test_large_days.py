"""The verdicts on large days."""

from benchmarks.cases import Case, Result
from benchmarks.probes.large_days import judge
from tests.coroute.sketches import scenario


def run(customers, way, *, wall_s=12.0, cost=100.0, mib=500.0, fault=""):
    name = f"Zagreb, {customers:,} customers, {way}, 10 s"
    return {name: Result(Case(name, scenario, 10), cost, 1, wall_s, 10, 1000, fault, peak_mib=mib)}


def test_a_day_must_be_served_whole_in_under_two_gib():
    days = [run(5000, "vans only", **fields) for fields in ({"mib": 2047}, {"mib": 2048}, {"fault": "3 unserved"})]
    assert [verdict.met for day in days for verdict in judge(day)] == [True, False, False]


def test_the_ratio_leaves_the_search_time_out():
    # 2 s on top for 500 customers, against 21 s.
    *_, ratio = judge(run(500, "vans only") | run(5000, "vans only", wall_s=31))
    assert (ratio.result, ratio.met) == ("10.5 times", False)


def test_the_saving_is_against_vans_with_the_same_time():
    *_, saving = judge(run(5000, "vans only") | run(5000, "meeting points and drones", cost=80))
    assert (saving.result, saving.met) == ("20.0%", True)
