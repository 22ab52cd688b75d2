import pytest

from coroute import solve
from tests.coroute.solving.random_days import ITERATIONS, random_day, try_seed

SEEDS = range(150)


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return tmp_path_factory.mktemp("towns")


@pytest.mark.parametrize("seed", SEEDS)
def test_a_plan_keeps_every_rule_costs_what_the_search_says_and_is_no_worse_than_its_baseline(seed, towns):
    try_seed(seed, towns)


def test_the_random_days_use_every_way_of_serving(towns):
    plans = [solve(random_day(seed, towns), iterations=ITERATIONS, threads=1) for seed in SEEDS]
    used = {mode for plan in plans for mode, kpis in plan.kpis.modes.items() if kpis.customers}
    assert used == {"door", "meet", "drone", "robot", "walker", "driver"}
