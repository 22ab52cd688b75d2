"""The Shipments tab."""

import streamlit as st

from coroute.model.places import Spot
from coroute.model.shipments import Shipment
from dashboard.editors import rows
from dashboard.editors.table import show_table
from dashboard.editors.tabs.finder import find_orders
from dashboard.session import Desk, action

_COLUMNS = ("id", "name", "demand", "pickup.window", "delivery.window", "max_ride_min", "prize", "passenger")
_ENDS = ("pickup.name", "delivery.name", "pickup.service_min", "delivery.service_min")


def show_shipments(desk: Desk) -> None:
    shipments = desk.scenario.shipments
    how = "Add one with the map's **Shipment** tool: click the pickup, then the drop-off."
    with st.container(horizontal=True, vertical_alignment="center"):
        if (matrix := desk.scenario.map.matrix) and matrix.ids:
            ends = Spot(at=matrix.ids[0]), Spot(at=matrix.ids[-1])
            st.button("Add a shipment", icon=":material/add:", on_click=action(rows.add_shipment), args=ends)
            how = "Choose its two places in the table."
        if not shipments:
            st.caption(f"No shipments yet. {how} **Import** takes a spreadsheet of them.")
            return
        shipments = find_orders(desk, "shipment", shipments, _wording, how)
    if shipments:
        show_table(desk, "shipments", shipments, first=(*_COLUMNS, "pickup.at", "delivery.at", *_ENDS))


def _wording(shipment: Shipment) -> str:
    places = (f"{end.name} {end.address}" for end in (shipment.pickup, shipment.delivery))
    return " ".join([shipment.id, shipment.name, *places])
