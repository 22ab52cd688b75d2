"""The fields for what a change is worth, and for the search time."""

import streamlit as st

from coroute.model.plan import Plan
from coroute.replanning import Prices, fair_price
from dashboard.session import Desk
from dashboard.text import plain

_SECONDS = {2: "2 s", 5: "5 s", 15: "15 s", 60: "1 min"}
_FIELD_PX = 175


def show_prices(desk: Desk, plan: Plan, key: str, *, disabled: bool = False) -> None:
    close, fair = desk.scenario.stay_close, fair_price(plan)
    given = Prices(close.driver_cost, close.time_cost, close.within_min) if close else Prices(fair, fair)
    money = plain(f" ({desk.scenario.currency})") if desk.scenario.currency else ""
    steers = "It steers the search, and is no part of the plan's cost."
    fields = (
        (f"Change of driver{money}", f"For each order that another vehicle serves. {steers}"),
        (f"Change of time{money}", f"For each order that is served at another time. {steers}"),
        ("Same time within (min)", "Earlier or later."),
    )
    for (label, help_text), name, value in zip(fields, Prices._fields, given, strict=True):
        st.number_input(
            label,
            0.0,
            1e9,
            float(value),
            key=f"{key}-{name}",
            help=help_text,
            step=1.0,
            format="%g",
            width=_FIELD_PX,
            disabled=disabled,
        )


def show_search_time(key: str, seconds: int) -> None:
    index = list(_SECONDS).index(seconds)
    st.selectbox("Search for", _SECONDS, index, _SECONDS.__getitem__, key=f"{key}-seconds", width=110)


def typed_prices(key: str) -> Prices:
    return Prices(*(st.session_state[f"{key}-{name}"] for name in Prices._fields))


def typed_seconds(key: str) -> float:
    return float(st.session_state[f"{key}-seconds"])
