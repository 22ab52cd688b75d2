"""Puts a solve's progress on the page."""

from pathlib import Path

import streamlit as st

from coroute import jobs
from dashboard.progress.status import PREFIX, status

_HERE = Path(__file__).parent
_component = st.components.v2.component(
    "progress",
    html='<div class="search"><div class="text"><b></b><p></p><progress aria-label="Search"></progress></div>'
    '<div class="chart"></div></div>',
    css=(_HERE / "progress.css").read_text(encoding="utf-8"),
    js=(_HERE / "progress.js").read_text(encoding="utf-8"),
)


def show_progress(scenario_id: str, job: jobs.Solve) -> None:
    with st.container(key="progress", horizontal=True, vertical_alignment="center", wrap=False):
        data = {"url": f"{PREFIX}/{scenario_id}", "status": status(job)}
        _component(key="search", data=data, on_ended_change=lambda: None)
        st.button("Stop", icon=":material/stop:", on_click=job.cancel.set, disabled=job.cancel.is_set())
