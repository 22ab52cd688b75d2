"""The scenario's name, and what can be done with it from anywhere."""

import streamlit as st

from coroute import jobs
from coroute.model.scenario import Scenario
from coroute.store.findings import findings_of
from dashboard.exchange import exports_panel, import_dialog
from dashboard.session import Desk, Reading, action
from dashboard.text import plain
from dashboard.workspace import new_scenario_dialog, show_workspace_menu

_SEARCH_TIMES = {1: "1 s", 5: "5 s", 15: "15 s", 60: "1 min", 300: "5 min"}


def show_top_bar(desk: Desk, reading: Reading | None, *, can_solve: bool) -> None:
    document = desk.document
    current = reading is not None and not document.out_of_date
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", key="top-bar"):
        show_workspace_menu(desk)
        if st.button("Cities and samples", icon=":material/add_location_alt:", type="tertiary"):
            new_scenario_dialog()
        with st.container(
            horizontal=True, horizontal_alignment="right", vertical_alignment="center", gap="xsmall", key="actions"
        ):
            for name, step, label in (
                ("Undo", Desk.undo, document.undo_label),
                ("Redo", Desk.redo, document.redo_label),
            ):
                tip = plain(f"{name}: {label}") if label else None
                icon = f":material/{name.lower()}:"
                st.button(name, icon=icon, help=tip, disabled=not label, on_click=action(step), key=name.lower())
            if st.button("Import", icon=":material/upload:"):
                import_dialog(desk.scenario, _take_import)
            if st.button("Export", icon=":material/download:", disabled=reading is None) and reading:
                _export_dialog(desk, reading, current=current)
            st.button("Present", icon=":material/slideshow:", disabled=reading is None, on_click=_present)
            st.selectbox(
                "Search time",
                _SEARCH_TIMES,
                1,
                lambda seconds: f"Search {_SEARCH_TIMES[seconds]}",
                "seconds",
                label_visibility="collapsed",
                width=136,
                filter_mode=None,
            )
            st.button("Solve", type="primary", key="solve", disabled=not can_solve, on_click=_solve)


@action
def _solve(desk: Desk) -> None:
    jobs.start_solve(desk.workspace, desk.document, seconds=st.session_state["seconds"])
    if desk.drafts:
        desk.notices.append("The values marked in red are not saved, so this plan uses the ones before them.")
    elif desk.document.plan is None:
        st.session_state["tab"] = "Stops"


@action
def _take_import(desk: Desk, scenario: Scenario, label: str) -> None:
    has_new_shipments = bool(scenario.shipments) and scenario.shipments != desk.scenario.shipments
    desk.save(label, scenario)
    desk.bring_into_sight(None)
    st.session_state["tab"] = "Shipments" if has_new_shipments else "Customers"


def _present() -> None:
    st.query_params["view"] = "presentation"


@st.dialog("Export the plan", width="medium")
def _export_dialog(desk: Desk, reading: Reading, *, current: bool) -> None:
    if not current:
        st.warning("This plan is out of date: it was made before your latest edits.")
    exports_panel(reading.scenario, reading.report, list(findings_of(desk.workspace, desk.document.id).values()))
