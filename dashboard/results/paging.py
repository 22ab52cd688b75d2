"""A large plan's routes, a few at a time: all at once could be neither read nor drawn quickly."""

from collections.abc import Sequence

import streamlit as st

from coroute.model.plan import Route
from dashboard.text import route_name

_MOST_VISITS = 1200
_VISITS_ON_A_PAGE = 400
_KEY = "page-of-routes"


def choose_routes(routes: Sequence[Route], focus: list[int]) -> list[int]:
    """All routes, or those of the page that the planner chooses. It turns to a route that comes into focus."""
    pages = pages_of(routes)
    if len(pages) < 2:
        return list(range(len(routes)))
    page = min(st.session_state.get(_KEY, 0), len(pages) - 1)
    if focus and (_KEY not in st.session_state or focus != st.session_state.get(f"{_KEY}-focus")):
        page = next(number for number, each in enumerate(pages) if focus[0] in each)
    st.session_state[_KEY], st.session_state[f"{_KEY}-focus"] = page, focus

    def title(number: int) -> str:
        ends = dict.fromkeys(route_name(routes[index]) for index in (pages[number][0], pages[number][-1]))
        return f"{' to '.join(ends)} (page {number + 1} of {len(pages)})"

    page = st.selectbox("Routes shown", range(len(pages)), format_func=title, key=_KEY, width=340)
    return sorted({*pages[page], *focus}) if focus and focus[0] in pages[page] else pages[page]


def pages_of(routes: Sequence[Route]) -> list[list[int]]:
    """The routes' indices in order. No route is cut."""
    sizes = [len(route.customer_ids) for route in routes]
    if sum(sizes) <= _MOST_VISITS:
        return [list(range(len(routes)))]
    pages: list[list[int]] = []
    room = 0
    for index, size in enumerate(sizes):
        if not pages or size > room:
            pages.append([])
            room = _VISITS_ON_A_PAGE
        pages[-1].append(index)
        room -= size
    return pages
