"""The "What if" view. A further study is one more entry in `STUDIES`."""

from collections.abc import Callable

import streamlit as st

from dashboard.replanning.view import show_replan
from dashboard.session import Desk, Reading
from dashboard.stress.view import show_stress
from dashboard.studies.comparing import show_comparison
from dashboard.studies.ranking import show_ranking
from dashboard.studies.sweeping import show_sweep

STUDIES: dict[str, Callable[[Desk, Reading | None], None]] = {
    "What is each mode worth?": show_ranking,
    "Sweep": show_sweep,
    "Compare plans": show_comparison,
    "Stress test": show_stress,
    "Replan": show_replan,
}
"""By the name on its button. Each gets the open scenario, and its plan if it has one."""


def show_studies(desk: Desk, reading: Reading | None) -> None:
    with st.container(key="what-if", border=True):
        name = st.pills(
            "Study", STUDIES, default=next(iter(STUDIES)), required=True, key="study", label_visibility="collapsed"
        )
        STUDIES[name](desk, reading)
