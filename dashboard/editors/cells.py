"""Puts what was typed into the scenario, or keeps it as a draft with the reason why not."""

from collections.abc import Sequence
from typing import Any

from coroute.editing import drop_stale
from coroute.errors import InputError
from coroute.formats import InvalidDataError
from coroute.model.consistency import inconsistencies
from coroute.model.fields import Model
from coroute.model.scenario import Scenario
from dashboard.editors.specs import Spec, specs_for
from dashboard.editors.values import typed_into
from dashboard.session import Cell, Desk, Draft, Selection


def row_of(scenario: Scenario, cell: Cell) -> Model:
    if not cell.table:
        return scenario
    for row in getattr(scenario, cell.table):
        if row.id == cell.row:
            return row
    raise InputError(f'"{cell.row}" is no longer in this scenario.')


def commit(desk: Desk, changes: Sequence[tuple[Cell, Any]]) -> None:
    """Save the cells that are right as one step. Ids go last, because they are how the other cells find their rows."""
    scenario, saved = desk.scenario, []
    for cell, typed in sorted(changes, key=lambda change: change[0].field == "id"):
        spec = specs_for(scenario, cell.table)[cell.field]
        try:
            scenario = _with_cell(scenario, cell, spec, typed)
        except InputError as error:
            desk.drafts[cell] = Draft(typed, reason(error))
        else:
            desk.drafts.pop(cell, None)
            saved.append(f"{spec.title.lower()} of {cell.row}" if cell.row else spec.title.lower())
            if cell.field == "id" and cell.table == "helpers":
                desk.helper = typed.strip()
            if cell.field == "id" and desk.selection.customer == cell.row and cell.table == "customers":
                desk.selection = Selection(customers=(typed.strip(),))
    if saved:
        desk.save(f"Change {saved[0] if len(saved) == 1 else f'{len(saved)} cells'}", scenario)


def commit_to_all(desk: Desk, customer_ids: Sequence[str], spec: Spec, typed: Any) -> None:
    """Give many customers the same value, as one step."""
    chosen = set(customer_ids)
    try:
        customers = [typed_into(each, spec, typed) if each.id in chosen else each for each in desk.scenario.customers]
    except InputError as error:
        raise InputError(f"{spec.title}: {reason(error)}") from error
    desk.drafts = {
        cell: draft for cell, draft in desk.drafts.items() if cell.field != spec.name or cell.row not in chosen
    }
    desk.change(f"Change {spec.title.lower()} of {len(chosen):,} customers", customers=customers)


def reason(error: InputError) -> str:
    """Without the path of the field, beside which it is shown."""
    problems = error.problems if isinstance(error, InvalidDataError) else []
    return problems[0].message.replace("`", "") if problems else str(error)


def _with_cell(scenario: Scenario, cell: Cell, spec: Spec, typed: Any) -> Scenario:
    before = row_of(scenario, cell)
    after: Any = typed_into(before, spec, typed)
    if cell.table:
        rows = [after if row is before else row for row in getattr(scenario, cell.table)]
        after = scenario.model_copy(update={cell.table: rows})
    return drop_stale(scenario, after) if cell.field == "id" or inconsistencies(after) else after
