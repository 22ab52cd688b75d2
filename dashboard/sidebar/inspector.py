"""Details of what is selected, and what can be done to it."""

from functools import partial

import streamlit as st

from coroute.drawing import Units, clock, counted, number
from coroute.drawing.areas import AREAS
from coroute.model.places import Customer, Place
from coroute.model.shipments import Shipment
from coroute.travel import ground_for
from dashboard.editors import rows
from dashboard.editors.cells import commit_to_all
from dashboard.editors.form import hold, show_fields, widget
from dashboard.editors.layout.changes import bar_from
from dashboard.editors.specs import ROADS, Spec, rows_of, specs_in_sight
from dashboard.results.hand_overs import journey, selected_batches
from dashboard.session import Desk, Reading, Selection, action, catch_up
from dashboard.sidebar.journey import show_batches, show_journey
from dashboard.sidebar.reassign import show_customer_in_plan, show_route_lock
from dashboard.text import name_of, plain, route_name

_ORDER_FIELDS = ("demand", "service_min", "window", "max_walk_m")
_SHIPMENT_FIELDS = ("demand", "max_ride_min", "pickup.window", "delivery.window")
_OWN_FIELDS = ("id", "name", "address", "lat", "lon", "x", "y", "at")
_BARRIERS = {
    "off_map": "It lies outside the map.",
    "cut_off": "No street leads there and back.",
    "far_from_street": "It is too far from a street for a vehicle.",
    "no_stopping": "Vehicles cannot stop here.",
}


def show_inspector(desk: Desk, reading: Reading | None, *, has_streets: bool) -> None:
    chosen, scenario = desk.selection, desk.scenario
    part, helper = chosen.part, chosen.helper
    if not (chosen.customers or chosen.depot or part or (reading and (helper or chosen.route is not None))):
        return
    with st.container(border=True, key="inspector", gap="xsmall"):
        if chosen.customer:
            _show_order(
                desk, next(each for each in scenario.orders if each.id == chosen.customer), reading, has_streets
            )
        elif chosen.customers:
            _show_many(desk)
        elif chosen.depot:
            depot = next(each for each in scenario.depots if each.id == chosen.depot)
            _title(name_of(depot))
            _show_kerb(desk, depot, has_streets)
            show_fields(desk, "depots", depot.id, ["name"], place="inspector")
        elif part:
            _show_part(desk, reading, *part, has_streets)
        elif reading and helper:
            _title(helper)
            show_journey(reading, journey(reading, chosen))
            return
        elif reading and chosen.route is not None:
            _show_route(desk, reading, chosen.route)
            return
        st.button("Delete", icon=":material/delete:", type="tertiary", on_click=action(rows.delete_selected))


def _title(text: str) -> None:
    with st.container(horizontal=True, vertical_alignment="top", wrap=False):
        st.markdown(f"#### {plain(text)}", width="stretch")
        st.button(
            "Clear selection",
            icon=":material/close:",
            type="tertiary",
            key="clear",
            on_click=action(Desk.select),
            args=(Selection(),),
        )


def _show_part(desk: Desk, reading: Reading | None, table: str, name: str, has_streets: bool) -> None:
    row = next(row for row in rows_of(desk.scenario, table) if row.id == name)
    fields = ["name"]
    if table == "hubs":
        _title(row.name or row.id)
        _show_kerb(desk, row, has_streets)
        show_batches(selected_batches(reading, desk.selection) if reading else [])
        fields += ["handling_min", "holds", "once_per_vehicle"]
    elif table == ROADS:
        _title("Closed road")
        st.caption("Closed from junction to junction, both ways. Drag the sign to close another block.")
    else:
        _title(AREAS[table].label)
        st.caption("Drag its corners to reshape it.")
    show_fields(desk, table, name, fields, place="inspector")
    if table == "zones":
        vehicles, key = desk.scenario.vehicles, f"barred-{desk.document.id}-{name}"
        barred = [each.id for each in vehicles if name in each.barred_from]
        hold(desk, key, barred, partial(bar_from, desk, name))
        st.multiselect(
            "Closed to", [each.id for each in vehicles], barred, key=key, placeholder="Nobody", on_change=catch_up
        )


def _show_order(desk: Desk, order: Customer | Shipment, reading: Reading | None, has_streets: bool) -> None:
    table, first = ("customers", _ORDER_FIELDS) if isinstance(order, Customer) else ("shipments", _SHIPMENT_FIELDS)
    _title(name_of(order))
    if isinstance(order, Customer):
        _show_kerb(desk, order, has_streets)
    else:
        _show_kerb(desk, order.pickup, has_streets, "Pickup: ")
        _show_kerb(desk, order.delivery, has_streets, "Drop-off: ")
    if reading:
        show_customer_in_plan(desk, reading, order.id)
    show_fields(desk, table, order.id, first, place="inspector", width=110)
    with st.expander("More details", type="compact"):
        rest = [name for name in specs_in_sight(desk, table) if name not in first]
        show_fields(desk, table, order.id, rest, place="inspector")


def _show_kerb(desk: Desk, place: Place, has_streets: bool, lead: str = "") -> None:
    if has_streets and desk.scenario.map.kind == "streets":
        ground = ground_for(desk.scenario)
        kerb = ground.kerbs([place.spot])[0]
        if kerb.barrier:
            st.caption(f":orange[:material/warning:] {lead}{_BARRIERS[kerb.barrier]}")
        else:
            street = ground.label(kerb.spot) or "the nearest street"
            away = f"{Units.of(desk.scenario).walk(kerb.moved_m)} from the kerb at" if kerb.moved_m >= 1 else "On"
            st.caption(plain(f"{lead}{away} {street}"))


def _show_many(desk: Desk) -> None:
    chosen = set(desk.selection.customers)
    tables = rows.order_tables(desk.scenario, chosen)
    _title(counted(len(chosen), tables[0].removesuffix("s") if len(tables) == 1 else "order"))
    st.caption(f"Load {number(sum(each.demand for each in desk.scenario.orders if each.id in chosen))} in all")
    table = tables[0] if len(tables) == 1 else st.selectbox("Change the", tables)
    specs = {name: spec for name, spec in specs_in_sight(desk, table).items() if name.split(".")[-1] not in _OWN_FIELDS}
    spec = specs[
        st.selectbox("Change for all of them", specs, list(specs).index("demand"), lambda name: specs[name].title)
    ]
    with st.form("many", border=False):
        widget(spec, f"many-{spec.name}")
        st.form_submit_button("Apply to all", on_click=_change_many, args=(table, spec))


@action
def _change_many(desk: Desk, table: str, spec: Spec) -> None:
    ids = [row.id for row in getattr(desk.scenario, table) if row.id in desk.selection.customers]
    commit_to_all(desk, table, ids, spec, st.session_state[f"many-{spec.name}"])
    desk.notices.append(f"Changed {counted(len(ids), table.removesuffix('s'))}.")


def _show_route(desk: Desk, reading: Reading, index: int) -> None:
    route, units = reading.routes[index], reading.units
    _title(route_name(route))
    if desk.selection.stop is not None:
        stop = route.stops[desk.selection.stop]
        st.markdown(plain(f"Stop {desk.selection.stop} at {clock(stop.arrive)}: {stop.name}"))
        st.caption(plain(", ".join(reading.name(visit.id) for visit in stop.visits if not visit.at_hub)))
        here = index, desk.selection.stop
        trades = selected_batches(reading, desk.selection)
        show_batches(
            [each for each in trades if here in ((side.route, side.stop) for side in (each.giver, each.receiver))]
        )
        if any(visit.walk_m for visit in stop.visits) and not desk.document.out_of_date:
            st.caption("Drag the meeting point on the map to move it.")
    capacity = next((each.capacity for each in reading.scenario.vehicles if each.id == route.vehicle), None)
    most = max(
        (each.load for each in reading.report.activities if (each.route, each.mode) == (index, "door")), default=0
    )
    load = number(max(route.load, most)) + ("" if capacity is None else f" of {number(capacity)}")
    facts = [
        counted(len(route.order_ids), "order" if reading.scenario.shipments else "customer"),
        units.distance(route.km),
        units.money(route.cost),
    ]
    st.markdown(plain(f"{' · '.join(facts)}\nHighest load {load}"))
    helpers = dict.fromkeys(reading.journeys.helper_on(index, sortie) for sortie in range(len(route.sorties)))
    for helper in filter(None, helpers):
        st.button(
            plain(f"Follow {helper}"),
            icon=":material/route:",
            type="tertiary",
            on_click=action(Desk.select),
            args=(Selection(helper=helper),),
        )
    show_route_lock(desk, reading, route)
