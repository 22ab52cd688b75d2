"""Maps of plans that belong to other scenarios than the open one."""

from dataclasses import replace

import streamlit as st

from coroute.drawing import counted
from dashboard.map.frame import show_frame
from dashboard.map.scene import scene_of
from dashboard.session import Desk, Reading
from dashboard.shelf import Parcel, publish
from dashboard.text import plain


def show_plan(desk: Desk, title: str, reading: Reading, key: str) -> None:
    """The plan under its headline figures. Maps of the same streets pan and zoom together."""
    scenario, kpis, units = reading.scenario, reading.report.kpis, reading.units
    figures = [units.money(kpis.total_cost), units.distance(kpis.vehicle_km), counted(kpis.vehicles_used, "vehicle")]
    st.markdown(f"**{plain(title)}** &nbsp; {plain(' · '.join(figures))}")
    document = replace(desk.document, scenario=scenario, out_of_date=False)
    scene = scene_of(replace(desk, document=document, look_at=None, topics=set()), reading)
    scene["view"] += (
        "-study" if scenario.map == desk.scenario.map else f"-{Parcel.of(scenario.map.model_dump()).digest}"
    )
    show_frame(publish(Parcel.of(scene)), on_streets=scenario.map.kind == "streets", key=key)
