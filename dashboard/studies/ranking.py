"""What is each mode worth?"""

import streamlit as st

from coroute.store.studies import journals_of
from coroute.studies.study import MODES_KEY
from dashboard.session import Desk, Reading, action
from dashboard.studies.effort import can_study, show_effort, start
from dashboard.studies.running import show_study


def show_ranking(desk: Desk, _reading: Reading | None) -> None:
    if not can_study(desk.scenario):
        return
    journal = journals_of(desk.workspace, desk.document.id).get(MODES_KEY)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Rank the ways of serving", type="primary", on_click=_rank)
        st.checkbox(
            "Also try the ways that this scenario lacks",
            journal is None or journal.study.equip,
            key="study-equip",
            help="With the usual drone, robot, walker and walking limits. The scenario itself does not change.",
            width="stretch",
        )
        show_effort(desk)
    if journal:
        show_study(desk, journal)
    else:
        st.caption(
            "Plans the day door to door, with each way of serving alone, and with all together. "
            "You get what each one saves, and the daily price at which each helper breaks even."
        )


@action
def _rank(desk: Desk) -> None:
    start(desk, equip=st.session_state["study-equip"])
