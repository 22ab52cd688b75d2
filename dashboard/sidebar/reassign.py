"""A customer's or a route's place in the plan: change it by hand, or lock it."""

from functools import partial

import streamlit as st

from coroute import editing
from coroute.drawing import LOOKS
from coroute.model.plan import Route
from coroute.model.shipments import Shipment
from dashboard.editors import hand
from dashboard.editors.form import hold
from dashboard.session import Desk, Reading, action, catch_up
from dashboard.sidebar.journey import badge_of, show_journey, show_line
from dashboard.text import plain, route_name

_STOP_WORDS = {"door": "After", "meet": "Walks to"}


def show_route_lock(desk: Desk, reading: Reading, route: Route) -> None:
    key, locked = f"lock-{route_name(route)}", editing.is_route_locked(desk.scenario, route.vehicle, route.unit)
    hold(desk, key, locked, partial(hand.lock_route, desk, route))
    st.toggle("Lock this route", locked, key=key, on_change=catch_up, help="The search then plans the rest around it.")
    owners = editing.trading_with(reading.routes, [(route.vehicle, route.unit)])
    if partners := [
        route_name(each) for each in reading.routes if each is not route and (each.vehicle, each.unit) in owners
    ]:
        st.caption(plain(f"Hand-overs tie it to {', '.join(partners)}. They are locked and freed together."))


def show_customer_in_plan(desk: Desk, reading: Reading, customer_id: str) -> None:
    services = reading.services_of.get(customer_id, [])
    for service in services:
        lead, *more = reading.describe(service)
        show_line(*badge_of(reading, service.route, service.mode), lead, more)
    for line in reading.describe_ride(customer_id):
        st.caption(line)
    stages = reading.journeys.of_order(customer_id) if customer_id in reading.orders else []
    if len(stages) > isinstance(reading.orders.get(customer_id), Shipment):  # a direct ride is told already
        show_journey(reading, stages)
    if customer_id in reading.report.plan.by_carrier:
        show_line(LOOKS["carrier"].icon, LOOKS["carrier"].colour, reading.describe_carrier(customer_id), [])
    delivering = [service.route for service in services if service.visit.action != "pickup"]
    if len(set(delivering)) == 1:
        key, locked = f"keep-{customer_id}", any(each.customer == customer_id for each in desk.scenario.locks.customers)
        hold(desk, key, locked, partial(hand.lock_customer, desk, customer_id))
        st.toggle(f"Lock to {plain(route_name(reading.routes[delivering[0]]))}", locked, key=key, on_change=catch_up)
    for verdict, left_out in ((":red[**Not served.**]", reading.missed), ("**Declined.**", reading.declined)):
        for each in left_out:
            if each.id == customer_id:
                st.markdown(f"{verdict} {plain(each.message)}")
    if not desk.document.out_of_date and any(vehicle.count for vehicle in desk.scenario.vehicles):
        with st.expander("Change by hand", type="compact"):
            _show_move(desk, reading, customer_id)


def _show_move(desk: Desk, reading: Reading, customer_id: str) -> None:
    order = reading.orders[customer_id]
    if any(each.order == customer_id for each in reading.report.hand_overs):
        st.caption("Moving it undoes its hand-overs. A vehicle based at a hub gets a parcel brought there.")
    elif isinstance(order, Shipment):
        st.caption("Both ends move together.")
    elif any(service.task for service in reading.services_of.get(customer_id, [])):
        st.caption("Moving it gathers its parts into one visit.")
    now = editing.find_customer(desk.scenario, reading.report.plan, customer_id)
    routes = {(route.vehicle, route.unit): route for route in reading.routes}
    vehicles = {key: route_name(route) for key, route in routes.items()}
    for each in desk.scenario.vehicles:
        if spare := next((unit for unit in range(1, each.count + 1) if (each.id, unit) not in routes), None):
            vehicles[each.id, spare] = f"{each.id} {spare} (unused)"
    key = f"{desk.document.plan_id}-{customer_id}"
    index = list(vehicles).index((now.vehicle, now.unit)) if now else 0
    vehicle = st.selectbox("Vehicle", list(vehicles), index, vehicles.__getitem__, f"vehicle-{key}")
    ways = editing.ways_to_serve(desk.scenario, vehicle[0], customer_id)
    index = ways.index(now.way) if now and (now.vehicle, now.unit) == vehicle and now.way in ways else 0
    way = st.selectbox("How", ways, index, _way_words, f"way-{key}-{vehicle}")
    stops = routes[vehicle].stops if vehicle in routes else []
    lead = "Pickup after" if isinstance(order, Shipment) else _STOP_WORDS.get(way.mode, "Leaves from")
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
            st.button(
                "Give to the carrier" if order.falls_to_carrier else "Leave out",
                type="tertiary",
                on_click=action(hand.leave_unserved),
                args=(customer_id,),
            )


def _way_words(way: editing.Way) -> str:
    short = LOOKS[way.mode].short
    return short if way.mode == "driver" or way.helper is None else f"{short}: {way.helper}"
