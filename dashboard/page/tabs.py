"""Under the map: the plan in detail, and the scenario's tables. Only the open tab is built."""

import streamlit as st

from dashboard.editors.tabs.customers import show_customers
from dashboard.editors.tabs.fleet import show_helpers, show_vehicles
from dashboard.editors.tabs.places import show_depots_and_zones
from dashboard.editors.tabs.settings import show_settings
from dashboard.editors.tabs.shipments import show_shipments
from dashboard.results.analysis import show_analysis
from dashboard.results.stops import show_stops
from dashboard.results.timeline import show_timeline
from dashboard.session import Desk, Reading

_EDITORS = {
    "Customers": show_customers,
    "Shipments": show_shipments,
    "Vehicles": show_vehicles,
    "Helpers": show_helpers,
    "Depots and zones": show_depots_and_zones,
    "Settings": show_settings,
}
_RESULTS = {"Stops": show_stops, "Timeline": show_timeline, "Analysis": show_analysis}
# The map fills the window, so a tab that is clicked is brought up far enough to be read.
_RAISE_TAB = """<script>
window.raiseTab ||= (event) => {
  const top = event.target.closest?.(".st-key-tabs [role=tab]")?.getBoundingClientRect().top;
  const main = document.querySelector("[data-testid=stMain]");
  if (top > innerHeight * 0.6) main.scrollBy({ top: top - innerHeight * 0.5 });
};
document.addEventListener("click", window.raiseTab, true);
</script>"""


def show_tabs(desk: Desk, reading: Reading | None, *, solving: bool) -> None:
    names = [name for name in (*_RESULTS, *_EDITORS) if name != "Shipments" or "shipments" in desk.topics]
    orders = "Shipments" if desk.scenario.shipments and not desk.scenario.customers else "Customers"
    chosen = st.session_state.get("tab")
    if chosen not in names:
        st.session_state["tab"] = "Stops" if reading or solving else orders
    elif st.session_state.get("tab-names") != names:
        st.session_state["tab"] = chosen  # with other names it is a new widget, which would open its first tab
    st.session_state["tab-names"] = names
    for name, tab in zip(names, st.tabs(names, key="tab", on_change="rerun"), strict=True):
        if not tab.open:
            continue
        with tab:
            if name in _EDITORS:
                _EDITORS[name](desk)
            elif reading:
                _RESULTS[name](reading, desk.selection)
            else:
                st.caption("This fills in once there is a plan.")
    st.html(_RAISE_TAB, unsafe_allow_javascript=True)
