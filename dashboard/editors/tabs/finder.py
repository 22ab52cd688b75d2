"""The box above a table of orders that narrows it to some words, or to what is selected on the map."""

from collections.abc import Callable
from typing import TypeVar

import streamlit as st

from coroute.model.orders import Order
from dashboard.session import Desk, Selection, action

_Order = TypeVar("_Order", bound=Order)


def find_orders(
    desk: Desk, noun: str, orders: list[_Order], wording: Callable[[_Order], str], advice: str
) -> list[_Order]:
    """Shows the box and a count, and returns the orders to list."""
    label, chosen, found = f"Find a {noun}", set(desk.selection.customers), orders
    words = st.text_input(
        label, placeholder=label, icon=":material/search:", label_visibility="collapsed", width=240
    ).casefold()
    if len(chosen) > 1:
        found = [each for each in found if each.id in chosen]
        st.button("Show all", type="tertiary", on_click=action(Desk.select), args=(Selection(),))
    if words:
        found = [each for each in found if words in wording(each).casefold()]
    part = "" if len(found) == len(orders) else f"{len(found):,} of "
    st.caption(f"{part}{len(orders):,} in all. {advice}")
    return found
