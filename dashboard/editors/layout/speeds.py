"""The editor of the speeds by time of day."""

import streamlit as st

from coroute.formats.profiles import profile_csv, read_profile
from coroute.model.traffic import RUSH_HOUR
from dashboard.editors.layout.changes import add_period, set_profile
from dashboard.editors.specs import PROFILE
from dashboard.editors.table import show_table
from dashboard.session import Desk, action


def show_speeds(desk: Desk) -> None:
    profile = desk.scenario.traffic.profile
    st.markdown("##### Speeds by time of day")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button(
            "Use a rush hour",
            icon=":material/traffic:",
            help="A morning and an evening peak, worst on the largest roads. Its figures are assumed, not measured.",
            on_click=action(set_profile),
            args=("Use the rush-hour speeds", RUSH_HOUR),
        )
        st.button("Add a period", icon=":material/add:", on_click=action(add_period))
        with st.popover("From a file", icon=":material/upload:"):
            key = f"profile-file-{desk.document.id}-{desk.document.version}"
            st.file_uploader(
                "A CSV or Excel table", ["csv", "tsv", "txt", "xlsx"], key=key, on_change=_take, args=(key,)
            )
            st.caption(
                "Columns: **from**, **highways**, **main roads** and **side streets**, or **from** and **speed**."
            )
        text = profile_csv(profile or RUSH_HOUR)
        label = "Download" if profile else "Example file"
        st.download_button(label, text, "speeds.csv", "text/csv", on_click="ignore", icon=":material/download:")
        if profile:
            st.button("Clear", type="tertiary", on_click=action(set_profile), args=("Clear the speeds", []))
    if profile:
        st.caption("A row holds until the next. 1 is the usual speed, and 0.5 is half as fast.")
        show_table(desk, PROFILE, profile)
    else:
        st.caption("The roads are equally fast all day.")


@action
def _take(desk: Desk, key: str) -> None:
    if file := st.session_state.get(key):
        set_profile(desk, "Take speeds from a file", read_profile(file.getvalue(), file.name))
