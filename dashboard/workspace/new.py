"""Start a scenario: choose a city, and then one of its samples or an empty day."""

import streamlit as st

from coroute import cities, samples
from coroute.model.scenario import Scenario
from dashboard.session import current_desk
from dashboard.text import plain
from dashboard.workspace.map_choice import choose_map


@st.dialog("Cities and samples", width="medium")
def new_scenario_dialog() -> None:
    where = choose_map("new", current_desk().scenario.map, plane=True)
    st.caption("Manhattan, Tempe, Beijing, Zagreb and the plane each have samples.")
    if where is None:
        return
    schematic = cities.is_schematic(where)
    for sample in samples.list_samples():
        fits = sample.map == where or (schematic and sample.map.kind == "streets")
        if fits and _offer(sample.name, sample.description, sample.id):
            scenario = samples.load_sample(sample.id)
            _open(samples.on_schematic(scenario) if schematic else scenario)
    if _offer("An empty day", "For your own customers. Importing them also sets up a depot and vans.", "empty"):
        _open(Scenario(name="A day on a plane" if where.plane else f"A day in {cities.title_of(where)}", map=where))


def _offer(name: str, description: str, key: str) -> bool:
    with st.container(border=True, horizontal=True, vertical_alignment="center", wrap=False, key=f"sample-{key}"):
        with st.container(gap=None):
            st.markdown(f"**{plain(name)}**")
            st.caption(plain(description))
        return st.button("Open", key=f"new-{key}")


def _open(scenario: Scenario) -> None:
    desk = current_desk()
    desk.open(desk.workspace.create(scenario))
    st.session_state["tab"] = "Customers"
    st.rerun()
