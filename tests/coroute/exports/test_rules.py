"""Shipments, profit and the fleet's rules, read back from each file."""

import io

import geopandas
import gpxpy
import pandas as pd
import pytest

from coroute.exports import choose_export


def build(name, day, part="plan"):
    return io.BytesIO(choose_export(name, part).build(*day))


def cells(frame, columns):
    return frame[columns.split()].astype(object).fillna("").to_numpy().tolist()


def test_csv_follows_the_load_through_both_trips(rules_on_plane):
    rows = pd.read_csv(build("plan.csv", rules_on_plane))
    assert cells(rows, "task id trip load aboard aboard_weight") == [
        ["start", "", 1, "", 7, 40],
        ["deliver", "cafe", 1, 4, 5, 0],
        ["pickup", "ride", 1, 1, 6, 0],
        ["deliver", "bulk", 1, 3, 3, 0],
        ["drop_off", "ride", 1, 1, 2, 0],
        ["reload", "", 2, "", 6, 0],
        ["break", "", 2, "", 6, 0],
        ["deliver", "bulk", 2, 6, 0, 0],
        ["end", "", 2, "", 0, 0],
        ["carrier", "bulk", "", 3, "", ""],
        ["unserved", "far", "", 2, "", ""],
    ]
    sums = {"km": 22, "returns": 2, "late_min": 3, "ride_min": 4, "walk_m": 600, "carrier_cost": 5, "taken_at": 3.5}
    assert rows[list(sums)].sum().to_dict() == sums


def test_a_simple_day_has_none_of_the_rules_columns(on_plane):
    assert not {"share", "trip", "aboard", "returns", "prize"} & set(pd.read_csv(build("plan.csv", on_plane)))


def test_the_workbook_has_profit_loading_the_carriers_list_and_the_assumptions(rules_on_plane):
    sheets = pd.read_excel(build("plan.xlsx", rules_on_plane), sheet_name=None)
    figures = {
        "Revenue ($)": 80,
        "Total cost ($)": 30,
        "Profit ($)": 50,
        "Lateness (min)": 3,
        "CO2, estimated (kg)": 11,
    }
    assert figures.items() <= sheets["Summary"].set_index("figure").this_plan.to_dict().items()
    assert cells(sheets["Routes"], "orders trips load") == [[3, 2, 14]]
    assert cells(sheets["Loading"], "trip id load") == [[1, "cafe", 4], [1, "bulk", 3], [2, "bulk", 6]]
    assert cells(sheets["Unserved"], "id prize taken_at") == [["far", 1, 3.5]]
    assert cells(sheets["Energy"], "mode energy_kwh co2_kg") == [["door", 22, 11], ["meet", 0, 0]]
    assert cells(sheets["Assumptions"], "assumed_for kwh_per_km co2_kg_per_kwh") == [["van", 1, 0.5]]


@pytest.mark.parametrize(("name", "read"), [("list.csv", pd.read_csv), ("list.xlsx", pd.read_excel)])
def test_the_carrier_gets_the_rest_of_a_split_order(rules_on_plane, name, read):
    rows = read(build(name, rules_on_plane, "carrier"))
    assert cells(rows, "id x y share load carrier_cost") == [["bulk", 3, 4, 0.25, 3, 5]]


def test_the_meeting_list_has_a_passengers_two_walks(rules_on_plane):
    rows = pd.read_csv(build("list.csv", rules_on_plane, "meetings"))
    assert cells(rows, "task set_out meet_at y walk_m") == [
        ["pickup", "07:58", "08:03", 0, 400],
        ["drop_off", "08:07", "08:07", 4, 200],
    ]


def test_geojson_has_both_ends_both_walks_and_each_part(rules_on_streets):
    scenario, report = rules_on_streets
    features = geopandas.read_file(build("plan.geojson", rules_on_streets))
    counts = {
        "walk": 2,
        "pickup": 1,
        "drop_off": 1,
        "customer": 3,
        "carrier": 1,
        "unserved": 1,
        "break": 1,
        "reload": 1,
    }
    assert counts.items() <= features.kind.value_counts().to_dict().items()
    assert features[features.id == "bulk"].share.tolist() == [0.25, 0.5, 0.25]
    walks = features[features.kind == "walk"]
    assert walks.km.sum() == pytest.approx(report.kpis.customer_walk_km, abs=1e-5)
    ride = scenario.shipments[0]
    assert walks.geometry.iloc[0].coords[0] == pytest.approx(ride.pickup.spot[:2])
    assert walks.geometry.iloc[1].coords[-1] == pytest.approx(ride.delivery.spot[:2])


def test_gpx_says_what_to_do_at_each_stop(rules_on_streets):
    gpx = gpxpy.parse(build("plan.gpx", rules_on_streets))
    assert [point.name for point in gpx.waypoints] == ["cafe", "=Ann (pickup)", "bulk", "=Ann (drop-off)", "bulk"]
    tasks = [point.description for point in gpx.routes[0].points]
    assert "Collect returns: 2" in tasks[1]
    assert "Reload for trip 2. Unload returns: 2. Take on: bulk (50%)" in tasks[3]
    assert "Take a break of 15 min" in tasks[3]
