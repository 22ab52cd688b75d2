"""Hand-overs and journeys in words, and in every export."""

import io
import json

import gpxpy
import pandas as pd
import pytest

from coroute import check
from coroute.drawing import Units, travel_legs
from coroute.drawing.hand_overs import batches_of
from coroute.drawing.headline import hand_over_gain
from coroute.drawing.journeys import Journeys
from coroute.drawing.player import playback
from coroute.exports import EXPORTS, choose_export
from coroute.formats import parse_plan, parse_scenario, scenario_data
from tests.coroute.trades import HUB, echelons, shared_cars

FIFTY, CARS = echelons(50), shared_cars()


def export(day, name, part="plan"):
    return choose_export(name, part).build(*day)


def told(stages):
    return [(stage.headline, stage.way, stage.remark) for stage in stages]


def test_fifty_parcels_and_a_passenger_are_one_hand_over():
    assert [batch.sentence for batch in batches_of(*FIFTY)] == [
        "van 1 leaves 1 passenger and 50 parcels at Market <hub> at 00:07 for bike 1, which takes over at 00:17"
    ]
    rows = pd.read_csv(io.BytesIO(export(FIFTY, "plan.csv")))
    sides = rows[rows.task.isin(["drop", "collect"])]
    assert sides[["vehicle", "task", "partner", "partner_stop", "handed", "aboard"]].to_numpy().tolist() == [
        ["van 1", "drop", "bike 1", 0, 101, 0],
        ["bike 1", "collect", "van 1", 2, 101, 101],
    ]
    assert rows[rows.task == "start"].aboard.tolist() == [100, 0]
    assert rows[rows.task == "drop_off"].ride_min.tolist() == [17]
    sheets = export(FIFTY, "sheets.html", "sheets").decode()
    assert sheets.count("Leave 1 passenger and 50 parcels at the hub") == sheets.count("Brought by van 1 at 00:07") == 1
    assert export(FIFTY, "report.html").count(b"Held at the hub") == 1
    assert ("from stop 1 of van 1" in sheets, "<hub>" in sheets) == (True, False)


def test_at_a_hub_that_holds_nothing_the_drivers_meet():
    day = echelons(2, hubs=[HUB | {"holds": False, "handling_min": 1}])
    assert batches_of(*day)[0].sentence.startswith("van 1 meets bike 1 at Market <hub> at 00:07, and hands over 1 pass")
    assert b"Meet van 1, and take over 1 passenger and 2 parcels" in export(day, "sheets.html", "sheets")
    (row,) = pd.read_excel(io.BytesIO(export(day, "plan.xlsx")), sheet_name="Hand-overs").to_dict("records")
    assert (row["how"], row["handed"], row["orders"]) == ("meeting", 5, "p1, p2, s")


def test_a_walker_who_changes_van_has_one_sheet_and_both_drivers_are_told():
    sheets = export(CARS, "sheets.html", "sheets").decode()
    assert sheets.count("Walker's sheet") == 1
    for words in (
        "Send quad 1 to a; joins van 2 at 00:08",
        "Pick up van 1 · quad 1, coming from van 1",
        "Collect returns: 3, due back by 00:30",
        "Join van 2 at its stop 2",
        "Leave van 2 at its stop 2",
    ):
        assert words in sheets
    assert sheets.count("Unload returns: 3") == 1
    assert sheets.index("Unload returns: 3") > sheets.index("Pick up van 1 · quad 1, coming")
    rejoins = pd.read_csv(io.BytesIO(export(CARS, "plan.csv"))).query("task == 'rejoin'")
    assert rejoins[["place", "y", "partner"]].fillna("").to_numpy().tolist() == [["c", 4, "van 2"], ["depot", 0, ""]]


def test_a_journey_names_every_vehicle_and_the_wait_at_the_hub():
    journeys = Journeys(*FIFTY)
    last = ("00:17–00:20 bike 1", "Market <hub> → p1", "")
    assert told(journeys.of_order("p1")) == [
        ("00:00–00:07 van 1", "depot → Market <hub>", "Waits there for 10 min"),
        last,
    ]
    assert [(stage.route, stage.stops) for stage in journeys.of_order("s")] == [(0, (1, 2)), (1, (0, 1))]


def test_returns_and_the_walker_who_collects_them_are_followed_from_van_to_van():
    journeys = Journeys(*CARS)
    assert told(journeys.of_order("a")) == [
        ("00:03–00:08 van 1 · quad 1", "a → c", "With the returns"),
        ("00:08–00:12 van 2", "c → depot", "With the returns, due by 00:30"),
    ]
    assert told(journeys.of_helper("van 1 · quad 1")) == [
        ("00:00–00:08 van 1 · quad 1", "depot → c", "Serves a"),
        ("00:08–00:16 van 1 · quad 1", "c → depot", "Serves b"),
    ]
    assert journeys.of_order("c") == []


def test_the_playback_shows_the_loads_for_as_long_as_the_hub_holds_them():
    (shown,) = playback(*FIFTY, travel_legs(*FIFTY)).scene["handOvers"]
    assert (shown["from"], shown["second"]) == (7 * 60, 17 * 60)


@pytest.mark.parametrize(
    ("without", "words"),
    [
        ({"total_cost": 24, "vehicles_used": 3}, ("save 25.0%", "6.00, 1 vehicle fewer")),
        ({"served": 49}, ("+2 served", "against no hand-overs")),
        ({"total_cost": 17, "vehicles_used": 3}, ("1 vehicle fewer", "for 1.00 more")),
        ({"total_cost": 17}, ("no saving", "for 1.00 more")),
    ],
)
def test_the_gain_is_told_in_orders_money_or_vehicles(without, words):
    plan = FIFTY[1].plan  # 12 km by van and 6 by bike
    figure = hand_over_gain(
        plan.model_copy(update={"without_hand_overs": plan.kpis.model_copy(update=without)}), Units()
    )
    assert (figure.value, figure.detail) == words


def on_streets(part):
    if isinstance(part, list):
        return [on_streets(each) for each in part]
    if not isinstance(part, dict):
        return part
    fields = {name: on_streets(value) for name, value in part.items() if name not in ("x", "y")}
    return fields | ({"lat": 40.745 + part["y"] * 0.003, "lon": -73.999 + part["x"] * 0.003} if "x" in part else {})


def test_the_maps_hold_hubs_hand_overs_zones_and_closures():
    day, report = echelons(2)
    ring = [(-73.97, 40.75), (-73.969, 40.75), (-73.969, 40.751)]
    data = on_streets(scenario_data(day)) | {"map": {"city": "manhattan-schematic"}}
    data |= {
        "zones": [{"id": "z", "polygon": ring}],
        "traffic": {"closed_roads": [{"id": "r", "lat": 40.74, "lon": -73.99}]},
    }
    day = parse_scenario(data)
    day = day, check(day, parse_plan(on_streets(report.plan.model_dump(exclude_none=True))))
    features = [each["properties"] for each in json.loads(export(day, "plan.geojson"))["features"]]
    assert {"hub", "zone", "closed_road"} <= {each["kind"] for each in features}
    assert [(each["giver"], each["handed"]) for each in features if each["kind"] == "hand_over"] == [("van 1", 5)]
    waypoints = gpxpy.parse(io.BytesIO(export(day, "plan.gpx"))).waypoints
    assert [each.name for each in waypoints][3:] == ["Ann (drop-off)", "Hand-over: van 1 to bike 1"]
    sheets = export(day, "sheets.html", "sheets").decode()
    assert all(f"{label}</span>" in sheets for label in ("Hub", "Hand-over", "Access zone", "Closed road"))


@pytest.mark.parametrize(("day", "kept"), [(FIFTY, 0), (FIFTY, 1), (CARS, 0), (CARS, 1)])
def test_a_plan_that_lacks_the_other_side_is_still_exported_with_what_it_breaks(day, kept):
    scenario, report = day
    report = check(scenario, report.plan.model_copy(update={"routes": [report.plan.routes[kept]]}))
    files = {each.title: each.build(scenario, report) for each in EXPORTS if not each.obstacle(scenario)}
    assert b"This plan breaks" in files["Report"]
