"""The switch for hand-overs."""

from functools import partial
from typing import Any

import streamlit as st

from coroute.drawing import HAND_OVER, HAND_OVER_ICON, icon_svg
from coroute.errors import InputError
from coroute.formats.tables.fleet import default_depot
from coroute.formats.validation import parse
from coroute.model.fleet import Vehicle
from coroute.model.places import Hub
from coroute.model.scenario import Modes, Scenario
from dashboard.editors import rows
from dashboard.editors.form import hold
from dashboard.session import Desk, Reading, catch_up

_USUAL_HANDLING_MIN = 2


def show_hand_over_switch(desk: Desk, reading: Reading | None) -> None:
    field, on = Modes.model_fields["hand_over"], desk.scenario.modes.hand_over and _is_equipped(desk.scenario)
    hold(desk, "way-hand_over", on, partial(_switch, desk))
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.markdown(icon_svg(HAND_OVER_ICON, HAND_OVER, 22), unsafe_allow_html=True, width=24)
        st.toggle("Hand-overs", on, key="way-hand_over", help=field.description, on_change=catch_up, width="stretch")
        if on and reading and reading.batches:
            orders = {order.id for batch in reading.batches for order in batch.orders}
            sorties = [
                reading.routes[each.giver.route].sorties[each.sortie]
                for each in reading.batches
                if each.sortie is not None
            ]
            orders |= {visit.id for sortie in sorties for visit in sortie.visits}
            st.markdown(f'<span class="share">{len(orders):,}</span>', unsafe_allow_html=True, width="content")
    if on and reading and not reading.batches and not desk.document.out_of_date:
        st.caption(":material/info: Nothing changes vehicle in this plan.")


def _is_equipped(scenario: Scenario) -> bool:
    return bool(scenario.hubs) or any(helper.any_vehicle for helper in scenario.helpers)


def _switch(desk: Desk, on: bool) -> None:
    """Switching on what the day lacks gives it the kind of hand-over that suits its work."""
    scenario = desk.scenario
    modes = scenario.modes.model_copy(update={"hand_over": on})
    if not on or _is_equipped(scenario):
        desk.change(f"Switch hand-overs {'on' if on else 'off'}", modes=modes)
    elif not scenario.orders or not scenario.vehicles:
        raise InputError("There is nothing to hand over yet. Add orders and vehicles first.")
    elif scenario.customers and any(vehicle.carries for vehicle in scenario.vehicles):
        helpers = [helper.model_copy(update={"any_vehicle": True}) for helper in scenario.helpers]
        desk.change(
            "Let helpers change vehicle", modes=modes, helpers=helpers, vehicles=list(map(_roomier, scenario.vehicles))
        )
        desk.notices.append("Helpers may now rejoin any vehicle, and each has a spare seat. Seats are under Vehicles.")
    else:
        spot = default_depot(scenario).spot
        fields = {"id": rows.free_id("hub", scenario.depots), "handling_min": _USUAL_HANDLING_MIN}
        hub = parse(Hub, fields | scenario.map.position(spot))
        bikes = [_cargo_bikes(scenario, hub)] if scenario.customers else []
        desk.change("Add a hub", modes=modes, hubs=[hub], vehicles=[*scenario.vehicles, *bikes])
        desk.notices.append(f"There is now a hub{' with two cargo bikes' * bool(bikes)}. Drag it to its place.")


def _roomier(vehicle: Vehicle) -> Vehicle:
    seats = {name: max(count + 1, vehicle.seats_for(name)) for name, count in vehicle.carries.items()}
    return parse(Vehicle, dict(vehicle) | {"seats": vehicle.seats | seats})


def _cargo_bikes(scenario: Scenario, hub: Hub) -> Vehicle:
    """In the first vehicle's units of load and money: a fifth of its size and running costs, at the same wage."""
    van = scenario.vehicles[0]
    fields: dict[str, Any] = {"id": rows.free_id("cargo bike", scenario.vehicles, scenario.helpers), "start": hub.id}
    fields |= {"count": 2, "shift": van.shift, "cost_per_hour": van.cost_per_hour, "speed_kmh": 15}
    fields |= {"fixed_cost": van.fixed_cost / 5, "cost_per_km": van.cost_per_km / 5}
    fields |= {"capacity": van.capacity and van.capacity / 5}
    fields |= {"capacities": {name: limit / 5 for name, limit in van.capacities.items()}}
    return parse(Vehicle, fields)
