"""A large plan's routes come in pages."""

from streamlit.testing.v1 import AppTest

from coroute.model.plan import Route
from dashboard.results.paging import pages_of


def routes(*sizes):
    stops = [[{"x": 0, "y": 0, "visits": [{"id": "a"}] * size}] for size in sizes]
    return [Route(vehicle="van", unit=unit, stops=each) for unit, each in enumerate(stops, start=1)]


def test_only_a_large_plan_has_pages_and_no_route_is_cut():
    assert pages_of(routes(300, 100, 1, 799)) == [[0, 1, 2, 3]]
    assert pages_of(routes(300, 100, 1, 800)) == [[0, 1], [2], [3]]


def chooser():
    import streamlit as st

    from dashboard.results.paging import choose_routes

    st.session_state["shown"] = choose_routes(st.session_state["routes"], st.session_state["focus"])


def test_the_page_turns_to_a_route_that_comes_into_focus_and_can_be_turned_on():
    page = AppTest.from_function(chooser, default_timeout=120)
    page.session_state["routes"], page.session_state["focus"] = routes(*[200] * 8), []
    assert page.run().session_state["shown"] == [0, 1]
    page.session_state["focus"] = [5, 0]  # a journey through two vehicles
    assert page.run().session_state["shown"] == [0, 4, 5]
    assert page.selectbox[0].set_value(3).run().session_state["shown"] == [6, 7]
