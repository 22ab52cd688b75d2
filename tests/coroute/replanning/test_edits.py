"""Edits of a scenario whose day has begun."""

import pytest

from coroute import check, solve
from coroute.editing import drop_stale
from coroute.replanning import Events, Prices
from coroute.replanning.running import replan
from tests.coroute.replanning.days import day, replanned, starts
from tests.coroute.sketches import plan, route, sortie

SEARCH = {"iterations": 200, "threads": 1}


def renamed(scenario, table, row, name):
    data = scenario.model_dump()
    data[table][row]["id"] = name
    return drop_stale(scenario, data)


def times(solved):
    return {visit.id: round(visit.start, 3) for each in solved.routes for visit in each.visits}


@pytest.mark.parametrize(("row", "name"), [(0, "a"), (1, "b"), (2, "c")])
def test_a_renamed_order_stays_done_or_aboard(row, name):
    # At minute 5, a is served, and the van is on its way to b with the parcels for b and c.
    result = replanned(day(), prices=Prices(1, 1), now=5)
    today = renamed(result.scenario, "customers", row, "new")
    expected = {"new" if key == name else key: start for key, start in {"a": 3, "b": 8, "c": 12}.items()}

    assert {visit.id: visit.start for visit in today.stay_close.visits} == expected
    again = solve(today, **SEARCH)
    assert (times(again), check(today, again).violations) == (expected, [])


@pytest.mark.parametrize("table", ["vehicles", "helpers"])
def test_a_renamed_van_or_drone_goes_on_with_its_day(table):
    flown = plan(route("depot a b depot", sortie("c", 0, 2)))
    result = replanned(day(van={"carries": {"quad": 1}}), flown, now=5)
    today = renamed(result.scenario, table, 0, "new")

    again = solve(today, **SEARCH)
    assert (times(again), check(today, again).violations) == (starts(result), [])


@pytest.mark.parametrize(("table", "first"), [("customers", "new"), ("vehicles", "a")])
def test_a_rename_between_two_replans_cancels_nothing(table, first):
    result = replanned(day(), now=5)
    edited = renamed(result.scenario, table, 0, "new")

    later = replan(result.scenario, result.plan, Events(now=9), Prices(1, 1), edited=edited, **SEARCH)
    assert starts(later) == {first: 3, "b": 8, "c": 12}
    assert check(later.scenario, later.plan).violations == []
    assert later.changes.tables[0].rows == []
