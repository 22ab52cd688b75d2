"""The simulated traffic's settings, drawn from their fields."""

from functools import partial
from typing import Any

import streamlit as st
from pydantic import ValidationError

from coroute.errors import InputError
from coroute.stress.settings import Request
from dashboard.editors.form import hold
from dashboard.session import Desk, catch_up

_FIRST = ("days", "spread", "head_start_min", "patience_min", "seconds", "miss_cost")


def request() -> Request:
    """Raises InputError for settings that contradict each other."""
    try:
        return Request(**_typed())
    except ValidationError as error:
        fault = error.errors()[0]
        raise InputError(f"{Request.model_fields[str(fault['loc'][0])].title}: {fault['msg']}") from None


def show_settings(desk: Desk) -> None:
    values = Request().model_dump() | _typed()
    label = f"{values['days']:,} days, spread {values['spread']:.0%}"
    with st.popover(label, icon=":material/tune:", type="tertiary", key="stress-settings"), st.container(width=560):
        grid = st.grid(3, min_column_width=150)
        for name in dict.fromkeys([*_FIRST, *Request.model_fields]):
            with grid.container():
                _show_field(desk, name, values[name])


def _show_field(desk: Desk, name: str, value: Any) -> None:
    field, key = Request.model_fields[name], f"stress-{name}"
    unit = field.json_schema_extra.get("unit") if isinstance(field.json_schema_extra, dict) else None
    kind: Any = int if field.annotation is int else float
    low, high = (
        next(kind(getattr(each, side)) for each in field.metadata if hasattr(each, side)) for side in ("ge", "le")
    )
    value = None if value is None else kind(value)
    hold(desk, key, value, partial(_typed().__setitem__, name))
    st.number_input(
        f"{field.title} ({unit})" if unit else str(field.title),
        low,
        high,
        None if field.default is None else value,  # only a field that starts empty can be emptied
        step=kind(0.05 if high == 1 else 100 if name == "days" else 1),
        format="%d" if kind is int else "%g",
        key=key,
        help=field.description,
        on_change=catch_up,
    )


def _typed() -> dict[str, Any]:
    return st.session_state.setdefault("stress-request", {})
