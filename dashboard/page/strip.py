"""The strip above the map: a welcome before the first plan, the search while it runs, and then the KPIs."""

import streamlit as st

from coroute import jobs
from coroute.drawing import counted
from dashboard.progress import show_progress
from dashboard.results.kpis import show_kpis
from dashboard.session import Desk, Reading
from dashboard.text import plain


def show_strip(desk: Desk, reading: Reading | None, job: jobs.Solve | None, *, solving: bool) -> None:
    failure = job.error if job and job.scenario == desk.scenario else None
    with st.container(key="strip"):
        if solving and job:
            show_progress(desk.document.id, job)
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
    if not scenario.orders:
        advice = "Start with your customers: **Import** a spreadsheet, or add them on the map."
    elif not scenario.depots:
        advice = "Vehicles need a place to start from. Add one with the map's **Depot** tool."
    elif not fleet:
        advice = "There is no vehicle yet. Add one under **Vehicles**."
    else:
        counts = {"customer": len(scenario.customers), "shipment": len(scenario.shipments)}
        orders = ", ".join(counted(count, noun) for noun, count in counts.items() if count)
        advice = f"{orders} and {counted(fleet, 'vehicle')} are ready to be planned."
    with st.container(key="welcome", gap="xxsmall"):
        st.markdown(advice if "**" in advice else f"**{advice}**")
        if scenario.description:
            st.caption(plain(scenario.description))
        elif scenario.orders and scenario.depots and fleet:
            st.caption("Check the depot on the map and the fleet under **Vehicles**, and press **Solve**.")
