"""A customer's or a route's place in the plan: change it by hand, or lock it."""

from functools import partial

import streamlit as st

from coroute import editing
from coroute.drawing import LOOKS, icon_svg
from coroute.model.plan import Route
from dashboard.editors import hand
from dashboard.editors.form import hold
from dashboard.session import Desk, Reading, action, catch_up
from dashboard.text import plain, route_name

_STOP_WORDS = {"door": "After", "meet": "Walks to"}


def show_route_lock(desk: Desk, route: Route) -> None:
    key, locked = f"lock-{route_name(route)}", editing.is_route_locked(desk.scenario, route.vehicle, route.unit)
    hold(desk, key, locked, partial(hand.lock_route, desk, route))
    st.toggle("Lock this route", locked, key=key, on_change=catch_up, help="The search then plans the rest around it.")


def show_customer_in_plan(desk: Desk, reading: Reading, customer_id: str) -> None:
    service = reading.services.get(customer_id)
    if service:
        look, (who, *walk) = LOOKS[service.mode], reading.describe(service)
        with st.container(horizontal=True, gap="xsmall", wrap=False):
            st.markdown(icon_svg(look.icon, look.colour, 22), unsafe_allow_html=True, width=24)
            st.markdown("  \n".join([f"**{plain(who)}**", *map(plain, walk)]), width="stretch")
        key, locked = f"keep-{customer_id}", any(each.customer == customer_id for each in desk.scenario.locks.customers)
        hold(desk, key, locked, partial(hand.lock_customer, desk, customer_id))
        st.toggle(f"Lock to {plain(route_name(reading.routes[service.route]))}", locked, key=key, on_change=catch_up)
    for unserved in reading.report.plan.unserved:
        if unserved.id == customer_id:
            st.markdown(f":red[**Not served.**] {plain(unserved.message)}")
    if not desk.document.out_of_date and any(vehicle.count for vehicle in desk.scenario.vehicles):
        with st.expander("Change by hand", type="compact"):
            _show_move(desk, reading, customer_id)


def _show_move(desk: Desk, reading: Reading, customer_id: str) -> None:
    now = editing.find_customer(desk.scenario, reading.report.plan, customer_id)
    routes = {(route.vehicle, route.unit): route for route in reading.routes}
    vehicles = {key: route_name(route) for key, route in routes.items()}
    for each in desk.scenario.vehicles:
        if spare := next((unit for unit in range(1, each.count + 1) if (each.id, unit) not in routes), None):
            vehicles[each.id, spare] = f"{each.id} {spare} (unused)"
    key = f"{desk.document.plan_id}-{customer_id}"
    index = list(vehicles).index((now.vehicle, now.unit)) if now else 0
    vehicle = st.selectbox("Vehicle", list(vehicles), index, vehicles.__getitem__, f"vehicle-{key}")
    ways = editing.ways_to_serve(desk.scenario, vehicle[0])
    index = ways.index(now.way) if now and (now.vehicle, now.unit) == vehicle and now.way in ways else 0
    way = st.selectbox("How", ways, index, _way_words, f"way-{key}-{vehicle}")
    stops = routes[vehicle].stops if vehicle in routes else []
    lead = _STOP_WORDS.get(way.mode, "Leaves from")
    positions: dict[int, str] = {-1: "Wherever is best"}
    positions |= {number: f"{lead} stop {number}: {stop.name}" for number, stop in enumerate(stops)}
    if way == editing.DOOR and any(each.id == vehicle[0] and each.end for each in desk.scenario.vehicles):
        positions.pop(len(stops) - 1 if stops else -2, None)  # nothing comes after the return
    stop = st.selectbox("Position", list(positions), 0, positions.__getitem__, f"stop-{key}-{vehicle}-{way}")
    with st.container(horizontal=True):
        st.button(
            "Move", on_click=action(hand.move_customer), args=(customer_id, vehicle, way, None if stop < 0 else stop)
        )
        if now:
            st.button("Leave out", type="tertiary", on_click=action(hand.leave_unserved), args=(customer_id,))


def _way_words(way: editing.Way) -> str:
    short = LOOKS[way.mode].short
    return short if way.mode == "driver" or way.helper is None else f"{short}: {way.helper}"
