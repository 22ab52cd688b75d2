"""Where the cost goes, what each way of serving does, how full the vehicles are, and how far customers walk."""

import altair as alt
import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from coroute.drawing import LOOKS, duration
from coroute.model.plan import Costs
from dashboard.results.axes import clock_axis
from dashboard.results.outcomes import mode_label, show_energy, show_figures, show_hours, show_profit
from dashboard.results.paging import choose_routes
from dashboard.session import Reading, Selection
from dashboard.text import plain, route_name

_HEIGHT = 250


def show_analysis(reading: Reading, selection: Selection) -> None:
    scenario = reading.scenario
    with st.grid(2, min_column_width=400, gap="medium"):
        if any(order.prize is not None for order in scenario.orders):
            with _panel("Revenue and profit"):
                show_profit(reading)
        with _panel("By way of serving"):
            _show_modes(reading)
        with _panel("Cost breakdown"):
            _show_costs(reading)
        with _panel("Load along each route"):
            shown = choose_routes(reading.routes, [] if selection.route is None else [selection.route])
            _show_loads(reading, selection, shown, None)
        for name in scenario.load_names:
            with _panel(f"Load along each route: {name}"):
                _show_loads(reading, selection, shown, name)
        if any(order.max_walk_m != 0 for order in scenario.orders):
            with _panel("How far customers walk"):
                _show_walks(reading)
        with _panel("Energy and CO2"):
            show_energy(reading)
        if reading.topics & {"windows", "overtime", "workload"}:
            with _panel("Lateness and working time"):
                show_hours(reading)


def _panel(title: str) -> DeltaGenerator:
    panel = st.container()
    panel.markdown(f"#### {plain(title)}")
    return panel


def _show_modes(reading: Reading) -> None:
    units, rows = reading.units, []
    for mode, kpis in reading.report.kpis.modes.items():
        travel = ["–", "–"] if mode == "carrier" else [units.distance(kpis.km), duration(kpis.wait_min)]
        rows.append((mode_label(mode), [f"{kpis.customers:,}", *travel, units.money(kpis.cost)]))
    show_figures(("Orders" if reading.scenario.shipments else "Customers", "Distance", "Waiting", "Cost"), rows)
    st.caption("The vehicles' own distance, waiting and cost stand in the first row.")


def _show_costs(reading: Reading) -> None:
    plans = {"This plan": reading.report.kpis}
    if reading.source.baseline is not None and reading.source.baseline_routes is not None:
        plans["Door to door"] = reading.source.baseline
    if reading.report.kpis.hand_overs and (without := reading.source.without_hand_overs):
        plans["Without hand-overs"] = without
    rows = pd.DataFrame(
        {"plan": plan, "cause": field.title, "cost": cost, "amount": reading.units.money(cost)}
        for name, field in Costs.model_fields.items()
        if any(getattr(kpis.costs, name) for kpis in plans.values())
        for plan, kpis in plans.items()
        for cost in [getattr(kpis.costs, name)]
    )
    if rows.empty:
        st.caption("This plan costs nothing.")
        return
    scale = alt.Scale(domain=list(plans), range=["#0B6B63", "#B4BDBB", "#6B7A90"])
    base = alt.Chart(rows).encode(
        x=alt.X("cost:Q", axis=None, scale=alt.Scale(domain=[0, rows["cost"].max() * 1.25])),
        y=alt.Y("cause:N", title=None, sort=None, axis=alt.Axis(labelLimit=160)),
        yOffset=alt.YOffset("plan:N", sort=list(plans)),
    )
    bars = base.mark_bar().encode(color=alt.Color("plan:N", title=None, scale=scale).legend(orient="bottom"))
    amounts = base.mark_text(align="left", dx=4).encode(text="amount:N")
    st.altair_chart(bars + amounts, height=max(150, 20 * len(rows) + 70), alt="Cost by cause")


def _show_loads(reading: Reading, selection: Selection, shown: list[int], load_name: str | None) -> None:
    names = {index: route_name(reading.routes[index]) for index in shown}
    rows = pd.DataFrame(
        {
            "time": each.end,
            "load": dict(each.other_loads).get(load_name, 0) if load_name else each.load,
            "vehicle": names[each.route],
            "route": each.route,
        }
        for each in reading.report.activities
        if each.mode == "door" and each.route in names
    )
    if rows.empty:
        st.caption("No vehicle runs in this plan.")
        return
    rows["strength"] = [1.0 if selection.route in (None, route) else 0.15 for route in rows["route"]]
    scale = alt.Scale(domain=list(names.values()), range=[reading.colours[index] for index in names])
    colour = alt.Color("vehicle:N", title=None, scale=scale)
    chart = alt.Chart(rows).mark_line(interpolate="step-after")
    chart = chart.encode(
        x=clock_axis("time", rows["time"].min(), rows["time"].max()),
        y=alt.Y("load:Q", title=f"{load_name or 'Load'} on board"),
        color=colour.legend(symbolLimit=10),
        opacity=alt.Opacity("strength:Q", scale=None),
        tooltip=[alt.Tooltip("vehicle:N", title="Vehicle"), alt.Tooltip("load:Q", title="Load", format=",.4~f")],
    )
    st.altair_chart(chart, height=_HEIGHT, alt="Load on board over the day")


def _show_walks(reading: Reading) -> None:
    units = reading.units
    walks = [service.visit.walk_m for service in reading.services if service.mode == "meet"]
    if not walks:
        st.caption("No customer walks in this plan.")
        return
    chart = alt.Chart(pd.DataFrame({"walk": map(units.from_m, walks)})).mark_bar(color=LOOKS["meet"].colour)
    chart = chart.encode(
        x=alt.X("walk:Q", bin=alt.Bin(maxbins=12), title=f"Walk, one way ({units.walk_unit})"),
        y=alt.Y("count():Q", title="Customers", axis=alt.Axis(tickMinStep=1)),
    )
    st.altair_chart(chart, height=_HEIGHT, alt="Customers by the length of their walk")
    st.caption(f"On average {units.walk(sum(walks) / len(walks))}, and at most {units.walk(max(walks))}.")
