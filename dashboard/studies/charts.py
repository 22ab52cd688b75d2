"""A finding's chart in Altair."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

import altair as alt
import pandas as pd
import streamlit as st

from coroute.drawing import INK, UNSERVED
from coroute.studies.findings import Chart
from coroute.studies.findings.charts import ACCENT

_CLOCK = "format(floor(datum.value / 60), '02') + ':' + format(floor(datum.value % 60), '02')"
_MOST_LABELLED = 9
_PICK = "pick"


def show_chart(
    chart: Chart, key: str, chosen: str | None = None, on_click: Callable[[str], None] | None = None
) -> None:
    """`chosen` is the key of a mark to single out. `on_click` gets the key of the mark that is clicked."""
    marks = pd.DataFrame(_records(chart, chosen))
    draw = {"bars": _bars, "curve": _curve, "heat map": _heat_map}[chart.kind]
    layers, target, height = draw(chart, alt.Chart(marks))
    tips = {"row": chart.row_title, "label": chart.label_title or " ", "text": chart.value_title}
    target = target.encode(tooltip=[alt.Tooltip(f"{name}:N", title=title) for name, title in tips.items() if title])
    if on_click is None:
        st.altair_chart(alt.layer(*layers, target), height=height, alt=chart.value_title)
        return
    target = target.add_params(alt.selection_point(_PICK, fields=["key"], toggle=False))
    tell = partial(_tell_click, key, on_click)
    st.altair_chart(alt.layer(*layers, target), height=height, alt=chart.value_title, key=key, on_select=tell)


def _tell_click(key: str, on_click: Callable[[str], None]) -> None:
    if picked := st.session_state[key]["selection"].get(_PICK):
        on_click(picked[0]["key"])


def _records(chart: Chart, chosen: str | None) -> list[dict[str, Any]]:
    origin, records = max(0.0, chart.extent[0]), []
    joined = set(map(id, chart.comparable))
    for mark in chart.marks:
        value = float("nan") if mark.value is None else mark.value
        low, high = mark.span or (float("nan"), float("nan"))
        shade, is_dark = chart.shade(mark)
        record = mark.model_dump(exclude={"span"}) | {"value": value, "low": low, "high": high, "origin": origin}
        record |= {"beyond": max(origin, mark.value or origin, *(mark.span or ())), "chosen": mark.key == chosen}
        record |= {"joined": id(mark) in joined, "shade": shade, "ink": UNSERVED if mark.warning else INK}
        record |= {"ink": "#FFFFFF" if is_dark else INK} if chart.kind == "heat map" else {}
        record |= {"colour": UNSERVED} if mark.warning and chart.kind == "curve" else {}
        records.append(record)
    return records


def _value_axis(chart: Chart) -> alt.Axis:
    return alt.Axis(labelExpr=_CLOCK, tickCount=5) if chart.values_are_times else alt.Axis(tickCount=5)


def _words(base: alt.Chart, **style: Any) -> Any:
    return base.mark_text(fontSize=12, **style).encode(text="text:N", color=alt.Color("ink:N", scale=None))


def _bars(chart: Chart, base: alt.Chart) -> tuple[list[Any], Any, int]:
    low, high = chart.extent
    scale = alt.Scale(domain=[low, high + 0.35 * (high - low)], nice=False)
    base = base.encode(y=alt.Y("label:N", title=None, sort=None, axis=alt.Axis(labelLimit=260, labelColor=INK)))
    bars = base.mark_bar(height=18, cornerRadius=2).encode(
        x=alt.X("value:Q", title=chart.value_title, scale=scale, axis=_value_axis(chart)),
        x2="origin:Q",
        color=alt.Color("colour:N", scale=None),
    )
    spans = base.mark_rule(color=INK).encode(x="low:Q", x2="high:Q")
    whole_row = base.mark_rect(color=ACCENT, cursor="pointer").encode(
        opacity=alt.condition("datum.chosen", alt.value(0.1), alt.value(0.001))
    )
    words = _words(base, align="left", dx=6).encode(x="beyond:Q")
    return [bars, spans, words], whole_row, 42 * len(chart.marks) + 70


def _curve(chart: Chart, base: alt.Chart) -> tuple[list[Any], Any, int]:
    positions = [mark.position for mark in chart.marks]
    labels = f"{json.dumps([mark.label for mark in chart.marks])}[indexof({positions}, datum.value)]"
    axis = alt.Axis(values=positions, labelExpr=labels, labelOverlap="greedy", labelFlush=False, grid=False)
    scale = alt.Scale(domain=[min(positions), max(positions)], padding=36, nice=False, zero=False)
    base = base.encode(x=alt.X("position:Q", title=chart.label_title, axis=axis, scale=scale))
    values = alt.Scale(domain=list(chart.extent), nice=False, zero=False)
    at_value = base.encode(y=alt.Y("value:Q", title=chart.value_title, scale=values, axis=_value_axis(chart)))
    line = at_value.mark_line(color=ACCENT).transform_filter("datum.joined")
    layers = [line, base.mark_rule(color=INK).encode(y="low:Q", y2="high:Q")]
    layers += [_words(at_value, dy=-17)] * (len(chart.marks) <= _MOST_LABELLED)
    points = at_value.mark_circle(opacity=1, cursor="pointer", stroke=INK).encode(
        color=alt.Color("colour:N", scale=None),
        size=alt.condition("datum.chosen", alt.value(260), alt.value(130)),
        strokeWidth=alt.condition("datum.chosen", alt.value(2.5), alt.value(0)),
    )
    return layers, points, 340


def _heat_map(chart: Chart, base: alt.Chart) -> tuple[list[Any], Any, int]:
    base = base.encode(
        x=alt.X("label:N", title=chart.label_title, sort=None, axis=alt.Axis(labelAngle=0, labelOverlap="greedy")),
        y=alt.Y("row:N", title=chart.row_title, sort=None),
    )
    cells = base.mark_rect(stroke="white", strokeWidth=2).encode(color=alt.Color("shade:N", scale=None))
    frames = base.mark_rect(fill="white", fillOpacity=0.001, cursor="pointer", width=alt.RelativeBandSize(0.95))
    frames = frames.encode(
        stroke=alt.condition("datum.chosen", alt.value(INK), alt.value(UNSERVED)),
        strokeWidth=alt.condition("datum.chosen || datum.warning", alt.value(2.5), alt.value(0)),
    )
    layers = [cells, *[_words(base)] * (len(chart.labels) <= _MOST_LABELLED)]
    return layers, frames, max(260, 44 * len(chart.rows) + 70)
