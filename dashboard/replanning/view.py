"""The two kinds of replan, and the list of what the last one changed."""

import streamlit as st

from coroute import jobs
from coroute.drawing import clock
from coroute.replanning import KEY, runs
from coroute.store.findings import drop_finding, findings_of
from dashboard.replanning.events import show_events
from dashboard.replanning.following import show_following
from dashboard.session import Desk, Reading, action
from dashboard.studies.findings import show_finding
from dashboard.text import plain

_POLL_S = 0.3
_DURING, _FOLLOWING = "During the day", "Follow an earlier plan"


def show_replan(desk: Desk, reading: Reading | None) -> None:
    run = runs.last_run(desk.document.id)
    is_busy = run is not None and run.running
    with st.container(horizontal=True, vertical_alignment="center"):
        kind = st.radio("Kind", (_DURING, _FOLLOWING), horizontal=True, key="replan-kind", label_visibility="collapsed")
        st.space("stretch")
        _show_what_holds(desk)
    if kind == _FOLLOWING:
        show_following(desk, is_busy=is_busy)
    elif reading is None:
        st.caption("Press **Solve** first. You can then replan that day from any time on.")
    else:
        show_events(desk, is_busy=is_busy)
    if run is not None and is_busy:
        st.fragment(_show_progress, run_every=_POLL_S)(run)
    elif run is not None and run.error:
        st.error(plain(run.error), icon=":material/error:")
    elif (desk.scenario.so_far or desk.scenario.stay_close) and (
        finding := findings_of(desk.workspace, desk.document.id).get(KEY)
    ):
        show_finding(desk, finding)


def _show_what_holds(desk: Desk) -> None:
    so_far = desk.scenario.so_far
    if so_far is not None:
        st.badge(f"Fixed until {clock(so_far.now)}", icon=":material/lock_clock:", color="gray")
        help_text = (
            "Forgets what is done, the delays and the vehicles taken out. The next solve plans from the morning."
        )
        st.button("Reopen the whole day", type="tertiary", help=help_text, on_click=_forget, args=("so_far",))
    if desk.scenario.stay_close is not None:
        help_text = "Until then, every solve stays close to the earlier plan."
        st.button("Stop staying close", type="tertiary", help=help_text, on_click=_forget, args=("stay_close",))


def _show_progress(run: jobs.Job) -> None:
    if not run.running:
        st.rerun()
    words = run.held_up or ("Getting the search ready…" if jobs.compiling() else "Searching…")
    st.caption(f":material/hourglass_top: {words}")


@action
def _forget(desk: Desk, field: str) -> None:
    desk.change("Reopen the whole day" if field == "so_far" else "Stop staying close", **{field: None})
    if not (desk.scenario.so_far or desk.scenario.stay_close):
        drop_finding(desk.workspace, desk.document.id, KEY)
