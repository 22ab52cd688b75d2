"""The day against the clock, with a lane for each vehicle and helper."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from coroute.checker.report import Activity
from coroute.drawing import HAND_OVER, INK, LOOKS, clock, duration, period
from coroute.drawing.hand_overs import Batch
from dashboard.results.axes import clock_axis
from dashboard.results.hand_overs import routes_in_focus, selected_batches
from dashboard.results.paging import choose_routes
from dashboard.session import Desk, Reading, Selection, Service, action

_TASKS = {
    "Driving": "#B4C2D6",
    "Parking": "#66708A",
    "Serving": LOOKS["door"].colour,
    "Meeting a customer": LOOKS["meet"].colour,
    "Pickup": "#6A35B5",
    "Drop-off": "#00A0B0",
    "Hand-over": HAND_OVER,
    "Break": "#8A1C4A",
    "Reloading": "#5F6B00",
    "Waiting": "#F0E2B6",
    "Launch or rendezvous": INK,
    **{LOOKS[mode].short: LOOKS[mode].colour for mode in ("drone", "robot", "walker", "driver")},
    "Window": "#9DB8B4",
}
_ACTIONS = {
    "pickup": "Pickup",
    "deliver": "Drop-off",
    "break": "Break",
    "reload": "Reloading",
    "launch": "Launch or rendezvous",
    "recover": "Launch or rendezvous",
    "wait": "Waiting",
}
_LANE_PX = 30


def show_timeline(reading: Reading, selection: Selection) -> None:
    focus = routes_in_focus(reading, selection)
    shown = set(choose_routes(reading.routes, focus))
    activities = [
        each
        for each in reading.report.activities
        if each.route in shown and each.mode != "meet" and each.action not in ("drop", "collect")
    ]
    if not activities:
        st.info("No vehicle runs in this plan.")
        return
    records = [_row(reading, selection, focus, activity) for activity in activities]
    rows = pd.DataFrame([*records, *_hand_over_rows(reading, selection, focus, shown)])
    _show_legend({*rows["task"], *["Window"] * bool(rows["opens"].notna().any())})
    chart, key = _chart(rows), f"timeline-{hash(selection)}"
    st.altair_chart(chart, key=key, on_select=lambda: _pick(key), alt="Timeline of the day")
    links = " A dotted line runs from the vehicle that gives to the one that takes." if reading.batches else ""
    st.caption(
        "Click a bar to select its customer, helper or route. The line under a lane spans its customers' windows."
        + links
    )


def _show_legend(tasks: set[str]) -> None:
    """The chart's own legend would not wrap on a narrow page."""
    keys = (f'<span><i style="background: {_TASKS[task]}"></i>{task}</span>' for task in _TASKS if task in tasks)
    st.markdown(f'<div class="chart-legend">{"".join(keys)}</div>', unsafe_allow_html=True)


def _chart(rows: pd.DataFrame) -> Any:
    lanes, first, last = list(rows["lane"].unique()), rows["start"].min(), rows["end"].max()
    windows = rows.dropna(subset="opens").assign(task="Window")
    shared: dict[str, Any] = {
        "y": alt.Y("lane:N", title=None, sort=lanes, scale=alt.Scale(domain=lanes), axis=alt.Axis(labelLimit=180)),
        "color": alt.Color("task:N", legend=None, scale=alt.Scale(domain=list(_TASKS), range=list(_TASKS.values()))),
    }
    faded = alt.Opacity("strength:Q", scale=None)

    def span(start: str, end: str) -> dict[str, Any]:
        return {"x": clock_axis(start, first, max(last, first + 1), "top"), "x2": f"{end}:Q"}

    tooltip = [alt.Tooltip(f"{name}:N", title=name.capitalize()) for name in ("lane", "task", "name", "time", "window")]
    picked = alt.selection_point("picked", fields=["route", "customer", "helper"])
    bars = alt.Chart(rows).mark_bar(height=14, cursor="pointer", stroke="white", strokeWidth=0.4)
    chosen = rows[rows["chosen"]]
    layers = [
        alt.Chart(windows[windows["chosen"]])
        .mark_bar(height=_LANE_PX - 4, opacity=0.45)
        .encode(**shared, **span("opens", "closes")),
        alt.Chart(windows.drop_duplicates(["lane", "opens", "closes"]))
        .mark_bar(height=3, yOffset=11, opacity=0.6, stroke="white")
        .encode(**shared, **span("opens", "closes")),
        bars.encode(**shared, **span("start", "end"), opacity=faded, tooltip=tooltip).add_params(picked),
        alt.Chart(chosen)
        .mark_bar(height=22, stroke="#F5B800", strokeWidth=3, description="Selected")
        .encode(**shared, **span("start", "end"), tooltip=tooltip),
    ]
    # A visit that takes no time would have no bar.
    brief = rows[(rows["end"] - rows["start"] < (last - first) / 400) & (rows["customer"] != "")]
    marks = alt.Chart(brief).mark_tick(size=14, thickness=2, orient="vertical")
    layers.insert(3, marks.encode(**shared, x=span("start", "end")["x"], opacity=faded, tooltip=tooltip))
    if "to_lane" in rows:
        sides = rows[rows["task"] == "Hand-over"]
        links = alt.Chart(sides.dropna(subset="to_lane")).mark_rule(strokeDash=[2, 3], strokeWidth=1.5)
        ends = alt.Chart(sides).mark_point(shape="diamond", size=130, filled=True, stroke="white", cursor="pointer")
        layers.append(links.encode(**shared, **span("start", "to_time"), y2="to_lane:N", opacity=faded))
        layers.append(
            ends.encode(**shared, x=span("start", "end")["x"], opacity=faded, tooltip=tooltip).add_params(picked)
        )
    return alt.layer(*layers).properties(height=alt.Step(_LANE_PX))


def _hand_over_rows(
    reading: Reading, selection: Selection, focus: list[int], shown: set[int]
) -> Iterator[dict[str, Any]]:
    """One for each side, however many loads it moves."""
    handling = {hub.id: hub.handling_min for hub in reading.scenario.hubs if not hub.holds}
    chosen: list[Batch] = selected_batches(reading, selection) if selection.customers or selection.helper else []
    for batch in reading.batches:
        minutes = handling.get(batch.hub or "", 0) * len(batch.orders)
        link = {"to_lane": batch.receiver.who, "to_time": batch.receiver.time}
        for side in (each for each in (batch.giver, batch.receiver) if each.route in shown):
            is_linked = side is batch.giver and batch.receiver.route in shown
            yield (link if is_linked else dict.fromkeys(link)) | {
                "lane": side.who,
                "task": "Hand-over",
                "start": side.time,
                "end": side.time + minutes,
                "route": side.route,
                "customer": batch.orders[0].id if len(batch.orders) == 1 else "",
                "helper": "" if batch.orders else batch.what,
                "name": batch.sentence,
                "time": clock(side.time),
                "window": "–",
                "chosen": batch in chosen,
                "strength": 1.0 if not focus or {batch.giver.route, batch.receiver.route} & set(focus) else 0.25,
            }


def _row(reading: Reading, selection: Selection, focus: list[int], activity: Activity) -> dict[str, Any]:
    service = _service(reading, activity)
    customer, window = (service.call.order, service.call.window) if service else (None, None)
    part = f", {service.task}" if service and service.task and not service.visit.action else ""
    is_lit = not focus or activity.route in focus
    if (helper := selection.helper) and activity.mode != "door":
        is_lit = activity.who == helper
    return {
        "lane": activity.who,
        "task": _task(activity, service),
        "start": activity.start,
        "end": activity.end,
        "route": activity.route,
        "customer": customer.id if customer else "",
        "helper": "" if activity.mode in ("door", "driver") else activity.who,
        "name": reading.name(customer.id) + part if customer else "–",
        "time": f"{period((activity.start, activity.end))} ({duration(activity.end - activity.start)})",
        "window": period(window) or "–",
        "opens": window[0] if window else None,
        "closes": window[1] if window else None,
        "chosen": customer is not None and customer.id in selection.customers,
        "strength": 1.0 if is_lit else 0.25,
    }


def _service(reading: Reading, activity: Activity) -> Service | None:
    if activity.action not in ("serve", "pickup", "deliver"):
        return None
    services = reading.services_of[activity.customer or ""]
    alike = [
        each for each in services if (each.route, each.visit.action or "serve") == (activity.route, activity.action)
    ]
    return min(alike, key=lambda each: abs((each.visit.start or 0) - activity.start))


def _task(activity: Activity, service: Service | None) -> str:
    if activity.action == "travel":
        return "Driving" if activity.mode == "door" else LOOKS[activity.mode].short
    if service and activity.action == "serve":
        return "Meeting a customer" if service.mode == "meet" else "Serving"
    return _ACTIONS.get(activity.action, "Parking")


@action
def _pick(desk: Desk, key: str) -> None:
    for point in st.session_state[key]["selection"].get("picked", [])[:1]:
        if point["customer"]:
            desk.select(Selection((point["customer"],)))
        else:
            desk.select(Selection(helper=point["helper"]) if point["helper"] else Selection(route=point["route"]))
