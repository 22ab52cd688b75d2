"""A switch for each way of serving, and the walking limit."""

from collections import Counter
from functools import partial
from math import inf
from typing import get_args

import streamlit as st

from coroute import samples
from coroute.drawing import LOOKS, Units, icon_svg
from coroute.model.fleet import HelperKind
from coroute.model.plan import Mode
from coroute.model.scenario import Modes, Scenario
from dashboard.editors import rows
from dashboard.editors.cells import commit_to_all
from dashboard.editors.form import hold
from dashboard.editors.specs import specs_for
from dashboard.session import Desk, Reading, catch_up
from dashboard.sidebar.sharing import show_hand_over_switch
from dashboard.text import plain

_SWITCHES: list[Mode] = ["meet", "drone", "robot", "walker", "driver"]
_WALK_STEPS_M = {
    "m": [*range(50, 1001, 50), 1500, 2000],
    "ft": [round(0.3048 * feet, 2) for feet in (*range(200, 3001, 200), 4000, 5000, 6000)],
}


def show_ways(desk: Desk, reading: Reading | None) -> None:
    only_shipments = desk.scenario.shipments and not desk.scenario.customers  # which helpers do not carry
    switches = _SWITCHES[: any(each.passenger for each in desk.scenario.shipments)] if only_shipments else _SWITCHES
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("#### Ways of serving", width="stretch")
        if reading and (reading.report.kpis.modes.keys() - {"door"} or reading.report.hand_overs):
            st.caption("Served", width="content")
    for mode in switches:
        field, look, key = Modes.model_fields[mode], LOOKS[mode], f"way-{mode}"
        on = getattr(desk.scenario.modes, mode) and _equipped(desk.scenario, mode)
        hold(desk, key, on, partial(_switch, desk, mode))
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
            st.markdown(icon_svg(look.icon, look.colour, 22), unsafe_allow_html=True, width=24)
            st.toggle(look.label, on, key=key, help=field.description, on_change=catch_up, width="stretch", wrap=True)
            if on and reading and mode in reading.report.kpis.modes:
                served = reading.report.kpis.modes[mode].customers
                share = f'<span class="share">{served:,}</span>'
                st.markdown(share, unsafe_allow_html=True, width="content")
        if on and mode == "meet" and desk.scenario.customers:
            _show_walking_limit(desk)
        if on and reading and not desk.document.out_of_date:
            kinds = {helper.id: helper.kind for helper in reading.scenario.helpers}
            for unused in reading.source.unused_helpers:
                if kinds.get(unused.id, "driver") == mode and mode not in _used(reading, unused.id):
                    st.caption(f":material/info: {plain(unused.message)}")
    show_hand_over_switch(desk, reading)


def _used(reading: Reading, helper_id: str) -> set[Mode]:
    """A hand edit may have put a helper to work since the search explained why it stayed on board."""
    return {each.mode for each in reading.services if each.sortie and each.sortie.helper == helper_id}


def _show_walking_limit(desk: Desk) -> None:
    customers, units = desk.scenario.customers, Units.of(desk.scenario)
    limits = Counter(customer.max_walk_m for customer in customers)
    usual = next((metres for metres, _ in limits.most_common() if metres != 0), 0)
    steps = sorted({*_WALK_STEPS_M[units.walk_unit], *([usual] if usual is not None else [])})
    spec, key = specs_for(desk.scenario, "customers")["max_walk_m"], f"walking-limit-{units.walk_unit}"

    def set_limit(metres: float) -> None:
        commit_to_all(
            desk, "customers", [each.id for each in desk.scenario.customers], spec, None if metres == inf else metres
        )

    hold(desk, key, inf if usual is None else usual, set_limit)
    with st.container(key="walking-limit", gap=None):
        st.select_slider(
            "Walking limit",
            [*steps, inf] if usual is None else steps,
            inf if usual is None else usual,
            format_func=lambda metres: "No limit" if metres == inf else units.walk(metres),
            key=key,
            help="How far customers will walk to meet the van, one way. Each can have their own in the table.",
            on_change=catch_up,
        )
        if len(limits) > 1:
            st.caption(f"Now for {limits[usual]:,} of {len(customers):,}. Move it to set everyone's.")


def _equipped(scenario: Scenario, mode: Mode) -> bool:
    if mode == "driver":
        return any(vehicle.driver_walk for vehicle in scenario.vehicles)
    if mode == "meet":
        walkers = [*scenario.customers, *(each for each in scenario.shipments if each.passenger)]
        return not walkers or any(each.max_walk_m != 0 for each in walkers)
    return any(helper.kind == mode for helper in scenario.helpers)


def _switch(desk: Desk, mode: Mode, on: bool) -> None:
    """Switching on what the fleet lacks equips it with the usual thing, so that one click is enough to try it."""
    scenario = desk.scenario
    modes = scenario.modes.model_copy(update={mode: on})
    if not on or _equipped(scenario, mode):
        desk.change(f"Switch {LOOKS[mode].label.lower()} {'on' if on else 'off'}", modes=modes)
    elif mode == "meet":
        customers = [
            customer.model_copy(update={"max_walk_m": samples.USUAL_WALK_M}) for customer in scenario.customers
        ]
        shipments = [
            each.model_copy(update={"max_walk_m": samples.USUAL_WALK_M * each.passenger}) for each in scenario.shipments
        ]
        desk.change("Let customers walk", modes=modes, customers=customers, shipments=shipments)
        desk.notices.append(f"Every customer may now walk up to {Units.of(scenario).walk(samples.USUAL_WALK_M)}.")
    elif mode in get_args(HelperKind):
        preset = next(helper for helper in samples.helper_presets().values() if helper.kind == mode)
        desk.helper = rows.add_helper(desk, preset)
        desk.notices.append(f"Each vehicle now carries a {mode}. Its details are under Helpers.")
    else:
        walk = samples.USUAL_DRIVER_WALK
        vehicles = [vehicle.model_copy(update={"driver_walk": walk}) for vehicle in scenario.vehicles]
        desk.change("Let drivers walk", modes=modes, vehicles=vehicles)
        desk.notices.append("Drivers may now park and walk. Their limits are under Vehicles.")
