"""Only the day played back on its map, under the headline saving."""

import streamlit as st

from dashboard.map import show_map
from dashboard.playback import show_playback
from dashboard.results.kpis import show_kpis
from dashboard.session import Desk, Reading


def show_presentation(desk: Desk, reading: Reading) -> None:
    with st.container(key="presentation", gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right"):
            if desk.document.out_of_date:
                st.badge("Plan out of date", color="orange")
            st.button("Back to planning", icon=":material/close:", type="tertiary", on_click=_leave)
        if reading.scenario.map.kind == "matrix":  # which has no positions to play back
            show_kpis(reading)
            with st.container(key="stage"):
                show_map(desk, reading, solving=False)
        else:
            show_playback(reading.scenario, reading.report, height=800, presenting=True)


def _leave() -> None:
    st.query_params.pop("view", None)
