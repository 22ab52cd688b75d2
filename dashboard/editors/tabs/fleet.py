"""The Vehicles and Helpers tabs."""

from dataclasses import replace

import streamlit as st

from coroute import samples
from coroute.drawing import LOOKS
from coroute.model.fleet import Helper, Vehicle
from dashboard.editors import rows
from dashboard.editors.form import hold, show_field, show_fields
from dashboard.editors.specs import specs_for, specs_in_sight
from dashboard.editors.table import show_table
from dashboard.editors.tabs.matrices import show_matrix
from dashboard.session import Cell, Desk, action, catch_up
from dashboard.text import plain

_VEHICLE_COLUMNS = ("id", "count", "capacity", "shift", "start", "end", "fixed_cost", "cost_per_km", "cost_per_hour")
_HELPER_GROUPS = {
    "": ("id", "kind", "speed_kmh", "capacity", "max_stops", "range_km"),
    "Costs": ("fixed_cost", "cost_per_km", "cost_per_hour", "wait_cost_per_hour"),
}


def show_vehicles(desk: Desk) -> None:
    vehicles = desk.scenario.vehicles
    with st.container(horizontal=True, vertical_alignment="center"):
        st.button("Add a vehicle type", icon=":material/add:", on_click=action(rows.add_vehicle))
        st.caption("A row for each type of vehicle. An empty limit is no limit.")
    if not vehicles:
        return
    parts = [
        name for name in specs_for(desk.scenario, "vehicles") if name.startswith(("carries.", "seats.", "driver_walk"))
    ]
    rules = [name for name, spec in specs_in_sight(desk, "vehicles").items() if spec.topic and name not in parts]
    show_table(desk, "vehicles", vehicles, first=_VEHICLE_COLUMNS, without=[*parts, *rules])
    for vehicle in vehicles:
        _show_details(desk, vehicle, parts, rules)


def _show_details(desk: Desk, vehicle: Vehicle, parts: list[str], rules: list[str]) -> None:
    with st.container(border=True):
        st.markdown(f"**On each {plain(vehicle.id)}**")
        show_fields(desk, "vehicles", vehicle.id, rules, place="crew", width=230)
        shown = [name for name in parts if vehicle.driver_walk or not name.startswith("driver_walk.")]
        shown.sort(key=lambda name: name.startswith("driver_walk"))
        show_fields(desk, "vehicles", vehicle.id, shown, place="crew")
        if desk.scenario.map.matrix:
            show_matrix(desk, "vehicles", vehicle.id)


def show_helpers(desk: Desk) -> None:
    helpers = {helper.id: helper for helper in desk.scenario.helpers}
    with st.container(horizontal=True, vertical_alignment="center"):
        presets = samples.helper_presets()
        st.menu_button("Add a helper", list(presets), icon=":material/add:", key="preset", on_click=_add_preset)
        if not helpers:
            st.caption("Drones, robots and walkers ride on a vehicle, leave it to serve customers, and rejoin it.")
            return
        chosen = desk.helper if desk.helper in helpers else next(iter(helpers))
        hold(desk, "helper", chosen, lambda picked: setattr(desk, "helper", picked))
        labels = {each.id: f"{LOOKS[each.kind].symbol} {plain(each.id)}" for each in helpers.values()}
        st.pills(
            "Helper",
            labels,
            format_func=labels.__getitem__,
            default=chosen,
            required=True,
            key="helper",
            on_change=catch_up,
            label_visibility="collapsed",
        )
    with st.container(border=True):
        _show_helper(desk, helpers[chosen])


def _show_helper(desk: Desk, helper: Helper) -> None:
    specs = specs_for(desk.scenario, "helpers")
    battery = [name for name in specs if name == "battery" or (helper.battery and name.startswith("battery."))]
    grouped = {name for group in _HELPER_GROUPS.values() for name in group}
    rest = [name for name in specs if name not in grouped and not name.startswith("battery")]
    groups = {**_HELPER_GROUPS, "Times and limits": rest, "Battery": battery if helper.kind == "drone" else []}
    for title, names in groups.items():
        if title and len(names) > 1:
            st.markdown(f"##### {title}")
        if names:
            show_fields(desk, "helpers", helper.id, names, place="helper")
    st.markdown("##### Rides on")
    carried, seats = (specs_for(desk.scenario, "vehicles")[f"{name}.{helper.id}"] for name in ("carries", "seats"))
    with st.grid(min_column_width=155):
        for vehicle in desk.scenario.vehicles:
            with st.container(gap="xxsmall"):
                spec = replace(carried, title=f"How many on each {vehicle.id}")
                show_field(desk, Cell("vehicles", vehicle.id, spec.name), spec, place="helper")
            if helper.any_vehicle:
                with st.container(gap="xxsmall"):
                    spec = replace(seats, title=f"Seats on each {vehicle.id}")
                    show_field(desk, Cell("vehicles", vehicle.id, spec.name), spec, place="helper")
    if desk.scenario.map.matrix:
        show_matrix(desk, "helpers", helper.id)
    st.button(
        "Delete this helper", icon=":material/delete:", on_click=action(rows.delete), args=("helpers", [helper.id])
    )


@action
def _add_preset(desk: Desk) -> None:
    desk.helper = rows.add_helper(desk, samples.helper_presets()[st.session_state["preset"]])
