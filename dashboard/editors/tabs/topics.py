"""A switch for each topic, whose fields are out of sight while it is off."""

from functools import partial

import streamlit as st

from coroute.model.topics import TOPICS, Topic
from dashboard.editors.form import hold
from dashboard.session import Desk, catch_up

_TABS: dict[Topic, str] = {
    "shipments": "Shipments",
    **dict.fromkeys(("returns", "split"), "Customers"),
    **dict.fromkeys(("profit", "priorities", "windows"), "{orders}"),
    **dict.fromkeys(("loads", "skills"), "Vehicles and {orders}"),
    "reloads": "Vehicles and Customers",
    **dict.fromkeys(("breaks", "overtime"), "Vehicles"),
    **dict.fromkeys(("workload", "energy"), "Vehicles and Planning"),
    "hand_overs": "Depots and zones, and Helpers",
    "zones": "Vehicles, and on the map",
    "traffic": "Speeds by time of day, and on the map",
}


def show_topics(desk: Desk) -> None:
    st.markdown("##### More rules")
    st.caption("Turn one on to see its fields. One that this scenario uses stays on until its fields are cleared.")
    orders = "Shipments" if desk.scenario.shipments and not desk.scenario.customers else "Customers"
    with st.grid(min_column_width=230, gap="xsmall"):
        for topic, heading in TOPICS.items():
            key, on = f"topic-{topic}", topic in desk.topics
            hold(desk, key, on, partial(desk.switch, topic))
            with st.container(gap=None):
                in_use = topic in desk.topics_in_use
                st.toggle(heading.title, on, key=key, help=heading.help, disabled=in_use, on_change=catch_up)
                if on:
                    st.caption(f"{'In use' if in_use else 'Set it'} under {_TABS[topic].format(orders=orders)}")
