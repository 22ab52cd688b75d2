"""The fields that a sweep can vary, by paths like `vehicles.van.count`. All of it is read from the models."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from coroute.errors import InputError
from coroute.formats.validation import model_in
from coroute.model.checks.problems import Location, suggest
from coroute.model.fields import Model
from coroute.model.places import Place
from coroute.model.scenario import Scenario
from coroute.model.topics import Topic, topic_of

EVERY = "*"
_FIXED = {"format", "map", "locks", "matrix", "id"}
_MOST_ROWS_LISTED = 12


@dataclass(frozen=True)
class Field:
    """One value of a scenario, or the same value of several rows."""

    path: str
    title: str
    kind: Any = float  # float, int, bool, or a tuple of the words allowed
    unit: str = ""
    optional: bool = False
    topic: Topic | None = None
    places: tuple[tuple[Location, Any], ...] = ()  # where it stands in the scenario, with its value there

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def numeric_fields(scenario: Scenario) -> list[Field]:
    """What to offer a planner: no positions, and a long table's fields only for all its rows at once."""
    found = (find_field(scenario, path) for path in dict.fromkeys(_paths(scenario)))
    return [field for field in found if field.kind in (int, float)]


def find_field(scenario: Scenario, path: str) -> Field:
    """The field at `path`, or an `InputError` that says which step of it leads nowhere."""
    try:
        return replace(_in_parts(scenario, [((), scenario)], path), path=path)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _paths(part: Model) -> Iterator[str]:
    for name, info in type(part).model_fields.items():
        value = getattr(part, name)
        if name in _FIXED or (isinstance(part, Place) and name in Place.model_fields):
            continue
        if isinstance(value, Model):
            yield from (f"{name}.{path}" for path in _paths(value))
        elif isinstance(value, list) and model_in(info.annotation):
            rows = _rows(value)
            is_listed = len(rows) <= _MOST_ROWS_LISTED and not any(isinstance(row, Place) for row in value)
            is_listed &= name != "shipments"
            yield from (
                f"{name}.{EVERY}.{path}" for row in value for path in _paths(row) if len(rows) > 1 or not is_listed
            )
            yield from (f"{name}.{key}.{path}" for key, row in rows.items() if is_listed for path in _paths(row))
        elif isinstance(value, dict) and _kind(_entry_type(info)):
            yield from (f"{name}.{key}" for key in value)
        elif _kind(info.annotation):
            yield name


def _rows(rows: list[Model]) -> dict[str, Model]:
    """By id, or by number from 1 where rows have no id."""
    return {getattr(row, "id", str(number)): row for number, row in enumerate(rows, 1)}


def _in_parts(scenario: Scenario, parts: list[tuple[Location, Model]], path: str) -> Field:
    name, _, rest = path.partition(".")
    fields = {name: info for name, info in type(parts[0][1]).model_fields.items() if name not in _FIXED}
    if name in _FIXED and name in type(parts[0][1]).model_fields:
        raise InputError(f'"{name}" cannot be varied. Make a scenario file for each variant.')
    if name not in fields:
        raise InputError(f'there is no field "{name}". {suggest(name, fields)}')
    info = fields[name]
    values = [((*location, name), getattr(part, name)) for location, part in parts]
    if model_in(info.annotation):
        inner = _in_rows if isinstance(values[0][1], list) else _in_nested
        field = inner(scenario, name, info.title or name, values, rest)
        return replace(field, topic=field.topic or topic_of(info))
    annotation, title = info.annotation, info.title or name
    if isinstance(values[0][1], dict):
        known = [helper.id for helper in scenario.helpers] if name in ("carries", "seats") else scenario.load_names
        known = [*known, *(key for _, entries in values for key in entries)]
        if rest not in known:
            raise InputError(f'"{name}" has no entry "{rest}". {suggest(rest, known)}')
        values = [((*location, rest), entries.get(rest)) for location, entries in values]
        annotation, title, rest = _entry_type(info), f"{title} {rest}", ""
    kind = _kind(annotation)
    if kind is None or rest:
        advice = f'End the path at "{name}".' if kind else "Choose a field that holds a number."
        raise InputError(f'"{name}" {"has no parts" if kind else "is not a number"}. {advice}')
    unit = info.json_schema_extra.get("unit", "") if isinstance(info.json_schema_extra, dict) else ""
    return Field(path, title, kind, str(unit), NoneType in get_args(annotation), topic_of(info), tuple(values))


def _in_nested(scenario: Scenario, name: str, title: str, values: list[tuple[Location, Any]], path: str) -> Field:
    parts = [(location, part) for location, part in values if part is not None]
    if not parts:
        raise InputError(f'"{name}" is not set, so it has nothing to vary. Add it to the scenario first.')
    field = _in_parts(scenario, parts, path)
    return replace(field, title=f"{title}, {_lowered(field.title)}")


def _in_rows(scenario: Scenario, name: str, title: str, tables: list[tuple[Location, Any]], path: str) -> Field:
    rows = [
        (key, (*location, index), row)
        for location, table in tables
        for index, (key, row) in enumerate(_rows(table).items())
    ]
    if not rows:
        raise InputError(f"the scenario has no {title.lower()}. Add some first.")
    keys = [key for key, _, _ in rows]
    # An id may hold full stops itself.
    chosen = max((key for key in (EVERY, *keys) if f"{path}.".startswith(f"{key}.")), key=len, default=None)
    if chosen is None:
        word = path.partition(".")[0]
        raise InputError(f'"{name}" has no row "{word}". {suggest(word, keys)} Write {name}.{EVERY} for all of them.')
    parts = [(location, row) for key, location, row in rows if chosen in (EVERY, key)]
    field = _in_parts(scenario, parts, path[len(chosen) + 1 :])
    owner = title if chosen == EVERY else chosen if hasattr(parts[0][1], "id") else f"{title} {chosen}"
    return replace(field, title=f"{owner}: {_lowered(field.title)}")


def _lowered(title: str) -> str:
    return title[0].lower() + title[1:] if title[1:2].islower() else title


def _entry_type(info: FieldInfo) -> Any:
    return get_args(info.annotation)[-1]


def _kind(annotation: Any) -> Any:
    """None for anything but a number, a switch or a choice of words."""
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin in (Annotated, Union, UnionType):
        return _kind(arguments[0])
    if origin is Literal:
        return arguments
    return annotation if annotation in (int, float, bool) else None
