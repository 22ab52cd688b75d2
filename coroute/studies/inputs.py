"""The inputs in which two scenarios differ, in a planner's words."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any, NamedTuple

from coroute.cities import title_of
from coroute.drawing import counted
from coroute.model.fields import Model
from coroute.model.places import Map, Matrix
from coroute.model.scenario import Scenario

_WORDING = {"name", "description", "address", "note", "distance_unit"}
_MOST_NAMED = 3


class Change(NamedTuple):
    what: str
    ours: str
    theirs: str


def differing_inputs(this: Scenario, other: Scenario) -> list[Change]:
    return list(_in_part(this, other))


def _in_part(this: Model, other: Model) -> Iterator[Change]:
    for name, info in type(this).model_fields.items():
        ours, theirs, title = getattr(this, name), getattr(other, name), info.title or name
        if ours == theirs or name in _WORDING:
            continue
        if isinstance(ours, Map):
            yield Change(title, title_of(ours), title_of(theirs))
        elif isinstance(ours, Model) and isinstance(theirs, Model) and not isinstance(ours, Matrix):
            yield from (each._replace(what=f"{title}: {each.what}") for each in _in_part(ours, theirs))
        elif isinstance(ours, list) and theirs is not None and all(hasattr(row, "id") for row in (*ours, *theirs)):
            yield from _in_rows(title, {row.id: row for row in ours}, {row.id: row for row in theirs})
        else:
            unit = info.json_schema_extra.get("unit") if isinstance(info.json_schema_extra, dict) else None
            # As JSON, times of day read "09:30".
            here, there = (_spell(part.model_dump(mode="json", include={name})[name]) for part in (this, other))
            yield Change(
                f"{title} ({unit})" if unit else title, here, there if there != here else f"{there}, not the same"
            )


def _in_rows(title: str, ours: dict[str, Model], theirs: dict[str, Model]) -> Iterator[Change]:
    """The same change to many rows is one line."""
    if only_ours := [key for key in ours if key not in theirs]:
        yield Change(f"{title} {_named(only_ours)}", "present", "absent")
    if only_theirs := [key for key in theirs if key not in ours]:
        yield Change(f"{title} {_named(only_theirs)}", "absent", "present")
    by_field = defaultdict[str, dict[str, Change]](dict)
    for key in (key for key in ours if key in theirs):
        for change in _in_part(ours[key], theirs[key]):
            by_field[change.what][key] = change
    for what, changes in by_field.items():
        here, there = (list(dict.fromkeys(change[side] for change in changes.values())) for side in (1, 2))
        if len(changes) <= _MOST_NAMED and (len(here), len(there)) != (1, 1):
            yield from (change._replace(what=f"{title} {key}: {what}") for key, change in changes.items())
        else:
            yield Change(f"{title} {_named(list(changes))}: {what}", _named(here), _named(there))


def _named(names: list[str]) -> str:
    more = len(names) - _MOST_NAMED
    return ", ".join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _spell(value: Any) -> str:
    if isinstance(value, bool):
        return "on" if value else "off"
    if isinstance(value, float):
        return f"{value:,.10g}"
    if isinstance(value, dict):
        is_flat = not any(isinstance(inner, dict | list) for inner in value.values())
        return (", ".join(f"{key} {_spell(inner)}" for key, inner in value.items()) or "none") if is_flat else "set"
    if isinstance(value, list):
        is_flat = not any(isinstance(inner, dict | list) for inner in value)
        return (", ".join(map(_spell, value)) or "none") if is_flat else counted(len(value), "item")
    return "not set" if value is None else str(value).replace("_", " ")
