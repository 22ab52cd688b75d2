"""Every export of days that mix every rule, with the totals read back."""

import io
import json

import gpxpy
import pandas as pd
import pytest

import coroute
from coroute.exports import EXPORTS
from tests.coroute.solving.random_days import ITERATIONS, random_day


@pytest.fixture(scope="module")
def towns(tmp_path_factory):
    return tmp_path_factory.mktemp("towns")


@pytest.mark.parametrize("seed", range(48))
def test_every_export_adds_up_to_the_plan(seed, towns):
    scenario = random_day(seed, towns)
    report = coroute.check(scenario, coroute.solve(scenario, iterations=ITERATIONS, threads=1))
    kpis, visits = report.kpis, [visit for route in report.plan.routes for visit in route.visits]
    files = {each.title: each.build(scenario, report) for each in EXPORTS if not each.obstacle(scenario)}

    def total(frame, column):
        return pytest.approx(frame[column].sum() if column in frame else 0, abs=1e-3)

    rows = pd.read_csv(io.BytesIO(files["CSV"]))
    ends = rows[rows.task.isin(["deliver", "drop_off", "carrier", "unserved"])]
    assert total(rows, "km") == kpis.vehicle_km + kpis.helper_km + kpis.driver_walk_km
    assert total(rows, "late_min") == kpis.late_min
    assert total(rows, "carrier_cost") == kpis.costs.carrier
    assert total(ends, "load") == sum(order.demand for order in scenario.orders)
    assert total(ends[ends.task != "unserved"], "prize") == kpis.revenue
    assert total(ends[ends.task == "unserved"], "prize") == kpis.lost_prizes
    if "aboard" in rows:
        assert total(rows[rows.task == "start"], "aboard") == sum(route.load for route in report.plan.routes)
    assert len(pd.read_csv(io.BytesIO(files["Meetings as CSV"]))) == sum(visit.walk_m > 0 for visit in visits)

    sheets = pd.read_excel(io.BytesIO(files["Excel"]), sheet_name=None)
    assert total(sheets.get("Routes", {}), "cost") == kpis.total_cost - kpis.costs.carrier
    assert total(sheets.get("Energy", {}), "co2_kg") == kpis.co2_kg
    assert files["Driver sheets"].count(b"Driver's sheet") == kpis.vehicles_used
    if "GPX" in files:
        marked = sum(not visit.at_hub for visit in visits) + len(sheets.get("Hand-overs", []))
        assert len(gpxpy.parse(io.BytesIO(files["GPX"])).waypoints) == marked
        features = pd.DataFrame([each["properties"] for each in json.loads(files["GeoJSON"])["features"]])
        assert total(features[features.kind != "pickup"], "load") == sum(order.demand for order in scenario.orders)
