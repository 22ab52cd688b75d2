"""Turns plain data into scenarios and plans, and says in plain words what stands in the way."""

import json
from collections.abc import Sequence
from typing import Any, TypeVar, get_args, get_origin

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from coroute.errors import InputError
from coroute.formats.sizes import require_modest, require_modest_lists
from coroute.model.checks.consistency import inconsistencies
from coroute.model.checks.problems import Location, Problem, suggest
from coroute.model.fields import Model
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_Part = TypeVar("_Part", bound=Model)

_PROBLEMS_SHOWN = 10
_PROBLEMS_EXPLAINED = 1000
_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "int_parsing": "a whole number",
    "int_from_float": "a whole number",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "string_type": "text",
    "list_type": "a list in [ ]",
    "tuple_type": "a list in [ ]",
    "dict_type": "an object in {{ }}",
    "model_type": "an object in {{ }}",
    "greater_than_equal": "at least {ge:g}",
    "greater_than": "above {gt:g}",
    "less_than_equal": "at most {le:g}",
    "literal_error": "{expected}",
}


class InvalidDataError(InputError):
    """A scenario or a plan with faults. `problems` has each one at its field."""

    def __init__(self, message: str, problems: Sequence[Problem] = ()) -> None:
        super().__init__(message)
        self.problems = list(problems)


def parse_scenario(data: Any, source: str = "") -> Scenario:
    """A scenario from JSON-like data. `source` opens each line of the error."""
    if isinstance(data, dict) and "routes" in data and "map" not in data:
        raise _refusal([Problem((), "This is a plan, where a scenario is needed.")], data, source)
    if isinstance(data, dict) and data.get("format", 1) == 1:
        require_modest_lists(data, source)
    scenario = parse(Scenario, data, source)
    require_modest(scenario, source)
    return scenario


def parse_plan(data: Any, source: str = "") -> Plan:
    """A plan from JSON-like data. `source` opens each line of the error."""
    if isinstance(data, dict) and "map" in data and "routes" not in data:
        raise _refusal([Problem((), "This is a scenario, where a plan is needed.")], data, source)
    return parse(Plan, data, source)


def parse(model: type[_Part], data: Any, source: str = "", context: str | None = None) -> _Part:
    """Any part of a scenario or a plan, or an `InvalidDataError`."""
    try:
        return model.model_validate(data, context=context)
    except ValidationError as error:
        details = error.errors(include_url=False)
    # Whatever else a newer file seems to get wrong, the cause is its version.
    details = [each for each in details if each["loc"] == ("format",)] or details
    problems = dict.fromkeys(_explain(model, each) for each in details[:_PROBLEMS_EXPLAINED])
    raise _refusal(list(problems), data, source, unexplained=len(details[_PROBLEMS_EXPLAINED:]))


def scenario_problems(data: Scenario | dict[str, Any]) -> list[Problem]:
    """What an editor shows at the fields. Faults across parts appear once every field is right by itself."""
    try:
        parse(Scenario, data.model_dump(warnings=False) if isinstance(data, Scenario) else data)
    except InvalidDataError as error:
        return error.problems
    return []


def require_consistent(scenario: Scenario) -> None:
    """Refuse a scenario whose parts no longer fit together, as can happen after `model_copy`."""
    if problems := inconsistencies(scenario):
        raise _refusal(problems, scenario.model_dump(warnings=False), scenario.name)


def _refusal(problems: list[Problem], data: Any, source: str, unexplained: int = 0) -> InvalidDataError:
    lines = []
    for problem in problems[:_PROBLEMS_SHOWN]:
        where = ", ".join(filter(None, (source, _describe(problem.location, data))))
        lines.append(f"{where}: {problem.message}" if where else problem.message)
    if len(problems) > _PROBLEMS_SHOWN:
        lines.append(f"… and {len(problems) + unexplained - _PROBLEMS_SHOWN:,} more.")
    return InvalidDataError("\n".join(lines), problems)


def _describe(location: Location, data: Any) -> str:
    """A path like `customers[3].window (id "c4")`."""
    path, owner = "", ""
    for step in location:
        path += f"[{step}]" if isinstance(step, int) else f".{step}"
        try:
            data = data[step]
        except (LookupError, TypeError):
            data = None
        if isinstance(data, dict) and isinstance(data.get("id"), str | int):
            owner = f' (id "{data["id"]}")'
    return path.removeprefix(".") + owner


def _explain(model: type[Model], error: ErrorDetails) -> Problem:
    location, kind, value = error["loc"], error["type"], error["input"]
    context = error.get("ctx", {})
    if location == ("format",) and isinstance(value, int | float) and value > 1:
        message = f"Format {value} comes from a newer version of Coroute. Upgrade Coroute to read it."
    elif kind == "extra_forbidden":
        message = f'There is no field "{location[-1]}". {suggest(str(location[-1]), _fields_at(model, location[:-1]))}'
    elif kind == "missing" and isinstance(location[-1], int):
        location, message = location[:-1], f"{_show(value)} has too few values."
    elif kind in ("missing", "string_too_short") or (value is None and kind in _EXPECTED):
        message = "It needs a value."
    elif kind == "greater_than_equal" and 0 < context["ge"] < 1:
        message = f"It must be above 0, not {_show(value)}."
    elif kind in _EXPECTED:
        message = f"It must be {_EXPECTED[kind].format(**context)}, not {_show(value)}."
    elif kind == "problem":
        message = error["msg"]
    else:
        text = str(context.get("error", error["msg"])).replace(" after validation", "").replace("Tuple", "It")
        message = f"{text[0].upper()}{text[1:]}."
    return Problem(location, message)


def _show(value: Any) -> str:
    text = ""
    for piece in json.JSONEncoder(ensure_ascii=False, default=str, skipkeys=True).iterencode(value):
        text += piece[:41].encode(errors="replace").decode()
        if len(text) > 40:
            break
    return text if len(text) <= 40 else f"{text[:40]}…"


def _fields_at(model: type[Model], location: Location) -> list[str]:
    for step in location:
        if isinstance(step, str) and step in model.model_fields:
            model = model_in(model.model_fields[step].annotation) or model
    return list(model.model_fields)


def model_in(annotation: Any) -> type[Model] | None:
    """The model that a field holds, alone or in a list, a dict or an optional."""
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, Model):
        return annotation
    return next(filter(None, map(model_in, get_args(annotation))), None)
