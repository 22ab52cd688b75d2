"""The middle of the page: the map, the plan beside door to door, the playback, or the studies."""

import streamlit as st

from coroute.drawing import Units, counted
from dashboard.map import show_map, show_side_by_side
from dashboard.playback import show_playback
from dashboard.session import Desk, Reading
from dashboard.studies import show_studies
from dashboard.text import plain
from dashboard.workspace import show_missing_streets, show_street_swap, show_swap_progress

_MAP, _BESIDE, _PLAYBACK, _WHAT_IF = "Map", "Beside door to door", "Playback", "What if"


def show_stage(desk: Desk, reading: Reading | None, no_streets: str | None, *, solving: bool) -> None:
    if desk.next_view:
        st.session_state["stage-view"], desk.next_view = desk.next_view, None
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        views = [_MAP, _BESIDE, _PLAYBACK, _WHAT_IF]
        view = st.segmented_control(
            "View",
            views,
            default=_MAP,
            required=True,
            key="stage-view",
            label_visibility="collapsed",
        )
        if reading and not solving:
            _show_status(desk, reading)
        elif reading is None and view in (_BESIDE, _PLAYBACK):
            st.caption("This view fills in once there is a plan.", width="content")
        with st.container(horizontal=True, horizontal_alignment="right", vertical_alignment="center", key="swap"):
            show_street_swap(desk)
    with st.container():
        show_swap_progress(desk)
    with st.container(key="stage", gap=None):
        if no_streets:
            show_missing_streets(desk, no_streets)
        elif view == _WHAT_IF:
            show_studies(desk, reading)
        elif reading is None or view == _MAP:
            show_map(desk, reading, solving=solving)
        elif view == _BESIDE:
            _show_beside(desk, reading)
        else:
            show_playback(reading.scenario, reading.report, height=520)


def _show_status(desk: Desk, reading: Reading) -> None:
    if desk.document.out_of_date:
        st.badge("Plan out of date", icon=":material/history:", color="orange", help="The next search starts from it.")
    if reading.report.violations:
        st.badge(f"Breaks {counted(len(reading.report.violations), 'rule')}", icon=":material/error:", color="red")
    if reading.missed:
        st.badge(f"{len(reading.missed):,} not served", icon=":material/person_off:", color="red")
    if reading.declined:
        st.badge(f"{len(reading.declined):,} declined", color="gray")
    if carried := reading.report.plan.by_carrier:
        st.badge(f"{len(carried):,} by carrier", color="gray")


def _show_beside(desk: Desk, reading: Reading) -> None:
    def headline(title: str, each: Reading) -> str:
        kpis, units = each.report.kpis, Units.of(each.scenario)
        figures = [
            units.money(kpis.total_cost),
            units.distance(kpis.vehicle_km),
            counted(kpis.vehicles_used, "vehicle"),
        ]
        return f"**{title}** &nbsp; {plain(' · '.join(figures))}"

    if reading.door_to_door is reading:
        made = reading.source.baseline is not None
        st.caption("This plan is the door-to-door plan." if made else "No door-to-door plan was made with this one.")
    plans = {
        headline("Door to door", reading.door_to_door): reading.door_to_door,
        headline("This plan", reading): reading,
    }
    show_side_by_side(desk, plans)
