"""Puts what was typed into the scenario, or keeps it as a draft with the reason why not."""

import re
from collections.abc import Sequence
from typing import Any

from coroute.editing import drop_stale
from coroute.errors import InputError
from coroute.formats import InvalidDataError
from coroute.model.checks.consistency import inconsistencies
from coroute.model.fields import Model
from coroute.model.scenario import Scenario
from dashboard.editors.specs import PROFILE, Spec, field_title, row_id, rows_of, specs_for, with_rows
from dashboard.editors.values import typed_into
from dashboard.session import Cell, Desk, Draft, Selection


def row_of(scenario: Scenario, cell: Cell) -> Model:
    if not cell.table:
        return scenario
    for row in rows_of(scenario, cell.table):
        if row_id(row) == cell.row:
            return row
    raise InputError(f'"{cell.row}" is no longer in this scenario.')


def commit(desk: Desk, changes: Sequence[tuple[Cell, Any]]) -> None:
    """Save the cells that are right as one step. Ids go last, because they are how the other cells find their rows."""
    scenario, saved = desk.scenario, []
    for cell, typed in sorted(changes, key=lambda change: _names_its_row(change[0])):
        spec = specs_for(scenario, cell.table)[cell.field]
        try:
            scenario = _with_partner(desk, scenario, cell, typed) or _with_cells(scenario, {cell: typed})
        except InputError as error:
            desk.drafts[cell] = Draft(typed, reason(error))
        else:
            desk.drafts.pop(cell, None)
            saved.append(f"{spec.title.lower()} of {cell.row}" if cell.row else spec.title.lower())
            if cell.field == "id" and cell.table == "helpers":
                desk.helper = typed.strip()
            if cell.field == "id" and desk.selection.customer == cell.row and cell.table in ("customers", "shipments"):
                desk.selection = Selection(customers=(typed.strip(),))
            if cell.field == "id" and desk.selection.part == (cell.table, cell.row):
                desk.selection = Selection(part=(cell.table, typed.strip()))
    if saved:
        desk.save(f"Change {saved[0] if len(saved) == 1 else f'{len(saved)} cells'}", scenario)


def commit_to_all(desk: Desk, table: str, ids: Sequence[str], spec: Spec, typed: Any) -> None:
    """Give many customers or shipments the same value, as one step."""
    chosen = set(ids)
    try:
        rows = [typed_into(row, [(spec, typed)]) if row.id in chosen else row for row in getattr(desk.scenario, table)]
        desk.change(f"Change {spec.title.lower()} of {len(chosen):,} {table}", **{table: rows})
    except InputError as error:
        raise InputError(f"{spec.title}: {reason(error)}") from error
    desk.drafts = {
        cell: draft for cell, draft in desk.drafts.items() if cell.field != spec.name or cell.row not in chosen
    }


def reason(error: InputError) -> str:
    """Without the path of the field, beside which it is shown, and with other fields by their titles."""
    problems = error.problems if isinstance(error, InvalidDataError) else []
    return re.sub(r"`(\w+)`", lambda name: f"“{field_title(name[1])}”", problems[0].message) if problems else str(error)


def _names_its_row(cell: Cell) -> bool:
    return cell.field == ("start" if cell.table == PROFILE else "id")


def _with_partner(desk: Desk, scenario: Scenario, cell: Cell, typed: Any) -> Scenario | None:
    """Some fields are right only together, like overtime and its cost. The first waits as a draft for the second."""
    for other, draft in desk.drafts.items():
        if (
            other != cell
            and (other.table, other.row) == (cell.table, cell.row)
            and "id" not in (cell.field, other.field)
        ):
            try:
                both = _with_cells(scenario, {cell: typed, other: draft.typed})
            except InputError:
                continue
            del desk.drafts[other]
            return both
    return None


def _with_cells(scenario: Scenario, typed: dict[Cell, Any]) -> Scenario:
    """The cells are of one row."""
    cell = next(iter(typed))
    before, specs = row_of(scenario, cell), specs_for(scenario, cell.table)
    if any(each.field not in specs for each in typed):
        raise InputError("This field is no longer in the scenario.")
    after: Any = typed_into(before, [(specs[each.field], value) for each, value in typed.items()])
    if cell.table:
        rows = [after if row is before else row for row in rows_of(scenario, cell.table)]
        after = with_rows(scenario, cell.table, rows)
    return drop_stale(scenario, after) if cell.field == "id" or inconsistencies(after) else after
