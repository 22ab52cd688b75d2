"""One run of the page. Each part keeps its place in every state, so the map is never loaded afresh."""

from pathlib import Path

import streamlit as st

from coroute import cities, jobs
from coroute.errors import InputError
from dashboard.gate import sign_out_link
from dashboard.page.presentation import show_presentation
from dashboard.page.stage import show_stage
from dashboard.page.strip import show_strip
from dashboard.page.tabs import show_tabs
from dashboard.page.top_bar import show_top_bar
from dashboard.session import Desk, Reading, read_plan
from dashboard.sidebar import show_sidebar
from dashboard.text import plain
from dashboard.workspace import load_streets, open_desk

_HERE = Path(__file__).parent
_LOGO = (_HERE / "logo.svg").read_text(encoding="utf-8")


def show_page() -> None:
    st.set_page_config(page_title="Coroute", page_icon=_LOGO, layout="wide", initial_sidebar_state=330)
    st.html(_HERE / "style.css")
    desk = open_desk()
    jobs.resume_studies(desk.workspace)
    job = jobs.last_solve(desk.document.id)
    solving = job is not None and job.running
    desk.refresh()
    while desk.notices:
        st.toast(plain(desk.notices.pop(0)))

    had_streets = cities.is_available(desk.scenario.map)
    _draw(desk, job, solving=solving)
    # Work that ends while the page is drawn leaves no progress bar behind that would ask for another run.
    if desk.is_outdated() or cities.is_available(desk.scenario.map) != had_streets:
        st.rerun()
    desk.unsent.clear()


def _draw(desk: Desk, job: jobs.Solve | None, *, solving: bool) -> None:
    page = st.container(gap="xsmall")
    with page.container():
        no_streets = load_streets(desk.scenario.map)
    reading = None if no_streets else _read(desk)
    if reading is not None and st.query_params.get("view") == "presentation":
        with page:
            show_presentation(desk, reading)
        return
    with page:
        show_top_bar(desk, reading, can_solve=not solving and not no_streets and bool(desk.scenario.orders))
        show_strip(desk, reading, job, solving=solving)
        show_stage(desk, reading, no_streets, solving=solving)
        tabs = st.container(key="tabs")
    with st.sidebar:
        st.markdown(
            f'<div class="brand">{_LOGO}Coroute{sign_out_link()}</div>'.replace("\n", ""), unsafe_allow_html=True
        )
        show_sidebar(desk, reading, has_streets=not no_streets)
    with tabs:
        show_tabs(desk, reading, solving=solving)


def _read(desk: Desk) -> Reading | None:
    """The plan, unless it was made for another map."""
    plan, solved_for = desk.document.plan, desk.document.solved_for
    if plan is None or solved_for is None or solved_for.map != desk.scenario.map:
        return None
    display = {name: getattr(desk.scenario, name) for name in ("currency", "distance_unit")}
    try:
        return read_plan(solved_for.model_copy(update=display), plan)
    except InputError as error:
        desk.complaint = f"The saved plan cannot be shown. {error}"
        return None
