"""The side panel: what is selected, the checker's verdict, the ways of serving, the routes, and a proof."""

import streamlit as st

from dashboard.methods import show_methods
from dashboard.session import Desk, Reading
from dashboard.sidebar.inspector import show_inspector
from dashboard.sidebar.plan import show_left_out, show_routes, show_verdict
from dashboard.sidebar.ways import show_ways


def show_sidebar(desk: Desk, reading: Reading | None, *, has_streets: bool) -> None:
    with st.container(gap="xsmall"):
        if reading:
            show_verdict(desk, reading)
        with st.container():
            show_inspector(desk, reading, has_streets=has_streets)
    with st.container(gap="xsmall"):
        show_ways(desk, reading)
    if reading:
        with st.container(gap="xsmall"):
            show_routes(desk, reading)
            show_left_out(reading)
            show_methods(desk, reading)  # a missing customer matters more than a proof
