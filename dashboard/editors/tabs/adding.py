"""The menu that adds a customer, depot or hub at a place that is typed or searched for."""

from collections.abc import Callable

import streamlit as st

from coroute import cities
from coroute.errors import InputError
from coroute.model.places import Spot
from dashboard.session import Desk, action
from dashboard.text import plain

_Add = Callable[[Desk, Spot, str], None]


def show_adder(desk: Desk, noun: str, add: _Add) -> None:
    where, key = desk.scenario.map, f"add-{noun}"
    menu = st.popover(f"Add a {noun}", icon=":material/add:", key=key, on_change="rerun")
    if not menu.open:
        return
    with menu, st.container(width=360):
        if where.matrix is not None:
            found = [("Add it here", Spot(at=st.selectbox("Place in the matrix", where.matrix.ids)))]
        elif where.plane:
            found = [("Add it here", Spot(st.number_input("x (km)", value=0.0), st.number_input("y (km)", value=0.0)))]
        else:
            found = _search(desk, key)
        for index, (label, spot) in enumerate(found):
            name = label if where.kind == "streets" else ""
            st.button(
                plain(label),
                icon=":material/add_location:",
                key=f"{key}-{index}",
                on_click=_add,
                args=(key, add, spot, name),
            )
        if where.matrix is None:
            st.caption(f"Or use the map's **{noun.capitalize()}** tool, and click where it goes.")


def _search(desk: Desk, key: str) -> list[tuple[str, Spot]]:
    where = desk.scenario.map
    words = st.text_input("Street, corner or address", key=f"{key}-words", live=True).strip()
    if not words:
        return []
    try:
        if st.button(
            "Look it up online",
            type="tertiary",
            icon=":material/travel_explore:",
            help="Sends these words to OpenStreetMap's address service.",
        ):
            found, nothing = (
                cities.look_up_address(where, words),
                "The address service knows no such place on this map.",
            )
        else:
            found, nothing = cities.search_streets(where, words, most=5), "This map has no such street."
    except InputError as error:
        found, nothing = [], str(error)
    if not found:
        st.caption(plain(nothing))
    return [(each.name, Spot(each.lon, each.lat)) for each in found]


@action
def _add(desk: Desk, menu_key: str, add: _Add, spot: Spot, name: str) -> None:
    st.session_state[menu_key] = False
    add(desk, spot, name)
    desk.bring_into_sight(spot)
