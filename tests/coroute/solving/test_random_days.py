"""A sample of the random days. `python -m tests.coroute.solving.random_days FIRST LAST` tries any others."""

import pytest

from coroute import check, solve
from tests.coroute.solving.random_days import HANDING, ITERATIONS, TRAFFIC, random_day, try_seed

SEEDS = range(150)
HANDING_SEEDS = range(HANDING, HANDING + 90)


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return tmp_path_factory.mktemp("towns")


@pytest.mark.parametrize("seed", [*SEEDS, *HANDING_SEEDS, *range(TRAFFIC, TRAFFIC + 40)])
def test_a_plan_keeps_every_rule_costs_what_the_search_says_and_is_no_worse_than_its_baseline(seed, towns):
    try_seed(seed, towns)


def test_the_random_days_use_every_way_of_serving_and_every_rule(towns):
    plans = [solve(random_day(seed, towns), iterations=ITERATIONS, threads=1) for seed in SEEDS]
    used = {mode for plan in plans for mode, kpis in plan.kpis.modes.items() if kpis.customers}
    assert used == {"door", "meet", "drone", "robot", "walker", "driver", "carrier"}
    routes = [route for plan in plans for route in plan.routes]
    visits = [visit for route in routes for visit in route.visits]
    assert {pause.kind for route in routes for stop in route.stops for pause in stop.pauses} == {"break", "reload"}
    for field in ("action", "window", "late_min"):
        assert any(getattr(visit, field) for visit in visits)
    assert any(visit.share < 1 for visit in visits)


def test_the_random_days_use_every_kind_of_hand_over(towns):
    kinds = set()
    for day in (random_day(seed, towns) for seed in HANDING_SEEDS):
        report = check(day, solve(day, iterations=ITERATIONS, threads=1))
        for each in report.hand_overs:
            if each.order is None:
                visits = report.plan.routes[each.giver.route].sorties[each.sortie].visits
                due = {customer.id for customer in day.customers if customer.returns_due}
                kinds.add("courier" if due & {visit.id for visit in visits} else "helper")
            else:
                kinds |= {"shipment" if each.order.startswith("s") else "parcel", "meeting" if each.meeting else "held"}
    assert kinds == {"courier", "helper", "shipment", "parcel", "meeting", "held"}
