import threading

import pytest

from coroute import check, solve
from coroute.editing import lock_route
from coroute.stress import plan_robustly
from coroute.stress.margins import Margins, Scatter, with_margins
from tests.coroute.sketches import scenario
from tests.coroute.solving.random_days import random_day

BUDGET = {"iterations": 600, "rounds": 3, "planning_days": 100, "test_days": 200, "threads": 1}
TWO_VANS = {"count": 2, "carries": {}}


def robust(day, **options):
    return plan_robustly(day, solve(day, iterations=200, threads=1), **BUDGET | options)


def test_a_round_that_only_just_fits_the_day_is_split_when_overtime_is_dear():
    # One van drives 14 km in 14 minutes. Two drive 12 and 6 km.
    result = robust(scenario(van=TWO_VANS | {"overtime_after_min": 14, "overtime_cost_per_hour": 1200}))
    assert [each.report.kpis.vehicle_km for each in (result.ordinary, result.robust)] == [14, 18]
    assert result.robust.outcome.overtime_min.mean() < result.ordinary.outcome.overtime_min.mean() / 2
    assert result.plan.kpis.total_cost == 18  # by the real scenario, with no margins
    assert result.plan.iterations is None


def test_a_tight_window_is_served_first_only_if_a_miss_is_worth_the_detour():
    day = scenario(van=TWO_VANS, b={"window": [0, 7]})  # reached at 7 on the round, and at 5 directly
    careful, careless = robust(day, miss_cost=50), robust(day, miss_cost=0)
    assert careful.ordinary.outcome.late_visits.mean() == pytest.approx(0.5, abs=0.15)
    assert careful.robust.outcome.late_visits.mean() < 0.1
    assert not careless.is_new


def test_no_order_is_given_up_for_a_margin():
    result = robust(scenario(van={"carries": {}, "shift": [0, 14]}), miss_cost=1000)
    assert result.plan.kpis.served == 3


def test_cancelling_keeps_the_best_so_far():
    cancel = threading.Event()
    assert robust(scenario(), on_round=lambda done: cancel.set(), cancel=cancel).rounds == 1


@pytest.mark.parametrize("seed", range(3, 15))
def test_a_plan_with_margins_keeps_the_real_rules(seed, tmp_path):
    day = random_day(seed, tmp_path)
    scatter = Scatter(5, 0.2, {order.id: 3 for order in day.orders})
    cautious = with_margins(day, Margins(driving=1, overtime=1, windows=1), scatter, miss_cost=10)
    assert check(day, solve(cautious, iterations=100, threads=1, baseline=False)).ok


def test_a_locked_route_stays_although_it_has_no_margin():
    day = scenario(van=TWO_VANS | {"shift": [0, 14]}, b={"window": [0, 7]})
    ordinary = solve(day, iterations=200, threads=1)
    result = plan_robustly(lock_route(day, ordinary, "van", 1), ordinary, miss_cost=50, **BUDGET)
    assert result.plan.routes == ordinary.routes
