"""The list of hand-overs, and the journey of the load or the helper that is selected."""

import streamlit as st

from coroute.drawing import clock
from coroute.drawing.hand_overs import Batch
from coroute.drawing.journeys import Stage
from dashboard.results.picklist import Line, picklist
from dashboard.session import Reading, Selection


def journey(reading: Reading, selection: Selection) -> list[Stage]:
    if helper := selection.helper:
        return reading.journeys.of_helper(helper)
    return reading.journeys.of_order(selection.customer) if selection.customer in reading.orders else []


def routes_in_focus(reading: Reading, selection: Selection) -> list[int]:
    """Those that the selected journey uses, or else the selected one. Empty if all matter alike."""
    used = list(dict.fromkeys(stage.route for stage in journey(reading, selection)))
    return used or ([] if selection.route is None else [selection.route])


def selected_batches(reading: Reading, selection: Selection) -> list[Batch]:
    """Those that the selection takes part in; with nothing selected, all."""
    every, part = reading.batches, selection.part
    if helper := selection.helper:
        return [each for each in every if each.sortie is not None and each.what == helper]
    if selection.customers:
        chosen = set(selection.customers)
        return [each for each in every if any(order.id in chosen for order in (*each.orders, *each.bringing))]
    if part and part[0] == "hubs":
        return [each for each in every if each.hub == part[1]]
    return [each for each in every if selection.route in (None, each.giver.route, each.receiver.route)]


def show_hand_overs(reading: Reading, selection: Selection) -> None:
    shown, every = selected_batches(reading, selection), reading.batches
    if not shown:
        return
    columns = ["From", "At", "To", "At", "What", "Where", "How"]
    picklist("Hand-overs", columns, [_line(reading, each) for each in shown], height=230, icon_column=4)
    if len(shown) < len(every):
        st.caption(f"{len(shown):,} of the {len(every):,} hand-overs. Clear the selection to see all.")


def _line(reading: Reading, batch: Batch) -> Line:
    giver, receiver, colour = batch.giver, batch.receiver, reading.colours[batch.giver.route]
    how = "Joins the vehicle" if batch.sortie is not None else "Both meet" if batch.meeting else batch.holding
    cells = [giver.who, clock(giver.time), receiver.who, clock(receiver.time), batch.what, batch.place, how]
    if batch.sortie is not None:
        return Line(cells, colour, helper=batch.what, mode="hand_over")
    only = batch.orders[0].id if len(batch.orders) == 1 else None
    return Line(cells, colour, receiver.route, receiver.stop, only, mode="hand_over")
