"""Where the cost goes, what each way of serving does, how full the vehicles are, and how far customers walk."""

from html import escape

import altair as alt
import pandas as pd
import streamlit as st

from coroute.drawing import LOOKS, duration, icon_svg
from coroute.model.plan import Costs
from dashboard.results.axes import clock_axis
from dashboard.session import Reading, Selection
from dashboard.text import route_name

_HEIGHT = 250


def show_analysis(reading: Reading, selection: Selection) -> None:
    with st.grid(2, min_column_width=400, gap="medium"):
        with st.container():
            st.markdown("#### By way of serving")
            _show_modes(reading)
        with st.container():
            st.markdown("#### Cost breakdown")
            _show_costs(reading)
        with st.container():
            st.markdown("#### Load along each route")
            _show_loads(reading, selection)
        with st.container():
            st.markdown("#### How far customers walk")
            _show_walks(reading)


def _show_modes(reading: Reading) -> None:
    units, rows = reading.units, []
    for mode, kpis in reading.report.kpis.modes.items():
        look = LOOKS[mode]
        figures = [f"{kpis.customers:,}", units.distance(kpis.km), duration(kpis.wait_min), units.money(kpis.cost)]
        cells = "".join(f"<td>{escape(figure)}</td>" for figure in figures)
        rows.append(f"<tr><td>{icon_svg(look.icon, look.colour)} {look.label}</td>{cells}</tr>")
    head = "".join(f"<th>{title}</th>" for title in ("", "Customers", "Distance", "Waiting", "Cost"))
    st.markdown(f'<table class="figures"><tr>{head}</tr>{"".join(rows)}</table>', unsafe_allow_html=True)
    st.caption("The vehicles' own distance, waiting and cost stand in the first row.")


def _show_costs(reading: Reading) -> None:
    plans = {"This plan": reading.report.kpis}
    if reading.source.baseline is not None and reading.source.baseline_routes is not None:
        plans["Door to door"] = reading.source.baseline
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
    scale = alt.Scale(domain=list(plans), range=["#0B6B63", "#B4BDBB"])
    base = alt.Chart(rows).encode(
        x=alt.X("cost:Q", axis=None, scale=alt.Scale(domain=[0, rows["cost"].max() * 1.25])),
        y=alt.Y("cause:N", title=None, sort=None, axis=alt.Axis(labelLimit=160)),
        yOffset=alt.YOffset("plan:N", sort=list(plans)),
    )
    bars = base.mark_bar().encode(color=alt.Color("plan:N", title=None, scale=scale).legend(orient="bottom"))
    amounts = base.mark_text(align="left", dx=4).encode(text="amount:N")
    st.altair_chart(bars + amounts, height=max(150, 20 * len(rows) + 70), alt="Cost by cause")


def _show_loads(reading: Reading, selection: Selection) -> None:
    names = [route_name(route) for route in reading.routes]
    rows = pd.DataFrame(
        {"time": each.end, "load": each.load, "vehicle": names[each.route], "route": each.route}
        for each in reading.report.activities
        if each.mode == "door"
    )
    if rows.empty:
        st.caption("No vehicle runs in this plan.")
        return
    rows["strength"] = [1.0 if selection.route in (None, route) else 0.15 for route in rows["route"]]
    colour = alt.Color("vehicle:N", title=None, scale=alt.Scale(domain=names, range=reading.colours))
    chart = alt.Chart(rows).mark_line(interpolate="step-after")
    chart = chart.encode(
        x=clock_axis("time", rows["time"].min(), rows["time"].max()),
        y=alt.Y("load:Q", title="Load on board"),
        color=colour.legend(symbolLimit=10),
        opacity=alt.Opacity("strength:Q", scale=None),
        tooltip=[alt.Tooltip("vehicle:N", title="Vehicle"), alt.Tooltip("load:Q", title="Load", format=",.4~f")],
    )
    st.altair_chart(chart, height=_HEIGHT, alt="Load on board over the day")


def _show_walks(reading: Reading) -> None:
    units = reading.units
    walks = [service.visit.walk_m for service in reading.services.values() if service.mode == "meet"]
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
