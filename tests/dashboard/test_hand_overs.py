"""Hubs, zones and traffic in the editors, and hand-overs in the views."""

import json
from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from coroute import check, samples
from coroute.model.plan import Kpis
from coroute.model.topics import TOPICS
from coroute.model.traffic import RUSH_HOUR
from coroute.store import Workspace
from dashboard.editors.cells import commit
from dashboard.editors.layout import changes
from dashboard.map.events import apply_events
from dashboard.map.layers import places_layer, plan_layer
from dashboard.results.kpis import _driven_before
from dashboard.results.stops import _lines
from dashboard.session import Cell, Desk, Selection, read_plan
from dashboard.sidebar import plan as plan_panel
from dashboard.sidebar.sharing import _switch
from tests.coroute.checker.errands import errand, ride
from tests.coroute.sketches import at, plan, scenario
from tests.coroute.trades import HUB, echelons, shared_cars
from tests.dashboard.test_every_view import every_view

CORNERS = [[5, 5], [6, 5], [6, 6]]


@pytest.fixture
def open_desk(tmp_path):
    workspace = Workspace(tmp_path / "workspace.sqlite")
    return lambda day, report=None: Desk(workspace, workspace.create(day, report and report.plan), topics=set(TOPICS))


def gesture(desk, kind, **details):
    apply_events(desk, [{"serial": desk.last_map_event + 1, "type": kind, **details}])


def type_in(desk, table, row, field, typed):
    commit(desk, [(Cell(table, row, field), typed)])
    return getattr(desk.drafts.get(Cell(table, row, field)), "message", None)


def page_text(desk):
    page = AppTest.from_function(every_view, default_timeout=120)
    page.session_state["desk"] = desk
    assert [each.value for each in page.run().exception] == []
    return " ".join(each.value for each in (*page.markdown, *page.caption)).replace("\\", "")


def test_a_hub_is_placed_moved_renamed_and_deleted_with_its_vehicles_in_step(open_desk):
    desk = open_desk(scenario())
    gesture(desk, "add_hub", x=1, y=1)
    gesture(desk, "move_hub", id="hub", x=2, y=1)
    type_in(desk, "vehicles", "van", "start", "hub")
    type_in(desk, "hubs", "hub", "id", "market")
    assert (desk.scenario.hubs[0].x, desk.scenario.vehicles[0].start) == (2, "market")
    assert "already used" in type_in(desk, "hubs", "market", "id", "depot")
    gesture(desk, "delete")
    assert (desk.scenario.hubs, desk.scenario.vehicles[0].start) == ([], "depot")
    assert "van now starts at depot." in desk.notices


def test_zones_of_each_kind_are_drawn_and_reshaped_apart(open_desk):
    desk = open_desk(scenario())
    for table in ("no_fly_zones", "traffic.closed_areas", "zones"):
        gesture(desk, "add_zone", table=table, corners=CORNERS)
    gesture(desk, "move_corner", table="zones", id="zone", corner=0, x=4, y=4.5)
    day = desk.scenario
    assert [each[0].polygon[0] for each in (day.zones, day.no_fly_zones, day.traffic.closed_areas)] == [
        (4, 4.5),
        (5, 5),
        (5, 5),
    ]
    assert day.vehicles[0].barred_from == ["zone"]
    gesture(desk, "delete")
    assert (desk.scenario.vehicles[0].barred_from, len(desk.scenario.no_fly_zones)) == ([], 1)


def test_a_road_is_closed_only_on_a_street(open_desk):
    desk = open_desk(samples.on_schematic(samples.load_sample()))
    gesture(desk, "add_road", x=-73.99, y=40.74)
    assert len(json.loads(places_layer(desk.scenario, (-75, 40, -73, 41)).body)["closed"]) == 1
    gesture(desk, "move_road", id="road", x=-74.1, y=40.74)
    assert "from the nearest street" in desk.complaint
    assert "from the nearest street" in type_in(desk, "traffic.closed_roads", "road", "lat", 41.0)
    assert desk.scenario.traffic.closed_roads[0].spot[:2] == (-73.99, 40.74)


def test_periods_stay_in_order_of_time(open_desk):
    desk = open_desk(scenario())
    changes.set_profile(desk, "Rush hour", RUSH_HOUR[:2])
    changes.add_period(desk)
    commit(
        desk, [(Cell("traffic.profile", "08:30", field), typed) for field, typed in (("start", "6"), ("highways", 2.0))]
    )
    assert [(row.start, row.highways) for row in desk.scenario.traffic.profile] == [(360, 2), (420, 0.7), (450, 0.5)]
    assert "It starts at 07:00" in type_in(desk, "traffic.profile", "06:00", "start", "7:00")


def test_seats_and_deadlines_are_typed_and_cleared(open_desk):
    desk = open_desk(scenario())
    type_in(desk, "vehicles", "van", "seats.quad", "3")
    type_in(desk, "customers", "a", "returns_due", "4 pm")
    assert (desk.scenario.vehicles[0].seats, desk.scenario.customers[0].returns_due) == ({"quad": 3}, 960)
    assert "at least as many seats" in type_in(desk, "vehicles", "van", "seats.quad", "0")
    type_in(desk, "vehicles", "van", "seats.quad", "")
    assert desk.scenario.vehicles[0].seats == {}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (0, ["depot"], {"quad": 2})),
        ({"van": {"carries": {}}}, (1, ["depot", "hub"], {})),
        ({"customers": [], **ride()}, (1, ["depot"], {})),
    ],
    ids=["helpers", "customers", "shipments"],
)
def test_the_switch_equips_the_day_with_the_hand_over_that_suits_it(open_desk, changes, expected):
    desk = open_desk(scenario(**changes))
    _switch(desk, on=True)
    day = desk.scenario
    assert (len(day.hubs), [each.start for each in day.vehicles], day.vehicles[0].seats) == expected


def test_fifty_parcels_are_one_line_of_the_stop_list_and_one_mark():
    day, report = echelons(50)
    reading = read_plan(day, report.plan)
    assert [line.cells[3:5] for line in _lines(reading, 0) if line.stop == 2] == [
        ["1 passenger and 50 parcels", "Leaves for bike 1"]
    ]
    drawn = json.loads(plan_layer(reading).body)
    assert [mark["count"] for mark in drawn["hand_overs"]] == [1]
    assert dict(drawn["served"])["p1"]["lines"] == ["bike 1, stop 1, at 00:20", "Changes vehicle at Market <hub>"]


@pytest.mark.parametrize(
    ("day", "selection", "words"),
    [
        (echelons, Selection(("p1",)), "Waits there for 10 min"),
        (echelons, Selection(part=("hubs", "hub")), "van 1 leaves 1 passenger and 3 parcels at Market <hub> at 00:07"),
        (echelons, Selection(route=1, stop=0), "Hand-overs tie it to van 1"),
        (shared_cars, Selection(helper="van 1 · quad 1"), "Serves b"),
    ],
)
def test_every_view_tells_of_what_is_selected(open_desk, day, selection, words):
    desk = open_desk(*day(traffic={"profile": RUSH_HOUR}))
    desk.select(selection)
    assert words in page_text(desk)


def test_a_circle_is_shown_in_the_checkers_words(open_desk):
    back = {"id": "t", "pickup": at("c"), "delivery": at("a")}
    day = scenario(van={"count": 2}, hubs=[HUB], customers=[], shipments=[*ride()["shipments"], back])
    report = check(day, plan(errand("depot a:+s b:<t,>s a:-t depot"), errand("depot c:+t b:<s,>t c:-s depot", unit=2)))
    assert report.violations[0].message in page_text(open_desk(day, report))


def test_a_van_that_only_feeds_a_hub_shows_what_it_carries(open_desk, monkeypatch):
    day, report = echelons()
    lists = []
    monkeypatch.setattr(plan_panel, "picklist", lambda _, columns, lines, height: lists.append((columns, lines)))
    plan_panel.show_routes(open_desk(day, report), read_plan(day, report.plan))
    [(columns, lines)] = lists
    assert (columns[1], [line.cells[:2] for line in lines]) == ("Carries", [["van 1", "4"], ["bike 1", "4"]])


def test_passengers_wait_at_a_hub_where_parcels_are_held():
    day, report = echelons()
    [batch] = read_plan(day, report.plan).batches
    assert batch.holding == "Held at the hub"
    assert replace(batch, orders=tuple(day.shipments)).holding == "Waiting at the hub"


@pytest.mark.parametrize(("served", "words"), [(4, "door to door: 9.0 km"), (0, "by all vehicles")])
def test_the_distance_is_compared_only_with_a_plan_that_serves_as_many(served, words):
    day, report = echelons()
    compared = report.plan.model_copy(update={"baseline": Kpis(served=served, vehicle_km=9), "baseline_routes": []})
    assert _driven_before(read_plan(day, compared)) == words
