"""The last step of both ways to get customers: putting them in the scenario."""

from collections.abc import Callable

import streamlit as st

from coroute.drawing import counted, number
from coroute.formats import tables
from coroute.model.places import Customer
from coroute.model.scenario import Scenario

OnImport = Callable[[Scenario, str], None]


def ask_replace(scenario: Scenario, key: str) -> bool:
    if not scenario.customers:
        return True
    present = counted(len(scenario.customers), "customer")
    choices = {True: f"Replace the scenario's {present}", False: "Add to them"}
    return st.radio(
        "Replace or add",
        choices,
        format_func=choices.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        key=key,
    )


def fit_fleet(scenario: Scenario, customers: list[Customer], *, replace: bool, key: str) -> Scenario:
    """The scenario with the customers in it, after a word on whether its fleet can carry them."""
    changed = tables.with_customers(scenario, customers, replace=replace)
    largest = max((float("inf") if each.capacity is None else each.capacity for each in changed.vehicles), default=0)
    if heavy := sum(customer.demand > largest for customer in customers):
        st.warning(
            f"No vehicle can carry {counted(heavy, 'order')}: the largest takes {number(largest)}. "
            "After the import, set the capacity in the same unit as your loads."
        )
    if roomier := tables.with_room(changed):
        more = sum(each.count for each in roomier.vehicles) - sum(each.count for each in changed.vehicles)
        if st.checkbox(f"Add {counted(more, 'vehicle')}, since the fleet cannot carry this much", True, key=key):
            changed = roomier
    if customers and not scenario.vehicles:
        st.caption("The scenario has no vehicles yet, so it gets a default fleet, which you can change.")
    return changed


def take_button(label: str, changed: Scenario, count: int, on_import: OnImport, *, key: str) -> None:
    if st.button(label, type="primary", disabled=not count, key=key):
        on_import(changed, f"Import {counted(count, 'customer')}")
        st.rerun()
