"""What an import would take, and what stands in its way."""

import altair as alt
import pandas as pd
import streamlit as st

from coroute.drawing import INK, LOOKS, counted, period
from coroute.drawing.frame import frame_around
from coroute.formats.tables import Reading, Table
from coroute.model.places import Customer
from coroute.model.scenario import Scenario
from dashboard.text import plain

_MOST_PROBLEMS = 200
_ROW_PX = 30


def show_problems(reading: Reading) -> None:
    if reading.problems:
        with st.container(border=True, gap="xsmall"):
            st.markdown(
                f":red[**{counted(reading.bad_rows, 'row')} cannot be taken.**] "
                "Correct the file and upload it again, or import the rest."
            )
            lines = [
                f"**Row {each.row}{plain(f', {each.column}') if each.column else ''}:** {plain(each.message)}"
                for each in reading.problems[:_MOST_PROBLEMS]
            ]
            if len(reading.problems) > _MOST_PROBLEMS:
                lines.append(f"… and {len(reading.problems) - _MOST_PROBLEMS:,} more.")
            with st.container(height=130 if len(lines) > 4 else "content", border=False):
                st.markdown("  \n".join(lines))


def show_rows(table: Table, reading: Reading) -> None:
    notes = [f"Not used: {', '.join(reading.unused)}."] * bool(reading.unused) + reading.notes
    titles = [f"As it will be imported ({len(reading.customers):,})", "As it is in the file"]
    imported, original = st.tabs(titles)
    with imported:
        _grid(_customer_frame(reading.customers))
    with original:
        columns = {table.title(n): [row.cell(n).text for row in table.rows] for n in range(len(table.headers))}
        _grid(pd.DataFrame(columns, index=pd.Index([row.number for row in table.rows], name="Row")))
    if notes:
        with st.container(height=100 if len(notes) > 4 else "content", border=False):
            st.caption("  \n".join(f":material/info: {plain(note)}" for note in notes))


def _customer_frame(customers: dict[int, Customer]) -> pd.DataFrame:
    """The fields that any of the customers has, under their titles and units."""
    given = {name for customer in customers.values() for name in customer.model_fields_set} | {"id"}
    first = ["id", "name", "address"]
    columns = {}
    for name in [*first, *(name for name in Customer.model_fields if name not in first)]:
        field = Customer.model_fields[name]
        unit = field.json_schema_extra.get("unit") if isinstance(field.json_schema_extra, dict) else None
        values = [getattr(customer, name) for customer in customers.values()]
        if name == "window":
            values = [period(window) for window in values]
        if name in given:
            columns[f"{field.title} ({unit})" if unit and unit != "°" else field.title] = values
    return pd.DataFrame(columns, index=pd.Index(list(customers), name="Row"))


def _grid(frame: pd.DataFrame) -> None:
    degrees = st.column_config.NumberColumn(format="%.5f")
    st.dataframe(
        frame,
        height=_ROW_PX * min(max(len(frame), 1), 5) + 38,
        row_height=_ROW_PX,
        placeholder="",
        column_config={
            name: degrees for name in ("Latitude", "Longitude") if name in frame and frame[name].dtype == float
        },
    )


def show_spread(scenario: Scenario, customers: list[Customer]) -> None:
    """Where new customers would lie, to scale, beside the depots."""
    places = [("Customer", each.spot) for each in customers] + [("Depot", each.spot) for each in scenario.depots]
    points = pd.DataFrame([(kind, spot.x, spot.y) for kind, spot in places], columns=["kind", "x", "y"])
    frame = frame_around([(spot.x, spot.y) for _, spot in places], scenario.map.kind == "streets").grown(1.1)
    kinds = ["Customer", "Depot"]
    chart = (
        alt.Chart(points)
        .mark_point(filled=True, opacity=0.85)
        .encode(
            x=alt.X("x", axis=None, scale=alt.Scale(domain=[frame.west, frame.east], nice=False)),
            y=alt.Y("y", axis=None, scale=alt.Scale(domain=[frame.south, frame.north], nice=False)),
            color=alt.Color("kind", title=None, scale=alt.Scale(domain=kinds, range=[LOOKS["door"].colour, INK])),
            shape=alt.Shape("kind", title=None, scale=alt.Scale(domain=kinds, range=["circle", "square"])),
            size=alt.Size("kind:O", title=None, scale=alt.Scale(domain=kinds, range=[30, 140])),
        )
    )
    st.altair_chart(chart.configure_legend(orient="bottom"), width=320, height=360)
