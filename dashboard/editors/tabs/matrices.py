"""The distance and time tables of a matrix map, and those that a vehicle or a helper brings."""

from typing import Any

import pandas as pd
import streamlit as st

from coroute.formats.validation import parse
from coroute.model.places import Matrix
from dashboard.editors.form import hold
from dashboard.editors.table import fresh_key
from dashboard.session import Desk, catch_up

_TABLES = {"km": "Distances (km)", "minutes": "Travel times (min)"}
_MOST_PLACES = 200


def show_matrix(desk: Desk, table: str = "", row_id: str = "") -> None:
    """The map's matrix, or with a table and a row that mover's own."""
    matrix, name = _matrix(desk, table, row_id), f"matrix-{desk.document.id}-{table}-{row_id}"
    if table:
        hold(
            desk,
            name,
            matrix is not None,
            lambda own: _store(desk, table, row_id, desk.scenario.map.matrix if own else None),
        )
        st.toggle("Has its own distances and times", matrix is not None, key=name, on_change=catch_up)
    if matrix is None:
        return
    if len(matrix.ids) > _MOST_PLACES:
        st.caption(
            f"A matrix of {len(matrix.ids):,} places is too large to edit here. Download the scenario to change it."
        )
        return
    for field, title in _TABLES.items():
        st.markdown(f"**{title}**, from each row's place to each column's")
        columns = {f"to {at}": [row[index] for row in getattr(matrix, field)] for index, at in enumerate(matrix.ids)}
        key = fresh_key(f"{name}-{field}", columns)
        st.data_editor(pd.DataFrame(columns, index=matrix.ids, dtype=float), key=key, on_change=catch_up, alt=title)

        def apply(now: Any, _before: Any, field: str = field) -> None:
            _edit(desk, table, row_id, field, now["edited_rows"])

        desk.watch(key, st.session_state[key], apply)


def _matrix(desk: Desk, table: str, row_id: str) -> Matrix | None:
    if not table:
        return desk.scenario.map.matrix
    return next((row.matrix for row in getattr(desk.scenario, table) if row.id == row_id), None)


def _edit(desk: Desk, table: str, row_id: str, field: str, edits: dict[int, dict[str, Any]]) -> None:
    if matrix := _matrix(desk, table, row_id):
        values = [
            [edits.get(index, {}).get(f"to {at}", value) for at, value in zip(matrix.ids, row, strict=True)]
            for index, row in enumerate(getattr(matrix, field))
        ]
        _store(desk, table, row_id, parse(Matrix, {**dict(matrix), field: values}))


def _store(desk: Desk, table: str, row_id: str, matrix: Matrix | None) -> None:
    own = {"matrix": matrix}
    if table:
        rows = [row.model_copy(update=own) if row.id == row_id else row for row in getattr(desk.scenario, table)]
        desk.change("Change a matrix", **{table: rows})
    else:
        desk.change("Change the matrix", map=desk.scenario.map.model_copy(update=own))
