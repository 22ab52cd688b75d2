"""The strip above the map: a welcome before the first plan, the search while it runs, and then the KPIs."""

import streamlit as st

from coroute import jobs
from coroute.drawing import Units, clock, counted
from dashboard.results.falling_cost import falling_cost_svg
from dashboard.results.kpis import show_kpis
from dashboard.session import Desk, Reading
from dashboard.text import plain

_PHASES = {
    "compiling": "Getting the search ready. The first time, this takes about a minute.",
    "preparing": "Measuring the ways between the places…",
    "baseline": "Planning door to door first, for comparison…",
    "search": "Looking for a better plan…",
}


def show_strip(desk: Desk, reading: Reading | None, job: jobs.Solve | None, *, solving: bool) -> None:
    failure = job.error if job and job.scenario == desk.scenario else None
    with st.container(key="strip"), st.empty().container():
        if solving and job:
            _show_progress(job)
        elif reading:
            with st.container(key="strip-stale" if desk.document.out_of_date else "strip-current"):
                show_kpis(reading)
        elif failure:
            _show_failure(failure)
        else:
            _show_welcome(desk)
    with st.container():
        if desk.complaint:
            st.error(plain(desk.complaint), icon=":material/error:")
        if failure and reading:
            _show_failure(failure)


def _show_failure(why: str) -> None:
    st.error(f"**No plan was made.** {plain(why)}", icon=":material/error:")


def _show_welcome(desk: Desk) -> None:
    scenario = desk.scenario
    fleet = sum(vehicle.count for vehicle in scenario.vehicles)
    if not scenario.customers:
        advice = "Start with your customers: **Import** a spreadsheet, or add them on the map."
    elif not scenario.depots:
        advice = "Vehicles need a place to start from. Add one with the map's **Depot** tool."
    elif not fleet:
        advice = "There is no vehicle yet. Add one under **Vehicles**."
    else:
        advice = (
            f"{counted(len(scenario.customers), 'customer')} and {counted(fleet, 'vehicle')} are ready to be planned."
        )
    with st.container(key="welcome", gap="xxsmall"):
        st.markdown(advice if "**" in advice else f"**{advice}**")
        if scenario.description:
            st.caption(plain(scenario.description))
        elif scenario.customers and scenario.depots and fleet:
            st.caption("Check the depot on the map and the fleet under **Vehicles**, and press **Solve**.")


@st.fragment(run_every=0.5)
def _show_progress(job: jobs.Solve) -> None:
    if not job.running:
        st.rerun()
    progress, units = job.progress, Units.of(job.scenario)
    phase = progress.phase if progress else "compiling" if jobs.compiling() else "preparing"
    with st.container(key="progress", horizontal=True, vertical_alignment="center"):
        with st.container(gap="xxsmall"):
            headline = "Planning the day"
            if progress and progress.cost is not None:
                finish = "" if progress.finish is None else f", finishing at {clock(progress.finish)}"
                left_out = f", {progress.unserved:,} not served" if progress.unserved else ""
                headline = f"Best so far: {units.money(progress.cost)}{finish}{left_out}"
            st.markdown(f"**{plain(headline)}**")
            words = "Stopping, and keeping the best plan…" if job.cancel.is_set() else _PHASES[phase]
            st.progress(min(1.0, max(0.0, progress.fraction)) if progress else 0.0, words)
        st.markdown(falling_cost_svg(job.history[:], units), unsafe_allow_html=True, width="content")
        st.button("Stop", icon=":material/stop:", on_click=job.cancel.set, disabled=job.cancel.is_set())
