"""The Settings tab: the scenario's own fields, its map, and how the map is drawn."""

from functools import partial

import streamlit as st

from coroute import cities
from dashboard.editors.form import hold, show_fields
from dashboard.editors.layout.speeds import show_speeds
from dashboard.editors.tabs.matrices import show_matrix
from dashboard.editors.tabs.topics import show_topics
from dashboard.session import Desk, catch_up
from dashboard.workspace.streets import show_map_setting

_OF_TOPICS = ("even_work", "energy_price", "co2_price")


def show_settings(desk: Desk) -> None:
    kind = desk.scenario.map.kind
    on_streets = ["route_by", "speed_factor", "max_door_m"] if kind == "streets" else []
    st.markdown("##### Planning")
    show_fields(desk, "", "", ["objective", *on_streets, "customer_walk_kmh", *_OF_TOPICS], place="settings")
    show_topics(desk)
    if "traffic" in desk.topics:
        show_speeds(desk)
    st.markdown("##### Display")
    show_fields(desk, "", "", ["distance_unit", "currency"], place="settings")
    show_fields(desk, "", "", ["description"], place="settings", width=2000)
    st.markdown("##### Map")
    if kind == "streets":
        show_map_setting(desk)
        _show_tiles(desk)
    elif kind == "matrix":
        show_matrix(desk)
    else:
        st.caption("A plane: positions are in kilometres, and everyone travels in straight lines.")


def _show_tiles(desk: Desk) -> None:
    for name in ("online_tiles", "tiles_url"):
        hold(desk, name, getattr(desk, name), partial(setattr, desk, name))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.toggle(
            "Online map tiles",
            desk.online_tiles,
            key="online_tiles",
            disabled=cities.is_offline(),
            on_change=catch_up,
            help="Your browser then asks this server for pictures of the area in view. Off with COROUTE_OFFLINE.",
        )
        st.text_input("Tile address", desk.tiles_url, key="tiles_url", on_change=catch_up, width=440)
