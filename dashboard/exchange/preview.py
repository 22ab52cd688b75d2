"""What an import would take, and what stands in its way."""

from collections.abc import Iterator
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from coroute.drawing import INK, LOOKS, clock, counted, number, period
from coroute.drawing.frame import frame_around
from coroute.formats.tables import Reading, Table
from coroute.model.places import Customer, End
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from dashboard.text import plain

_MOST_PROBLEMS = 200
_ROW_PX = 30
_FIRST = ("Id", "Name", "Address")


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
    titles = [f"As it will be imported ({len(reading.orders):,})", "As it is in the file"]
    imported, original = st.tabs(titles)
    with imported:
        _grid(_order_frame(reading.orders))
    with original:
        columns = {table.title(n): [row.cell(n).text for row in table.rows] for n in range(len(table.headers))}
        _grid(pd.DataFrame(columns, index=pd.Index([row.number for row in table.rows], name="Row")))
    if notes:
        with st.container(height=100 if len(notes) > 4 else "content", border=False):
            st.caption("  \n".join(f":material/info: {plain(note)}" for note in notes))


def _order_frame(orders: dict[int, Customer | Shipment]) -> pd.DataFrame:
    """The fields that any of the orders has, under their titles and units."""
    rows = [list(_cells(order)) for order in orders.values()]
    shown = dict.fromkeys(["Id", *(title for row in rows for title, _, given in row if given)])
    usual = dict.fromkeys(title for row in rows for title, _, _ in row)
    columns = sorted((title for title in usual if title in shown), key=lambda title: title not in _FIRST)
    cells = [{title: value for title, value, _ in row} for row in rows]
    return pd.DataFrame(cells, index=pd.Index(list(orders), name="Row"), columns=columns or ["Id"])


def _cells(part: Customer | Shipment | End, end: str = "") -> Iterator[tuple[str, object, bool]]:
    """Each field's title and value, and whether the table gives it."""
    for name, field in type(part).model_fields.items():
        value = getattr(part, name)
        unit = field.json_schema_extra.get("unit") if isinstance(field.json_schema_extra, dict) else None
        title = f"{field.title} ({unit})" if unit and unit != "°" else str(field.title)
        if isinstance(value, End):
            yield from _cells(value, title)
        else:
            yield f"{end}: {title.lower()}" if end else title, _spelt(name, value), name in part.model_fields_set


def _spelt(name: str, value: Any) -> object:
    if name == "window":
        return period(value)
    if name in ("ready", "returns_due"):
        return clock(value)
    if isinstance(value, dict):
        return ", ".join(f"{load} {number(amount)}" for load, amount in value.items())
    if isinstance(value, list):
        return ", ".join(map(period, value) if name == "more_windows" else value)
    return value


def _grid(frame: pd.DataFrame) -> None:
    degrees = st.column_config.NumberColumn(format="%.5f")
    st.dataframe(
        frame,
        height=_ROW_PX * min(max(len(frame), 1), 5) + 38,
        row_height=_ROW_PX,
        placeholder="",
        column_config={
            str(name): degrees
            for name in frame
            if str(name).lower().endswith(("latitude", "longitude")) and frame[name].dtype == float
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
