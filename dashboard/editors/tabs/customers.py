"""The Customers tab."""

import streamlit as st

from coroute.model.places import Customer
from dashboard.editors import rows
from dashboard.editors.table import show_table
from dashboard.editors.tabs.adding import show_adder
from dashboard.editors.tabs.finder import find_orders
from dashboard.session import Desk

_CUSTOMER_COLUMNS = ("id", "name", "demand", "service_min", "window", "max_walk_m", "walk_cost_per_km", "address")


def show_customers(desk: Desk) -> None:
    customers = desk.scenario.customers
    with st.container(horizontal=True, vertical_alignment="center"):
        show_adder(desk, "customer", rows.add_customer)
        if not customers:
            st.caption("No customers yet. **Import** takes a spreadsheet, or makes some up for a trial.")
            return
        customers = find_orders(desk, "customer", customers, _wording, "Double-click a cell to change it.")
    if customers:
        priced = ["prize"] if "profit" in desk.topics else []
        show_table(desk, "customers", customers, first=[*_CUSTOMER_COLUMNS, *priced])


def _wording(customer: Customer) -> str:
    return f"{customer.id} {customer.name} {customer.address}"
