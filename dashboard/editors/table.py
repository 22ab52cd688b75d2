"""A table of customers, vehicles or other rows, in which every cell saves as it is changed."""

from collections.abc import Sequence
from typing import Any

import pandas as pd
import streamlit as st

from dashboard.editors import rows as row_edits
from dashboard.editors.cells import commit
from dashboard.editors.specs import PROFILE, Spec, row_id, specs_in_sight
from dashboard.editors.values import shown
from dashboard.session import Cell, Desk, Selection, action, catch_up
from dashboard.text import plain

_SHOW, _DELETE = "show on map", "delete row"
_TYPES = {"number": "Float64", "whole": "Int64", "flag": "bool", "part": "bool", "choices": "object"}
_ROW_PX, _MOST_ROWS, _MOST_PROBLEMS = 32, 12, 5


def show_table(
    desk: Desk, table: str, rows: Sequence[Any], first: Sequence[str] = (), without: Sequence[str] = ()
) -> None:
    """`first` names the leading columns. Those of the topics that are on follow, and then all others."""
    specs = specs_in_sight(desk, table)
    specs = {
        name: specs[name]
        for name in (*first, *(name for name, spec in specs.items() if spec.topic), *specs)
        if name in specs and name not in without
    }
    ids = [row_id(row) for row in rows]
    columns = {name: [shown(row, spec) for row in rows] for name, spec in specs.items()}
    for cell, draft in desk.drafts.items():
        if cell.table == table and cell.row in ids and cell.field in columns:
            is_misfit = isinstance(draft.typed, str) and specs[cell.field].kind in ("number", "whole")  # from a form
            columns[cell.field][ids.index(cell.row)] = None if is_misfit else draft.typed
    problems = {cell: draft.message for cell, draft in desk.drafts.items() if cell.table == table and cell.row in ids}
    key = fresh_key(f"table-{desk.document.id}-{table}", columns)

    frame = pd.DataFrame(
        {name: pd.Series(cells, dtype=_TYPES.get(specs[name].kind, "string")) for name, cells in columns.items()}
    )
    troubled = {cell.row for cell in problems}
    frame.insert(0, _SHOW, [":material/error:" if row in troubled else ":material/location_on:" for row in ids])
    frame.insert(1, _DELETE, ":material/delete:")
    config: dict[str, Any] = {name: _column(spec, pinned=name == "id") for name, spec in specs.items()}
    config[_SHOW] = _button(f"{key}-show", "Show on the map", _show, table, ids)
    config[_DELETE] = _button(f"{key}-delete", "Delete", _delete, table, ids)
    if table in ("vehicles", "helpers", PROFILE):
        config[_SHOW] = None
    with st.container():
        for cell, message in list(problems.items())[:_MOST_PROBLEMS]:
            where = f"{cell.row}, {specs[cell.field].title}" if cell.field in specs else cell.row
            st.error(f"**{plain(where)}:** {plain(message)} It is not saved yet.", icon=":material/error:")
        if len(problems) > _MOST_PROBLEMS:
            st.caption(f"And {len(problems) - _MOST_PROBLEMS} more.")
    st.data_editor(
        frame,
        key=key,
        column_config=config,
        hide_index=True,
        placeholder="",
        row_height=_ROW_PX,
        height=38 + _ROW_PX * max(1, min(len(rows), _MOST_ROWS)) + 10,
        on_change=catch_up,
        alt=table.removeprefix("traffic.").replace("_", " ").capitalize(),
    )
    desk.watch(key, st.session_state[key], lambda now, before: _apply(desk, table, ids, now, before))


def fresh_key(name: str, columns: dict[str, list[Any]]) -> str:
    """The browser lays a table's edits over its data. Once one is no longer true, as after undo, start afresh."""
    edits = st.session_state.get(f"{name}-{st.session_state.get(name, 0)}", {}).get("edited_rows", {})
    for row, cells in edits.items():
        for field, typed in cells.items():
            if field not in columns or row >= len(columns[field]) or not _same(typed, columns[field][row]):
                st.session_state[name] = st.session_state.get(name, 0) + 1
                return f"{name}-{st.session_state[name]}"
    return f"{name}-{st.session_state.get(name, 0)}"


def _same(typed: Any, stored: Any) -> bool:
    return typed == stored or (typed in (None, "", []) and stored in (None, "", []))


def _apply(desk: Desk, table: str, ids: list[str], now: Any, before: Any) -> None:
    changed = [
        (Cell(table, ids[row], field), typed)
        for row, cells in now["edited_rows"].items()
        for field, typed in cells.items()
        if before["edited_rows"].get(row, {}).get(field, ...) != typed
    ]
    commit(desk, changed)


def _column(spec: Spec, *, pinned: bool) -> Any:
    columns = st.column_config
    shared: dict[str, Any] = {"label": spec.label, "help": spec.help, "pinned": pinned}
    match spec.kind:
        case "flag" | "part":
            return columns.CheckboxColumn(**shared)
        case "choice":
            shared["width"] = min(240, 30 + 7 * max(map(len, [spec.label + "   ", *spec.options.values()])))
            return columns.SelectboxColumn(
                **shared, options=list(spec.options), format_func=lambda value: spec.options[str(value)]
            )
        case "choices":
            return columns.MultiselectColumn(**shared, options=list(spec.options))
        case "number":
            return columns.NumberColumn(**shared, format="%.5f" if spec.unit == "°" else "%.10g")
        case "whole":
            return columns.NumberColumn(**shared, step=1)
    return columns.TextColumn(**shared)


def _button(key: str, help_text: str, on_click: Any, table: str, ids: list[str]) -> Any:
    def click() -> None:
        on_click(table, ids[st.session_state[key]["row"]])

    return st.column_config.ButtonColumn(
        "", help=help_text, width=38, pinned=True, type="tertiary", key=key, on_click=click
    )


@action
def _show(desk: Desk, table: str, row: str) -> None:
    places = {
        "customers": Selection(customers=(row,)),
        "shipments": Selection(customers=(row,)),
        "depots": Selection(depot=row),
    }
    desk.select(places.get(table, Selection(part=(table, row))))
    desk.bring_into_sight(row_edits.spot_of(desk.scenario, table, row))


@action
def _delete(desk: Desk, table: str, row: str) -> None:
    row_edits.delete(desk, table, [row])
