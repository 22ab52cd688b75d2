from coroute import check
from coroute.stress import Conditions, RandomDays, stress_test
from coroute.stress.findings import stress_finding
from coroute.studies.findings import Column
from tests.coroute.sketches import plan, route, scenario, sortie
from tests.coroute.stress.test_replay import UsualAndSlow


def found(day, days, *routes):
    report = check(day, plan(*routes))
    return stress_finding(day, report, days, stress_test(day, report, days))


def test_the_finding_says_what_goes_wrong_and_that_the_traffic_is_simulated():
    van = {"overtime_after_min": 20, "overtime_cost_per_hour": 60}
    day = scenario(van=van, drone={"max_wait_min": 5}, b={"window": [0, 10]})
    finding = found(day, UsualAndSlow(day, Conditions(spread=0), 2), route("depot a b depot", sortie("c", 0, 2)))
    assert finding.sentence == (
        "Over 2 days of simulated traffic, at least one visit is late on 50% of the days. An average day has 0.5 "
        "late, of 1 visit with a set time. A rendezvous is missed on 50% of the days. Expected overtime is 2 min a "
        "day. A day costs 14.00 on average, against 12.00 as planned."
    )
    assert finding.tables[0].spelled()[0] == ["b", "van 1", "00:07", "00:07", "00:14", "00:10", "50"]
    assert [(mark.label, mark.value) for mark in finding.chart.marks] == [("b at 00:07", 50)]
    assert "simulated, not observed" in finding.notes[0]


def test_a_plan_without_routes_has_nothing_to_draw():
    day = scenario(customers=[])
    finding = found(day, RandomDays(day, count=10))
    assert (finding.chart, [table.rows for table in finding.tables]) == (None, [[]] * 4)


def test_a_chance_is_never_rounded_to_a_certainty():
    column = Column(title="On time (%)", kind="chance")
    assert [column.spell(each) for each in (0.0, 0.2, 37.6, 99.8, 100.0)] == ["0", "<1", "38", ">99", "100"]
