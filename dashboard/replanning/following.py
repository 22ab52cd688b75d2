"""The form for planning the open scenario close to a saved plan, such as yesterday's."""

import streamlit as st

from coroute.errors import InputError
from coroute.replanning import Version, runs
from coroute.store.plans import open_plan, other_plans
from dashboard.replanning.prices import show_prices, show_search_time, typed_prices, typed_seconds
from dashboard.session import Desk, action
from dashboard.text import plain

_OWN = -1


def show_following(desk: Desk, *, is_busy: bool) -> None:
    document = desk.document
    saved = {each.id: each for each in other_plans(desk.workspace, document.id, document.plan_id)}
    names = ({_OWN: "This plan"} if document.plan else {}) | {key: each.name for key, each in saved.items()}
    if not names:
        st.caption("There is no plan to follow yet. Solve this scenario or another, such as yesterday's.")
        return
    st.caption("Plans this scenario so that customers keep their driver and their time. They are matched by id.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        chosen = st.selectbox(
            "Stay close to", names, format_func=names.__getitem__, key=f"follow-{document.id}", width=300
        )
        try:
            if chosen == _OWN and document.plan:
                earlier = Version(document.solved_for or document.scenario, document.plan)
            else:
                earlier = Version(*open_plan(desk.workspace, saved[chosen]))
        except InputError as error:
            st.error(plain(str(error)), icon=":material/error:")
            return
        key = f"follow-{document.id}-{chosen}"
        show_prices(desk, earlier.plan, key)
        show_search_time(key, 5)
        st.button("Plan the day", type="primary", disabled=is_busy, on_click=_start, args=(key, earlier))


@action
def _start(desk: Desk, key: str, earlier: Version) -> None:
    runs.start_following(desk.workspace, desk.document, earlier, typed_prices(key), typed_seconds(key))
