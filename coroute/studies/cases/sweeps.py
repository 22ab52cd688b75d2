"""A sweep: a case for each combination of its fields' values."""

import math
import re
from collections.abc import Sequence
from functools import partial
from itertools import combinations, product
from typing import Any, NamedTuple

from coroute import limits
from coroute.editing import drop_stale
from coroute.errors import InputError
from coroute.model.checks.problems import suggest
from coroute.model.fields import parse_clock
from coroute.model.scenario import Scenario
from coroute.studies.cases.fields import Field, find_field
from coroute.studies.study import Axis, Case, Design

MOST_CASES = limits.CASES.most

_NO_VALUE = ("null", "none", "no limit")
_SWITCH = {"true": True, "on": True, "false": False, "off": False}
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?", re.ASCII)


class Setting(NamedTuple):
    """One value of an axis."""

    value: Any
    is_percent: bool  # of what each row has now
    position: float  # orders the values; infinite for none
    label: str


def read_axis(scenario: Scenario, path: str, text: str) -> Axis:
    """From values with commas between them. Whether a value is in range is left to its case."""
    axis = Axis(path=path, values=[value.strip() for value in text.split(",") if value.strip()])
    field = find_field(scenario, path)
    _require_sound([field], [axis])
    settings = settings_of(field, axis)
    if not settings:
        raise InputError(f"{path}: there are no values to try. List some with commas between them, like 1,2,3.")
    if len({each.is_percent for each in settings if each.value is not None}) > 1:
        raise InputError(f"{path}: some values are percentages and some are not. Use one kind.")
    for index, setting in enumerate(settings):
        if any(setting.value == earlier.value for earlier in settings[:index]):
            raise InputError(f'{path}: "{axis.values[index]}" is listed twice. Remove one.')
    return axis


def settings_of(field: Field, axis: Axis) -> list[Setting]:
    return [_setting(field, text) for text in axis.values]


def _setting(field: Field, text: str) -> Setting:
    word = text.lower()
    if word in _NO_VALUE and field.optional:
        return Setting(None, False, math.inf, "none")
    if field.kind not in (int, float):
        choices = _SWITCH if field.kind is bool else {choice: choice for choice in field.kind}
        if word not in choices:
            raise InputError(f'{field.path}: "{text}" is not one of its values. {suggest(word, choices)}')
        return Setting(choices[word], False, sorted(choices.values()).index(choices[word]), word)
    if re.fullmatch(r"\d{1,2}:[0-5]\d", word) and field.kind is float:
        return Setting(parse_clock(word), False, parse_clock(word), word)
    digits, is_percent = word.removesuffix("%").strip(), word.endswith("%")
    if not _NUMBER.fullmatch(digits):
        raise InputError(f'{field.path}: "{text}" is not a number. Write values like 1,2.5,4 or 80%,100%,120%.')
    if is_percent and not any(value for _, value in field.places):
        raise InputError(f"{field.path}: it has no value to take {text} of. List plain numbers instead.")
    value = float(digits)
    value = int(value) if field.kind is int and value.is_integer() else value
    return Setting(value, is_percent, value, f"{value:,.10g}{'%' if is_percent else f' {field.unit}'}".strip())


def sweep_design(scenario: Scenario, axes: Sequence[Axis]) -> Design:
    """The cases come in the order of the values as given, with the last field changing fastest."""
    fields = [find_field(scenario, axis.path) for axis in axes]
    _require_sound(fields, axes)
    settings = [settings_of(field, axis) for field, axis in zip(fields, axes, strict=True)]
    grid = list(product(*settings))
    cases = [
        Case(label_of(fields, point), partial(_varied, scenario, list(zip(fields, point, strict=True))))
        for point in grid
    ]
    lines: dict[object, list[int]] = {}
    for along in range(len(axes)):
        for number in sorted(range(len(grid)), key=lambda number: grid[number][along].position):
            lines.setdefault((along, grid[number][:along], grid[number][along + 1 :]), []).append(number)
    return Design(cases, list(lines.values()))


def label_of(fields: Sequence[Field], settings: Sequence[Setting]) -> str:
    """Like "300 m, van count 3". A value without a unit needs its field's name."""
    return ", ".join(
        each.label if field.unit and each.label.endswith(field.unit) else f"{field.title.replace(':', '')} {each.label}"
        for field, each in zip(fields, settings, strict=True)
    )


def _require_sound(fields: list[Field], axes: Sequence[Axis]) -> None:
    for first, second in combinations(fields, 2):
        if {location for location, _ in first.places} & {location for location, _ in second.places}:
            raise InputError(f"{first.path} and {second.path} set the same value. Vary it once.")
    if (count := math.prod(len(axis.values) for axis in axes)) > MOST_CASES:
        raise InputError(f"These values make {count:,} cases, and a sweep takes {MOST_CASES:,} at most. List fewer.")


def _varied(scenario: Scenario, changes: list[tuple[Field, Setting]]) -> Scenario:
    data = scenario.model_dump()
    for field, setting in changes:
        for (*steps, name), present in field.places:
            holder: Any = data
            for step in steps:
                holder = holder[step]
            if not setting.is_percent:
                holder[name] = setting.value
            elif present is not None:
                scaled = present * setting.value / 100
                holder[name] = round(scaled) if field.kind is int else scaled
    return drop_stale(scenario, data)
