"""The last step of both ways to get orders: putting them in the scenario."""

from collections.abc import Callable, Sequence

import streamlit as st

from coroute.drawing import counted, number
from coroute.formats import tables
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from dashboard.text import plain

OnImport = Callable[[Scenario, str], None]


def ask_replace(scenario: Scenario, key: str) -> bool:
    if not scenario.orders:
        return True
    present = tables.count_orders(scenario.orders)
    choices = {True: f"Replace the scenario's {present}", False: "Add to them"}
    return st.radio(
        "Replace or add",
        choices,
        format_func=choices.__getitem__,
        horizontal=True,
        label_visibility="collapsed",
        key=key,
    )


def fit_fleet(scenario: Scenario, orders: Sequence[Customer | Shipment], *, replace: bool, key: str) -> Scenario:
    """The scenario with the orders in it, after a word on whether its fleet can carry them."""
    changed = tables.with_orders(scenario, orders, replace=replace)
    largest = max((float("inf") if each.capacity is None else each.capacity for each in changed.vehicles), default=0)
    whole = [order for order in orders if isinstance(order, Shipment) or not order.splittable]
    if heavy := sum(order.demand > largest for order in whole):
        st.warning(
            f"No vehicle can carry {counted(heavy, 'order')}: the largest takes {number(largest)}. "
            "After the import, set the capacity in the same unit as your loads."
        )
    if orders and scenario.vehicles and (new := tables.unlimited_loads(scenario, changed.load_names)):
        st.info(
            f"The vehicles have no limit on {plain(' or '.join(new))} yet, so they get one that holds everything. "
            "After the import, set their real capacities."
        )
    if roomier := tables.with_room(changed):
        more = sum(each.count for each in roomier.vehicles) - sum(each.count for each in changed.vehicles)
        if st.checkbox(f"Add {counted(more, 'vehicle')}, since the fleet cannot carry this much", True, key=key):
            changed = roomier
    if orders and not scenario.vehicles:
        st.caption("The scenario has no vehicles yet, so it gets a default fleet, which you can change.")
    return changed


def take_button(
    label: str, changed: Scenario, orders: Sequence[Customer | Shipment], on_import: OnImport, *, key: str
) -> None:
    if st.button(label, type="primary", disabled=not orders, key=key):
        on_import(changed, f"Import {tables.count_orders(orders)}")
        st.rerun()
