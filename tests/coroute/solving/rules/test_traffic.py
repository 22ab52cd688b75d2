"""The checker and the search under a speed profile, on the plane of `days`."""

import pytest

from coroute import check
from coroute.solving.arrays import periods
from tests.coroute.solving.days import customer, day, helper, served, solved, sorties, van


def speeds(*rows):
    """Each row is a start in minutes, and the share of the usual speed from then on."""
    return {"profile": [{"start": start, "main_roads": share} for start, share in rows]}


def timed(scenario):
    plan = solved(scenario, iterations=300)
    report = check(scenario, plan)
    assert report.ok
    assert not plan.unserved
    return report.plan


def arrivals(plan):
    return pytest.approx([stop.arrive for stop in plan.routes[0].stops], abs=1e-4)


def test_a_leg_across_a_change_of_speed_is_driven_at_both_speeds():
    # Out: 5 km in 5 minutes, and 5 km in 10. Back: 10 km in 20.
    plan = timed(day([customer("a", 10)], van(cost_per_hour=60), traffic=speeds((5, 0.5))))
    assert arrivals(plan) == [0, 15, 35]
    assert plan.kpis.total_cost == pytest.approx(20 + 35)


def test_the_search_takes_the_longer_way_round_to_reach_a_window_before_the_rush():
    # As usual, b is reached after 3 + 4 + 4 minutes by way of a, and is in time. In the rush the last 4 km take 8.
    customers = [customer("a", 3, service_min=4, window=[0, 30]), customer("b", 3, 4, window=[0, 12])]
    customers.append(customer("c", 0, 4, window=[12, 99]))
    usual, rush = timed(day(customers)), timed(day(customers, traffic=speeds((7, 0.5))))
    assert (served(usual), usual.kpis.total_cost) == (["abc"], pytest.approx(14))
    assert (served(rush), rush.kpis.total_cost) == (["bca"], pytest.approx(5 + 3 + 5 + 3))


def test_the_start_is_put_off_as_far_as_the_slow_roads_allow():
    # To be there at 60: the last 10 minutes cover 5 km, and the other 5 km take 5.
    plan = timed(day([customer("a", 10, window=[60, 90])], traffic=speeds((50, 0.5))))
    assert arrivals(plan) == [45, 60, 80]


def test_the_start_is_not_put_off_just_to_avoid_the_rush():
    # Leaving at 60 would halve the paid time, but would end the day later.
    plan = timed(day([customer("a", 10)], van(cost_per_hour=60), traffic=speeds((0, 0.5), (60, 1))))
    assert arrivals(plan) == [0, 20, 40]


@pytest.mark.parametrize(("max_wait_min", "recover_stop", "end"), [(3, 1, 12), (2, 0, 8 + 12)])
def test_a_drone_flies_ahead_only_if_it_can_wait_for_the_slow_van(max_wait_min, recover_stop, end):
    # The drone keeps its speed: 4 + 5 minutes to a by way of b, or 4 + 4 back to the yard. The van needs 12 to a.
    customers = [customer("a", 3, served_by=["van"]), customer("b", 0, 4, served_by=["drone"])]
    drone = helper(range_km=9, max_wait_min=max_wait_min)
    plan = timed(day(customers, van(end=None, cost_per_hour=60), helpers=[drone], traffic=speeds((0, 0.25))))
    assert [(each.launch_stop, each.recover_stop) for each in sorties(plan)] == [(0, recover_stop)]
    assert plan.routes[0].stops[-1].depart == pytest.approx(end)


def test_tables_that_are_built_in_strips_give_the_same_plan(monkeypatch):
    customers = [customer(str(x), x, x % 3, window=[0, 40]) for x in range(1, 8)]
    scenario = day(customers, van(cost_per_hour=60), traffic=speeds((7, 0.5)))
    whole = timed(scenario)
    monkeypatch.setattr(periods, "_ROWS_AT_ONCE", 2)
    assert timed(scenario) == whole
