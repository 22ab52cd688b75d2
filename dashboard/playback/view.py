"""Puts a plan's playback on the page."""

from dataclasses import dataclass
from urllib.parse import urlencode

import streamlit as st

from coroute.checker.report import Report
from coroute.drawing import travel_legs
from coroute.drawing.player import playback
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from dashboard.playback.routes import PAGE_URL
from dashboard.shelf import Parcel, publish


@dataclass(frozen=True)
class _Prepared:
    scenario: Scenario
    plan: Plan
    parcels: dict[str, Parcel]


def show_playback(
    scenario: Scenario, report: Report, *, height: int = 640, presenting: bool = False, key: str = "playback"
) -> None:
    """`presenting` adds the scenario's name and the headline saving. It plays on through reruns."""
    if scenario.map.kind == "matrix":
        st.info("A matrix has no positions, so there is nothing to play back. The timeline shows the day.")
        return
    if not report.activities:
        st.info("No vehicle runs in this plan, so there is nothing to play back.")
        return
    prepared = st.session_state.get(f"{key}_prepared")
    if prepared is None or (prepared.scenario, prepared.plan) != (scenario, report.plan):
        with st.spinner("Preparing the playback…"):
            data = playback(scenario, report, travel_legs(scenario, report))
        parcels = {"scene": Parcel.of(data.scene), "scenery": Parcel.of(data.scenery)}
        prepared = st.session_state[f"{key}_prepared"] = _Prepared(scenario, report.plan, parcels)
    query = {part: publish(parcel) for part, parcel in prepared.parcels.items()}
    if presenting:
        query["presenting"] = "1"
    st.iframe(f"{PAGE_URL}?{urlencode(query)}", height=height, alt="Playback of the plan")
