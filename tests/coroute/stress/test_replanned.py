"""The stress test of a day that has begun."""

import pytest

from coroute import check, solve
from coroute.replanning import Prices
from coroute.replanning.running import replan
from coroute.stress import Conditions, RandomDays, stress_test
from tests.coroute.replanning.days import VAN, day, replanned
from tests.coroute.replanning.random_events import SEARCH, random_events
from tests.coroute.solving.random_days import Dice, random_day
from tests.coroute.stress.test_replay import UsualAndSlow, both


def test_the_past_and_a_delay_are_kept_and_only_the_rest_is_random():
    # At 5 the van is on its way to b, due at 8, and is delayed by 10 minutes. From b to c is 3 km.
    result = replanned(day(), now=5, delays=[VAN | {"minutes": 10}])
    today = result.scenario
    outcome = stress_test(today, check(today, result.plan), UsualAndSlow(today, Conditions(), 2))
    assert [both(visit.start) for visit in outcome.visits] == [[3, 3], [18, 18], [22, 25]]


@pytest.mark.parametrize("seed", range(8))
def test_without_spread_a_replanned_day_runs_as_the_checker_timed_it(seed, tmp_path):
    morning = random_day(seed, tmp_path)
    plan = solve(morning, seed=seed, baseline=False, **SEARCH)
    events = random_events(Dice(seed), morning, plan, 0, "+")
    result = replan(morning, plan, events, Prices(1, 1, 2), seed=seed, **SEARCH)
    today = result.scenario
    outcome = stress_test(today, check(today, result.plan), RandomDays(today, Conditions(spread=0), 2))
    planned = [visit.call.step.row.start for visit in outcome.visits] + [each.planned_end for each in outcome.routes]
    times = [visit.start[0] for visit in outcome.visits] + [each.end[0] for each in outcome.routes]
    assert times == pytest.approx(planned, abs=1e-3)
