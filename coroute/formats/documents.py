"""Scenarios and plans as JSON text."""

import json
from collections import Counter
from typing import Any

from coroute import limits
from coroute.errors import InputError
from coroute.formats.sizes import require_modest_data
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_LINE_WIDTH = 120
_encode = json.JSONEncoder(ensure_ascii=False).encode  # `json.dumps` would set one up for every value


def scenario_data(scenario: Scenario) -> dict[str, Any]:
    """A scenario as JSON-like data, without the fields that are at their defaults."""
    data: dict[str, Any] = {"format": scenario.format, **scenario.model_dump(mode="json", exclude_defaults=True)}
    for vehicle in data.get("vehicles", ()):
        if vehicle["end"] == vehicle["start"]:
            del vehicle["end"]
    for name in ("depots", "customers"):
        if name in data:
            data[name] = [{"id": place["id"]} | place for place in data[name]]
    return data


def plan_data(plan: Plan) -> dict[str, Any]:
    """A plan as JSON-like data, with every figure even when it is zero, and no nulls."""
    return plan.model_dump(mode="json", exclude_none=True)


def to_json(document: Scenario | Plan) -> str:
    """The text of a file, with a line for each customer or visit."""
    return _lay_out(scenario_data(document) if isinstance(document, Scenario) else plan_data(document), "") + "\n"


def _lay_out(value: Any, indent: str) -> str:
    line = _encode(value)
    if not isinstance(value, dict | list) or (indent and len(line) + len(indent) <= _LINE_WIDTH):
        return line
    inner = indent + "  "
    if isinstance(value, dict):
        if "id" in value and "matrix" not in value:
            return line
        rows = [f"{_encode(key)}: {_lay_out(part, inner)}" for key, part in value.items()]
    elif any(isinstance(part, dict | list) for part in value):
        rows = [_lay_out(part, inner) for part in value]
    else:
        return line
    return f"{line[0]}\n{inner}" + f",\n{inner}".join(rows) + f"\n{indent}{line[-1]}"


def from_json(text: str, source: str) -> Any:
    """The data in JSON text. A repeated key is an error, because one of its values would be lost."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        data = dict(pairs)
        if len(data) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            owner = f'the object with id "{data["id"]}"' if isinstance(data.get("id"), str | int) else "one object"
            require_modest_data([key, owner], source)
            raise InputError(f'{source}: "{key}" appears twice in {owner}. Keep one.')
        return data

    # Two characters make a list or an object, which takes some thirty times as much memory.
    if text.count("[") + text.count("{") > limits.VALUES.most:
        raise limits.VALUES.refusal(source)
    try:
        data = json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        hint = "Look for a missing or extra comma, quotation mark or bracket there"
        if text[error.pos : error.pos + 1] in ("/", "#"):
            hint = "JSON has no comments: remove this one"
        elif not text[error.pos :].strip():
            hint = "The file ends too early"
        where = f"{source}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: this is not valid JSON ({error.msg}). {hint}.") from None
    except InputError:
        raise
    except RecursionError:
        raise limits.NESTING.refusal(source) from None
    except ValueError:
        raise InputError(f"{source}: a number has thousands of digits. Shorten it.") from None
    require_modest_data(data, source)
    return data
