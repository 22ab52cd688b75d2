"""The tab of depots, hubs, zones and closures."""

import streamlit as st

from dashboard.editors import rows
from dashboard.editors.layout import changes
from dashboard.editors.specs import ROADS, rows_of
from dashboard.editors.table import show_table
from dashboard.editors.tabs.adding import show_adder
from dashboard.session import Desk


def show_depots_and_zones(desk: Desk) -> None:
    scenario = desk.scenario
    show_adder(desk, "depot", rows.add_depot)
    if scenario.depots:
        show_table(desk, "depots", scenario.depots, first=("id", "name"))
    if "hand_overs" in desk.topics:
        st.markdown("##### Hubs")
        with st.container(horizontal=True, vertical_alignment="center"):
            show_adder(desk, "hub", changes.add_hub)
            st.caption(
                "Loads may change vehicle at a hub. To base a vehicle there, set **Starts at** under **Vehicles**."
            )
        if scenario.hubs:
            show_table(desk, "hubs", scenario.hubs, first=("id", "name", "handling_min", "holds", "once_per_vehicle"))
    for table, title, advice, is_wanted in (
        (
            "zones",
            "Access zones",
            "Draw one with the map's **Access zone** tool. Select it to say who stays out.",
            "zones" in desk.topics,
        ),
        (
            ROADS,
            "Closed roads",
            "Click a street with the map's **Close road** tool. It closes from junction to junction.",
            "traffic" in desk.topics and scenario.map.kind == "streets",
        ),
        (
            "traffic.closed_areas",
            "Closed areas",
            "Draw one with the map's **Close area** tool. No vehicle drives into it.",
            "traffic" in desk.topics,
        ),
        (
            "no_fly_zones",
            "No-fly zones",
            "Draw one with the map's **No-fly zone** tool. Select it to drag its corners.",
            True,
        ),
    ):
        if is_wanted and scenario.map.kind != "matrix":
            st.markdown(f"##### {title}")
            st.caption(advice)
            if drawn := rows_of(scenario, table):
                show_table(desk, table, drawn, first=("id", "name"))
