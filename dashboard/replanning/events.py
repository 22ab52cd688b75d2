"""The form for what has happened during the day."""

import streamlit as st

from coroute.drawing import clock, counted
from coroute.editing.renames import Renames
from coroute.errors import InputError
from coroute.formats.tables.values.times import read_time
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.replanning import Delay, Events, Unit, runs
from dashboard.replanning.prices import show_prices, show_search_time, typed_prices, typed_seconds
from dashboard.session import Desk, action
from dashboard.text import plain

_TOLD = {"Everyone": None, "Due within 1 h": 60, "Due within 30 min": 30, "Only who set out": 0}
_MOST_NAMED = 6
_MOST_SPARE_UNITS = 50


def show_events(desk: Desk, *, is_busy: bool) -> None:
    document, scenario = desk.document, desk.scenario
    if (plan := document.plan) is None:
        return
    key = f"replan-{document.id}-{document.plan_id}"
    units, orders = _units(scenario, plan), _orders(scenario, plan)
    with st.container(horizontal=True):
        help_text = "What has begun before this time is kept, as planned."
        st.text_input("Time now", clock(_usual_time(scenario, plan)), key=f"{key}-now", help=help_text, width=110)
        lists = (
            ("Cancel orders", "cancelled", orders),
            ("Delay vehicles", "delayed", units),
            ("Take out vehicles", "out", units),
        )
        for label, name, options in lists:
            st.multiselect(label, options, format_func=options.__getitem__, key=f"{key}-{name}", placeholder="None")
    if delayed := st.session_state[f"{key}-delayed"]:
        with st.container(horizontal=True):
            for owner in delayed:
                st.number_input(
                    plain(f"Delay of {units[owner]} (min)"), 1, 1440, 15, 5, key=f"{key}-delay-{owner}", width=190
                )
    st.caption(_edits(scenario, document.solved_for or scenario))
    with st.container(horizontal=True):
        help_text = "A van that is out has only its own parcels. This lets it load once more at a depot."
        st.toggle("Vans may go back for new parcels", True, key=f"{key}-return", help=help_text)
        is_close = st.toggle("Stay close to this plan", True, key=f"{key}-close")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        show_prices(desk, plan, key, disabled=not is_close)
        if any(visit.walk_m for route in plan.routes for visit in route.visits):
            st.selectbox("Meeting points told to", _TOLD, key=f"{key}-told", help="They keep theirs.", width=185)
        show_search_time(key, 2)
        st.button("Plan the rest of the day", type="primary", disabled=is_busy, on_click=_start, args=(key,))


def _usual_time(scenario: Scenario, plan: Plan) -> float:
    """That of the last replan, or else a quarter of an hour near the middle of the day."""
    if scenario.so_far is not None:
        return -(-scenario.so_far.now // 1)
    first = min((route.stops[0].arrive or 0 for route in plan.routes if route.stops), default=0)
    return (first + plan.kpis.finish) / 2 // 15 * 15


def _units(scenario: Scenario, plan: Plan) -> dict[tuple[str, int], str]:
    running = {(route.vehicle, route.unit) for route in plan.routes}
    out = {state.owner for state in scenario.so_far.vehicles if state.taken_out} if scenario.so_far else set()
    fleet = [
        (each.id, unit)
        for each in scenario.vehicles
        for unit in range(1, min(each.count, len(running) + _MOST_SPARE_UNITS) + 1)
    ]
    notes = {owner: " (taken out)" if owner in out else "" if owner in running else " (spare)" for owner in fleet}
    return {
        owner: f"{owner[0]} {owner[1]}{notes[owner]}" for owner in sorted(fleet, key=lambda each: each not in running)
    }


def _orders(scenario: Scenario, plan: Plan) -> dict[str, str]:
    """The latest first, since those can still be cancelled."""
    starts = {visit.id: visit.start or 0 for route in plan.routes for visit in reversed(route.visits)}
    return {
        order.id: (order.name or order.id) + (f", {clock(starts[order.id])}" if order.id in starts else "")
        for order in sorted(scenario.orders, key=lambda order: -starts.get(order.id, 0))
    }


def _edits(scenario: Scenario, made_for: Scenario) -> str:
    made_for = Renames.between(made_for, scenario).in_rows(made_for)
    now, before = ({order.id: order.name or order.id for order in each.orders} for each in (scenario, made_for))
    parts = []
    for noun, ours, theirs in (("new order", now, before), ("cancelled order", before, now)):
        if names := [name for key, name in ours.items() if key not in theirs]:
            listed = ", ".join(names[:_MOST_NAMED]) + ("…" if len(names) > _MOST_NAMED else "")
            parts.append(f"**{counted(len(names), noun)}:** {plain(listed)}.")
    return (
        " ".join(parts) or "Add new orders as usual, on the map or in the tables below. Then come back here to replan."
    )


@action
def _start(desk: Desk, key: str) -> None:
    typed = {name.removeprefix(f"{key}-"): value for name, value in st.session_state.to_dict().items()}
    try:
        now = read_time(typed["now"], "hhmm")
    except ValueError:
        now = None
    if now is None:
        raise InputError(f'Time now: "{typed["now"]}" is not a time of day. Write it like 10:30.')
    events = Events(
        now=float(now),
        cancelled=typed["cancelled"],
        delays=[
            Delay(vehicle=name, unit=unit, minutes=typed.get(f"delay-{name, unit}", 15))
            for name, unit in typed["delayed"]
        ],
        taken_out=[Unit(vehicle=name, unit=unit) for name, unit in typed["out"]],
        may_return=typed["return"],
        told_min=_TOLD.get(typed.get("told", "")),
    )
    prices = typed_prices(key) if typed["close"] else None
    runs.start_replan(desk.workspace, desk.document, events, prices, typed_seconds(key))
