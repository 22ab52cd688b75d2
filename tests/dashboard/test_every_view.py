"""Every table, form and result view, on days with every rule."""

import json

import pytest
from streamlit.testing.v1 import AppTest

from coroute.model.topics import TOPICS
from coroute.solving import solve
from coroute.store import Workspace
from dashboard.editors.specs import MODELS, specs_for
from dashboard.editors.values import shown, typed_into
from dashboard.map.layers import places_layer, plan_layer
from dashboard.session import Desk, read_plan
from tests.coroute.solving.random_days import random_day

SEEDS = range(1, 13)


def every_view():
    from unittest.mock import patch

    import streamlit as st

    from dashboard.page import tabs
    from dashboard.results.kpis import show_kpis
    from dashboard.session import read_plan
    from dashboard.sidebar import show_sidebar

    desk = st.session_state["desk"]
    reading = read_plan(desk.scenario, desk.document.plan)
    with patch("dashboard.results.picklist._component"):  # it needs a browser
        show_kpis(reading)
        show_sidebar(desk, reading, has_streets=True)
        for show in tabs._RESULTS.values():
            show(reading, desk.selection)
        for show in tabs._EDITORS.values():
            show(desk)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_view_shows_a_random_day(seed, tmp_path):
    scenario = random_day(seed, tmp_path)
    plan = solve(scenario, iterations=60, threads=1)
    workspace = Workspace(tmp_path / "workspace.sqlite")
    desk = Desk(workspace, workspace.create(scenario, plan), topics=set(TOPICS))
    desk.select(type(desk.selection)(customers=(scenario.orders[-1].id,)))
    page = AppTest.from_function(every_view, default_timeout=120)
    page.session_state["desk"] = desk

    assert [each.value for each in page.run().exception] == []

    drawn = json.loads(plan_layer(read_plan(scenario, plan)).body)
    assert {order for order, _ in drawn["served"] + drawn["left"]} == {order.id for order in scenario.orders}
    assert len(json.loads(places_layer(scenario, (0, 0, 1, 1)).body)["customers"]) == len(scenario.ends)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_field_typed_as_it_is_shown_reads_the_same(seed, tmp_path):
    scenario = random_day(seed, tmp_path)
    for table in ("customers", "shipments", "vehicles", "helpers"):
        specs = [spec for spec in specs_for(scenario, table).values() if spec.topic and "." not in spec.name]
        for row in getattr(scenario, table):
            for spec in (spec for spec in specs if spec.kind != "periods"):  # shown to the minute
                assert shown(typed_into(row, [(spec, shown(row, spec))]), spec) == shown(row, spec)


@pytest.mark.parametrize("table", ["customers", "shipments", "vehicles", "helpers"])
def test_every_field_has_an_editor(table, tmp_path):
    edited = {name.partition(".")[0] for name in specs_for(random_day(1, tmp_path), table)}
    assert set(MODELS[table].model_fields) - edited <= {"lat", "lon", "x", "y", "at", "matrix", "carries", "seats"}
