"""The Customers tab, and the tab of depots, hubs, zones and closures."""

from collections.abc import Callable

import streamlit as st

from coroute import cities
from coroute.errors import InputError
from coroute.model.places import Spot
from dashboard.editors import rows
from dashboard.editors.layout import changes
from dashboard.editors.specs import ROADS, rows_of
from dashboard.editors.table import show_table
from dashboard.session import Desk, Selection, action
from dashboard.text import plain

_CUSTOMER_COLUMNS = ("id", "name", "demand", "service_min", "window", "max_walk_m", "walk_cost_per_km", "address")
_Add = Callable[[Desk, Spot, str], None]


def show_customers(desk: Desk) -> None:
    customers, chosen = desk.scenario.customers, set(desk.selection.customers)
    with st.container(horizontal=True, vertical_alignment="center"):
        _show_adder(desk, "customer", rows.add_customer)
        if not customers:
            st.caption("No customers yet. **Import** takes a spreadsheet, or makes some up for a trial.")
            return
        words = st.text_input(
            "Find a customer",
            placeholder="Find a customer",
            icon=":material/search:",
            label_visibility="collapsed",
            width=240,
        ).casefold()
        if len(chosen) > 1:
            customers = [each for each in customers if each.id in chosen]
            st.button("Show all", type="tertiary", on_click=action(Desk.select), args=(Selection(),))
        if words:
            customers = [each for each in customers if words in f"{each.id} {each.name} {each.address}".casefold()]
        part = "" if len(customers) == len(desk.scenario.customers) else f"{len(customers):,} of "
        st.caption(f"{part}{len(desk.scenario.customers):,} in all. Double-click a cell to change it.")
    if customers:
        priced = ["prize"] if "profit" in desk.topics else []
        show_table(desk, "customers", customers, first=[*_CUSTOMER_COLUMNS, *priced])


def show_depots_and_zones(desk: Desk) -> None:
    scenario = desk.scenario
    _show_adder(desk, "depot", rows.add_depot)
    if scenario.depots:
        show_table(desk, "depots", scenario.depots, first=("id", "name"))
    if "hand_overs" in desk.topics:
        st.markdown("##### Hubs")
        with st.container(horizontal=True, vertical_alignment="center"):
            _show_adder(desk, "hub", changes.add_hub)
            st.caption(
                "Loads may change vehicle at a hub. To base a vehicle there, set **Starts at** under **Vehicles**."
            )
        if scenario.hubs:
            show_table(desk, "hubs", scenario.hubs, first=("id", "name", "handling_min", "holds", "once_per_vehicle"))
    for table, title, advice, is_wanted in (
        (
            "zones",
            "Access zones",
            "Draw one with the map's **Access zone** tool. Select it to say who stays out.",
            "zones" in desk.topics,
        ),
        (
            ROADS,
            "Closed roads",
            "Click a street with the map's **Close road** tool. It closes from junction to junction.",
            "traffic" in desk.topics and scenario.map.kind == "streets",
        ),
        (
            "traffic.closed_areas",
            "Closed areas",
            "Draw one with the map's **Close area** tool. No vehicle drives into it.",
            "traffic" in desk.topics,
        ),
        (
            "no_fly_zones",
            "No-fly zones",
            "Draw one with the map's **No-fly zone** tool. Select it to drag its corners.",
            True,
        ),
    ):
        if is_wanted and scenario.map.kind != "matrix":
            st.markdown(f"##### {title}")
            st.caption(advice)
            if drawn := rows_of(scenario, table):
                show_table(desk, table, drawn, first=("id", "name"))


def _show_adder(desk: Desk, noun: str, add: _Add) -> None:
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
