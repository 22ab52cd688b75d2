"""Form fields that save as they are changed, and that keep a refused value with its reason."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import Any

import streamlit as st

from dashboard.editors.cells import commit, row_of
from dashboard.editors.notation import NOTATIONS
from dashboard.editors.specs import Spec, specs_in_sight
from dashboard.editors.values import shown
from dashboard.session import Cell, Desk, catch_up
from dashboard.text import plain

_LIMITS = ("capacity", "driver_walk.capacity", "range_km")


def show_fields(desk: Desk, table: str, row: str, names: Iterable[str], *, place: str, width: int = 155) -> None:
    """Some fields of one row, with switches on lines of their own. `place` tells apart two forms of one field."""
    specs = specs_in_sight(desk, table)
    known = (name for name in names if name in specs)
    for are_switches, run in groupby(known, key=lambda name: specs[name].kind in ("flag", "part")):
        if are_switches:
            line = st.container(horizontal=True, gap="medium")
        else:
            line = st.grid(min_column_width=width, gap=("xsmall", "small"))
        for name in run:
            with line.container(gap="xxsmall", width="content" if are_switches else "stretch"):
                show_field(desk, Cell(table, row, name), specs[name], place=place)


def show_field(desk: Desk, cell: Cell, spec: Spec, *, place: str) -> None:
    key = f"{place}-{desk.document.id}-{cell.table}-{cell.row}-{cell.field}"
    draft = desk.drafts.get(cell)
    value = draft.typed if draft else shown(row_of(desk.scenario, cell), spec)
    if _may_be_empty(spec) and not isinstance(value, str):
        value = "" if value is None else f"{value:.10g}"
    hold(desk, key, value, lambda typed: commit(desk, [(cell, typed)]))
    widget(spec, key, value, on_change=catch_up)
    if draft:
        st.caption(f":red[:material/error: {plain(draft.message)}]")


def hold(desk: Desk, key: str, value: Any, apply: Callable[[Any], None]) -> None:
    """Make the widget `key` show `value`, and call `apply` with whatever the planner changes it to.

    Give the widget `value` as its default too. A browser that misses the write falls back on the default, and any other
    would be taken for an edit.
    """
    # Writing an equal value would wipe what is being typed, so repeat it only after a run that was cut short.
    if key not in st.session_state or st.session_state[key] != value or key in desk.unsent:
        st.session_state[key] = value
        desk.unsent.add(key)
    desk.watch(key, value, lambda typed, _before: apply(typed))


def widget(spec: Spec, key: str, value: Any = None, **options: Any) -> Any:
    label = plain(spec.label)
    options |= {"key": key, "help": spec.help}
    chosen = value if isinstance(value, list) else [] if value is None else [value]
    choices = list(dict.fromkeys([*spec.options, *chosen]))  # with an unknown one, which is explained below the field

    def word(choice: str) -> str:
        return spec.options.get(choice, choice)

    if _may_be_empty(spec):
        is_limit = spec.name in _LIMITS or "max_" in spec.name
        return st.text_input(label, value or "", placeholder="No limit" if is_limit else None, **options)
    match spec.kind:
        case "flag" | "part":
            return st.toggle(label, bool(value), wrap=True, **options)
        case "choice":
            index = choices.index(value) if value is not None else None if spec.optional else 0
            return st.selectbox(label, choices, index, word, placeholder="None", **options)
        case "choices":
            empty = "Anyone" if spec.optional else "Where it starts" if spec.name == "reload_at" else "Nowhere"
            return st.multiselect(label, choices, chosen, word, placeholder=empty, select_all=False, **options)
        case "number":
            return st.number_input(label, value=_as(float, value), step=1.0, format="%.10g", **options)
        case "whole":
            return st.number_input(label, value=_as(int, value), step=1, **options)
        case "text" if spec.name == "description":
            return st.text_area(label, value or "", height=68, **options)
    hint = NOTATIONS[spec.kind].hint if spec.kind in NOTATIONS else None
    return st.text_input(label, value or "", placeholder=hint, **options)


def _may_be_empty(spec: Spec) -> bool:
    """Such a number is typed as text, because a number field that has a default cannot be cleared."""
    return spec.kind in ("number", "whole") and spec.optional


def _as(kind: type, value: Any) -> Any:
    return None if value is None else kind(value)
