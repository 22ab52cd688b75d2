"""The plan at a glance: what a hand edit did, the routes, and who is left out."""

import streamlit as st

from coroute.drawing import LOOKS, UNSERVED, clock, counted
from coroute.editing import is_route_locked
from dashboard.editors import hand
from dashboard.results.picklist import Line, picklist
from dashboard.session import Desk, Reading, action
from dashboard.text import plain, route_name

_MOST_VIOLATIONS = 6


def show_verdict(desk: Desk, reading: Reading) -> None:
    violations = reading.report.violations
    edited, before = desk.before_hand_edit or (None, None)
    by_hand = before is not None and edited == desk.document.plan_id
    if not violations and not by_hand:
        return
    with st.container(border=True, key="verdict", gap="xxsmall"):
        if by_hand and before:
            kpis = reading.report.kpis
            change = kpis.cost_with_lost_prizes - before.kpis.cost_with_lost_prizes
            amount = plain(reading.units.money(abs(change)))
            effect = (
                "costs the same" if abs(change) < 0.005 else f"costs {amount} more" if change > 0 else f"saves {amount}"
            )
            st.markdown(f"**Your change {effect}.**")
        if not violations:
            st.markdown(":green[:material/check_circle: It breaks no rule.]")
        for violation in violations[:_MOST_VIOLATIONS]:
            st.markdown(f":red[:material/error:] :small[{plain(violation.message)}]")
        if len(violations) > _MOST_VIOLATIONS:
            st.caption(f"And {len(violations) - _MOST_VIOLATIONS} more.")


def show_routes(desk: Desk, reading: Reading) -> None:
    locks = desk.scenario.locks
    if reading.routes:
        st.markdown("#### Routes")
        lines = [
            Line(
                [
                    route_name(route)
                    + (" (locked)" if is_route_locked(desk.scenario, route.vehicle, route.unit) else ""),
                    f"{len(route.order_ids):,}",
                    reading.units.distance(route.km),
                    clock(route.stops[-1].depart) if route.stops else "",
                ],
                reading.colours[index],
                index,
            )
            for index, route in enumerate(reading.routes)
        ]
        # A vehicle that only feeds a hub serves nobody, and is not idle.
        work = "Carries" if any(batch.orders for batch in reading.batches) else "Serves"
        picklist("Routes", ["Vehicle", work, "Drives", "Back"], lines, height=330)
    if locks.routes or locks.customers:
        held = [
            counted(len(each), noun) for noun, each in (("route", locks.routes), ("customer", locks.customers)) if each
        ]
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption(f":material/lock: {' and '.join(held)} locked")
            st.button("Unlock all", type="tertiary", on_click=action(hand.unlock_all))


def show_left_out(reading: Reading) -> None:
    money, grey = reading.units.money, LOOKS["carrier"].colour
    if unserved := reading.missed:
        st.markdown("#### Not served")
        lines = [Line([reading.name(each.id), each.message], UNSERVED, customer=each.id) for each in unserved]
        picklist("Not served", ["Customer", "Why, and what would help"], lines, height=300)
    if reading.declined:
        st.markdown("#### Declined")
        lines = [
            Line(
                [
                    reading.name(each.id),
                    money(reading.orders[each.id].prize or 0),
                    "–" if each.price is None else money(each.price),
                ],
                grey,
                customer=each.id,
            )
            for each in reading.declined
        ]
        picklist("Declined", ["Order", "Pays", "Taken at"], lines, height=300)
        st.caption("Roughly the price at which each would be taken. Select one for the reason.")
    if carried := reading.report.plan.by_carrier:
        st.markdown("#### By carrier")
        lines = [Line([reading.name(each), money(reading.carrier_cost(each))], grey, customer=each) for each in carried]
        picklist("By carrier", ["Order", "Costs"], lines, height=300)
