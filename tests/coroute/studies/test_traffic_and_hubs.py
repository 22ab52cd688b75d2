"""Studies of days with a speed profile, and with hand-overs."""

import pytest

from coroute import solve
from coroute.model.traffic import RUSH_HOUR, Traffic
from coroute.studies.study import Effort, Study
from tests.coroute.sketches import scenario
from tests.coroute.solving.ways.test_hand_overs import crossroads
from tests.coroute.studies.studies import costs, grocer, sweep


def test_a_speed_of_the_profile_can_be_swept(finish):
    van = {"carries": {}, "cost_per_hour": 60}
    day = scenario(van=van, traffic={"profile": [{"start": 0}]})
    assert costs(finish(sweep(day, "traffic.profile.1.main_roads=1,0.5"))) == pytest.approx([14 + 14, 14 + 28])


def test_shared_tables_by_road_class_change_no_plan(finish):
    day = grocer(8).model_copy(update={"traffic": Traffic(profile=list(RUSH_HOUR))})
    standing = finish(sweep(day, "customers.*.max_walk_m=300,500"))
    alone = [solve(case.make(), iterations=100, threads=1).kpis for case in standing.cases]
    assert [each.by_seed[0] for each in standing.outcomes] == alone


@pytest.mark.parametrize("profile", [[], [{"start": 5, "main_roads": 0.5}]])
def test_the_ranking_finds_what_hand_overs_are_worth(finish, profile):
    standing = finish(Study(scenario=crossroads(traffic={"profile": profile}), effort=Effort(iterations=1000)))
    direct, handed_over = (each.best.kpis for each in standing.outcomes)
    assert (direct.hand_overs, handed_over.hand_overs) == (0, 1)
    assert handed_over.total_cost < direct.total_cost
    assert "Hand-overs" in standing.finding().sentence
