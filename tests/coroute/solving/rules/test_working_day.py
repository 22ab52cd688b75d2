"""Skills, breaks, limits on stops, kinds of window, overtime and even work."""

import pytest

from tests.coroute.solving.days import customer, day, helper, reasons, served, solved, sorties, van


def breaks(plan):
    return [(stop.x, pause.start) for route in plan.routes for stop in route.stops for pause in stop.pauses]


def lunch(opens, closes, minutes=30):
    return [{"window": [opens, closes], "minutes": minutes}]


def test_a_skill_sends_the_dearer_van():
    plan = solved(
        day([customer("a", 1, skills=["cold"])], van(), van("fridge", cost_per_km=3, skills=["cold", "lift"]))
    )
    assert [route.vehicle for route in plan.routes] == ["fridge"]


def test_a_helper_needs_the_skill_itself():
    orders = [customer("a", 3, skills=["cold"])]
    assert sorties(solved(day(orders, van(skills=["cold"]), helpers=[helper()]))) == []
    assert len(sorties(solved(day(orders, helpers=[helper(skills=["cold"])])))) == 1


def test_a_break_lengthens_the_day():
    plan = solved(day([customer("a", 20, window=[20, 20])], van(breaks=lunch(15, 25))))
    assert (breaks(plan), plan.kpis.finish) == ([(20, 20)], 70)


def test_a_break_fills_a_wait():
    orders = [
        customer("a", 10, window=[10, 10]),
        customer("b", 20, window=[60, 60]),
        customer("c", 10, window=[70, 70]),
    ]
    plan = solved(day(orders, van(breaks=lunch(0, 75))))
    assert (breaks(plan), plan.kpis.finish) == ([(10, 10)], 80)


@pytest.mark.parametrize("window", [[0, 10], [200, 210]])
def test_a_route_that_is_over_before_the_break_or_starts_after_it_has_none(window):
    plan = solved(day([customer("a", 5, window=window)], van(breaks=lunch(60, 90), cost_per_hour=60)))
    assert (breaks(plan), plan.kpis.total_cost) == ([], 20)


def test_a_break_that_cannot_be_kept_takes_a_second_van():
    orders = [customer(name, 10, window=[minute, minute]) for name, minute in (("a", 10), ("b", 35))]
    assert solved(day(orders, van(count=2))).kpis.vehicles_used == 1
    assert solved(day(orders, van(count=2, breaks=lunch(20, 22)))).kpis.vehicles_used == 2


def test_a_drone_flies_during_the_break():
    orders = [customer("a", 10, window=[10, 10]), customer("b", 10, 15, served_by=["drone"])]
    fleet, drone = van(breaks=lunch(10, 12), cost_per_hour=60), helper(from_depot=False)
    assert solved(day(orders, fleet, helpers=[drone])).kpis.finish == 10 + 30 + 10


def test_a_vehicle_that_must_run_takes_its_break_even_when_empty():
    depots = [{"id": "yard", "x": 0, "y": 0}, {"id": "far", "x": 50, "y": 0}]
    plan = solved(day([], van(end="far", must_run=True, breaks=lunch(10, 20)), depots=depots))
    assert (breaks(plan), plan.kpis.finish) == ([(0, 10)], 90)


def test_a_limit_on_stops_splits_the_route():
    orders = [customer(name, x) for x, name in enumerate("abc", start=1)]
    assert served(solved(day(orders, van(count=2, max_stops=2, end=None)))) == ["a", "bc"]


def test_customers_who_meet_the_van_share_one_of_its_stops():
    orders = [customer("a", 3), customer("b", 3.2, max_walk_m=300, walk_cost_per_km=50)]
    plan = solved(day(orders, van(max_stops=1)))
    assert (plan.unserved, plan.kpis.customer_walk_km) == ([], pytest.approx(0.2))


def test_a_later_window_lets_one_van_do_both():
    first = customer("a", 10, window=[10, 10])
    plan = solved(
        day([first, customer("b", -10, window=[10, 10], more_windows=[[20, 25], [40, 50]])], van(count=2, fixed_cost=1))
    )
    assert [(visit.id, visit.window, visit.start) for visit in plan.routes[0].visits] == [("a", None, 10), ("b", 2, 40)]


def test_the_window_is_chosen_that_spares_a_paid_wait():
    orders = [customer("a", 1, window=[0, 5], more_windows=[[100, 105]]), customer("b", 2, window=[101, 110])]
    assert solved(day(orders, van(cost_per_hour=60))).kpis.total_cost == 4 + 4


@pytest.mark.parametrize(("rate", "vehicles", "cost"), [(30, 1, 15 + 40 + 10), (60, 2, 30 + 40)])
def test_being_late_is_weighed_against_a_second_van(rate, vehicles, cost):
    # One van is 20 minutes late for the second customer.
    orders = [customer("a", 10, window=[0, 10]), customer("b", -10, window=[0, 10], late_cost_per_hour=rate)]
    plan = solved(day(orders, van(count=2, fixed_cost=15)))
    assert (plan.kpis.vehicles_used, plan.kpis.total_cost) == (vehicles, cost)


@pytest.mark.parametrize(("rate", "vehicles", "cost"), [(30, 1, 15 + 40 + 10), (60, 2, 30 + 40)])
def test_overtime_is_weighed_against_a_second_van(rate, vehicles, cost):
    fleet = van(count=2, fixed_cost=15, overtime_after_min=20, overtime_cost_per_hour=rate)
    plan = solved(day([customer("a", 10), customer("b", -10)], fleet))
    assert (plan.kpis.vehicles_used, plan.kpis.total_cost) == (vehicles, cost)


@pytest.mark.parametrize(("weight", "sizes"), [(0, [10]), (1, [5, 5]), (10, [5, 5])])
def test_even_work_shares_ten_stops_between_two_vans(weight, sizes):
    orders = [customer(f"c{index}", index - 4.5, 1, service_min=10) for index in range(10)]
    plan = solved(day(orders, van(count=2), even_work=weight))
    assert [len(route.visits) for route in plan.routes] == sizes


@pytest.mark.parametrize(
    ("order", "fleet", "reason", "words"),
    [
        ({"skills": ["cold"]}, {}, "missing_skill", '"cold"'),
        ({}, {"max_stops": 1}, "stop_limit", "limit on stops"),
        ({"y": 1}, {"max_route_km": 21}, "distance_limit", "longest distance"),
        ({"window": [20, 20]}, {"breaks": lunch(5, 15)}, "break_conflict", "break"),
        ({"window": [0, 2], "late_cost_per_hour": 1, "max_late_min": 3}, {}, "too_late", "only until 00:05"),
        ({"window": [0, 2], "more_windows": [[4, 6]]}, {}, "window_missed", "last window closes at 00:06"),
    ],
)
def test_each_rule_has_its_own_reason(order, fleet, reason, words):
    plan = solved(day([customer("a", -1, window=[1, 1]), customer("x", 10, **order)], van(**fleet)))
    assert (reasons(plan.unserved), words in plan.unserved[0].message) == ({"x": reason}, True)
