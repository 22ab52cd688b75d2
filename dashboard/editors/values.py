"""Between a field's value in the model and what is typed in a form or a table."""

from collections.abc import Sequence
from typing import Any, TypeVar

from coroute.errors import InputError
from coroute.formats.validation import parse
from coroute.model.fields import Model
from coroute.model.scenario import FIELDS_ONLY
from coroute.samples import USUAL_DRIVER_WALK
from dashboard.editors.notation import NOTATIONS
from dashboard.editors.specs import Spec

Row = TypeVar("Row", bound=Model)

# What a part holds when it is first switched on.
NEW_PARTS = {"driver_walk": USUAL_DRIVER_WALK.model_dump(exclude_unset=True), "battery": {"capacity_wh": 160}}


def shown(row: Model, spec: Spec) -> Any:
    """The field as an editor shows it."""
    name, _, inner = spec.name.partition(".")
    value = getattr(row, name)
    if inner:
        value = (
            value.get(inner, None if spec.optional else 0) if isinstance(value, dict) else getattr(value, inner, None)
        )
    if spec.kind in NOTATIONS:
        return NOTATIONS[spec.kind].write(value)
    match spec.kind:
        case "part":
            return value is not None
        case "choices":
            return list(value or [])
        case "number" if value is not None:
            return float(value)
    return value


def typed_into(row: Row, entries: Sequence[tuple[Spec, Any]]) -> Row:
    """The row with what was typed into these fields. An InputError says what is wrong with it."""
    fields = dict(row)
    for spec, typed in entries:
        name, _, inner = spec.name.partition(".")
        value = _read(spec, typed)
        if inner:
            value = {**dict(fields[name] or NEW_PARTS.get(name, {})), inner: value}
        if name == "carries":
            value = {helper: count for helper, count in value.items() if count}
        elif name == "seats":
            value = {helper: count for helper, count in value.items() if count is not None}
        fields[name] = value
    return parse(type(row), fields, context=FIELDS_ONLY)


def _read(spec: Spec, typed: Any) -> Any:
    if spec.kind in NOTATIONS:
        return NOTATIONS[spec.kind].read(typed or "")
    match spec.kind:
        case "text":
            return (typed or "").strip()
        case "choices":
            return list(typed) if typed else None if spec.optional else []
        case "part":
            return NEW_PARTS[spec.name] if typed else None
        case "flag":
            return bool(typed)
        case "number" | "whole" if isinstance(typed, str):
            return _read_number(typed.strip())
        case "whole" if typed is None and spec.name.startswith("carries."):
            return 0
    return typed


def _read_number(typed: str) -> float | None:
    try:
        return float(typed) if typed else None
    except ValueError as error:
        raise InputError(f'"{typed}" is not a number. Write it like 1200 or 2.5, or leave it empty.') from error
