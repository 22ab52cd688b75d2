"""Each export is read back by a reader that shares no code with its writer."""

import io
import zipfile
from datetime import timedelta

import geopandas
import gpxpy
import pandas as pd
import pytest
from openpyxl import load_workbook

import coroute
from coroute.errors import InputError
from coroute.exports import EXPORTS, choose_export
from coroute.formats import tables
from coroute.model.plan import Plan


def build(name, day, part="plan"):
    return io.BytesIO(choose_export(name, part).build(*day))


def test_csv_has_each_customer_once_and_the_distances_of_the_plan(on_plane):
    rows = pd.read_csv(build("plan.CSV", on_plane), dtype={"id": str})
    served = rows[rows.task == "deliver"].set_index("id")
    modes = {"001": "door", "002": "meet", "003": "drone", "004": "door", "005": "walker", "006": "driver"}
    assert served["mode"].to_dict() == modes
    assert rows.groupby("mode").km.sum().to_dict() == {"door": 12, "meet": 0, "drone": 9, "walker": 1, "driver": 0.5}
    assert served.loc["001", ["start", "window_end"]].tolist() == ["08:03", "09:00"]
    assert rows[rows.task == "unserved"][["id", "note"]].to_numpy().tolist() == [["007", "Too heavy for any van."]]


def test_csv_names_cannot_run_as_formulas(on_plane):
    names = set(pd.read_csv(build("plan.csv", on_plane)).name.dropna())
    assert {"'=1+1", "'@Big", "北京", "Črnomerec *a*", "<b>bold</b>"} <= names


def test_the_meeting_list_says_where_and_when(on_plane):
    # The van is there at 08:03 and serves the door first. 400 m at 4.8 km/h take 5 minutes.
    [meeting] = pd.read_csv(build("list.csv", on_plane, "meetings"), dtype={"id": str}).to_dict("records")
    expected = {"id": "002", "set_out": "08:00", "meet_at": "08:05", "x": 3, "y": 0, "walk_m": 400, "vehicle": "van 1"}
    assert expected.items() <= meeting.items()
    assert pd.read_excel(build("list.xlsx", on_plane, "meetings")).walk_m.tolist() == [400]


def test_xlsx_totals_match_the_plan_and_names_stay_text(on_plane):
    file = build("plan.xlsx", on_plane)
    sheets = pd.read_excel(file, sheet_name=None, dtype={"id": str})
    assert sheets["Summary"].set_index("figure").loc["Total cost ($)"].tolist() == [62, 80]
    assert sheets["Routes"][["orders", "km", "cost"]].sum().tolist() == [6, 12, 62]
    assert sheets["Stops"].km.sum() == 22.5
    assert sorted(sheets["Stops"].name.dropna()) == sorted(customer.name for customer in on_plane[0].customers)
    assert sheets["Unserved"].id.tolist() == ["007"]
    assert load_workbook(file)["Routes"]["B2"].value == timedelta(hours=8)
    with zipfile.ZipFile(file) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())


def test_xlsx_follows_the_display_unit_and_csv_stays_in_km(on_plane):
    in_miles = (on_plane[0].model_copy(update={"distance_unit": "mi"}), on_plane[1])
    assert pd.read_excel(build("plan.xlsx", in_miles), "Routes").mi.sum() == pytest.approx(7.456, abs=0.001)
    assert pd.read_csv(build("plan.csv", in_miles)).km.sum() == 22.5


def test_geojson_lines_are_as_long_as_the_plan_says(on_streets):
    scenario, report = on_streets
    features = geopandas.read_file(build("plan.geojson", on_streets))
    measured_km = (features.to_crs(features.estimate_utm_crs()).length / 1000).groupby(features["mode"]).sum()
    for mode, figures in report.kpis.modes.items():
        assert features[features["mode"] == mode].km.sum() == pytest.approx(figures.km, abs=1e-5)
        assert measured_km[mode] == pytest.approx(figures.km, rel=0.01)
    people = features[features.kind.isin(["customer", "unserved"])]
    assert people.name.tolist() == [customer.name for customer in scenario.customers]
    assert people.geometry.y.tolist() == pytest.approx([customer.lat for customer in scenario.customers])


def test_gpx_has_the_stops_in_order_and_tracks_as_long_as_the_plan_says(on_streets):
    scenario, report = on_streets
    gpx = gpxpy.parse(build("plan.gpx", on_streets))
    assert sorted(point.name for point in gpx.waypoints) == sorted(each.name for each in scenario.customers[:6])
    [route] = gpx.routes
    assert [point.latitude for point in route.points] == pytest.approx([s.lat for s in report.plan.routes[0].stops])
    assert {track.type: track.length_2d() / 1000 for track in gpx.tracks} == {
        mode: pytest.approx(figures.km, rel=0.01) for mode, figures in report.kpis.modes.items() if mode != "meet"
    }


@pytest.mark.parametrize("name", ["plan.geojson", "plan.gpx"])
def test_a_plane_or_a_matrix_cannot_give_a_geographic_file(on_plane, on_matrix, name):
    for day, kind in ((on_plane, "plane"), (on_matrix, "matrix")):
        with pytest.raises(InputError, match=f"map is a {kind}. Export .csv"):
            build(name, day)


def test_an_open_route_on_a_matrix_ends_at_its_last_customer(on_matrix):
    rows = pd.read_csv(build("plan.csv", on_matrix))
    assert rows[["task", "at", "km"]].to_numpy().tolist() == [["start", "a", 0], ["deliver", "b", 2]]


@pytest.mark.parametrize("export", EXPORTS, ids=lambda export: export.title)
def test_a_plan_without_routes_or_with_a_stranger_still_exports(on_streets, export):
    scenario, report = on_streets
    stranger = report.plan.routes[0].model_copy(update={"vehicle": "bus"})
    for routes in ([], [stranger]):
        assert export.build(scenario, coroute.check(scenario, Plan(routes=routes)))


def test_an_unknown_ending_lists_the_known_ones():
    with pytest.raises(InputError, match=r"\.csv \.xlsx \.geojson \.gpx \.html"):
        choose_export("plan.pdf")


@pytest.mark.parametrize("template", [tables.template_csv, tables.template_xlsx])
def test_the_import_template_reads_back_on_every_kind_of_map(on_plane, on_streets, on_matrix, template):
    for scenario, _ in (on_plane, on_streets, on_matrix):
        table, target = tables.read_table(template(scenario), "template"), tables.target_of(scenario)
        reading = tables.read_orders(table, tables.guess_columns(table, target), target)
        assert (reading.problems, reading.unused) == ([], [])
        assert [(each.id, each.window) for each in reading.orders.values()][:2] == [
            ("001", (540, 720)),
            ("002", None),
        ]
