"""Holds a scenario, and the JSON that it comes from, to the limits of size."""

import re
from collections.abc import Mapping
from typing import Any

from coroute import limits
from coroute.errors import InputError
from coroute.model.scenario import Scenario

_LISTS = {
    ("customers", "shipments"): limits.ORDERS,
    ("depots", "hubs"): limits.BASES,
    ("vehicles",): limits.VEHICLE_TYPES,
    ("helpers",): limits.HELPER_TYPES,
}
_HALF_CHARACTER = re.compile("[\ud800-\udfff]")


def require_modest_data(data: Any, source: str) -> None:
    """Before validation, which keeps a record of several hundred bytes for each value that it finds fault with."""
    level, values = [data], 0
    for _ in range(limits.NESTING.most + 1):
        below: list[Any] = []
        for value in level:
            if isinstance(value, str):
                _require_text(value, source)
            elif isinstance(value, dict | list):
                values += len(value)
                if values > limits.VALUES.most:
                    raise limits.VALUES.refusal(source)
                below += value
                if isinstance(value, dict):
                    below += [_without_tables(part) if key == "matrix" else part for key, part in value.items()]
        if not below:
            return
        level = below
    raise limits.NESTING.refusal(source)


def _without_tables(matrix: Any) -> Any:
    """The validation of a matrix stops at its first fault."""
    if not isinstance(matrix, dict):
        return matrix
    return {key: part for key, part in matrix.items() if key not in ("km", "minutes")}


def _require_text(text: str, source: str) -> None:
    if len(text) > limits.TEXT.most:
        raise limits.TEXT.refusal(f"{source}, at {text[:20]!a}…", len(text))
    if not text.isascii() and (half := _HALF_CHARACTER.search(text)):
        around = text[max(0, half.start() - 20) : half.end()]
        raise InputError(f"{source}: the text {around!a} holds half a character, as if an emoji was cut. Remove that.")


def require_modest_lists(fields: Mapping[str, Any], source: str) -> None:
    """`fields` are a scenario's, validated or not."""
    for names, limit in _LISTS.items():
        limit.require(sum(len(rows) for name in names if isinstance(rows := fields.get(name), list)), source)


def require_modest(scenario: Scenario, source: str) -> None:
    require_modest_lists(dict(scenario), source)
    limits.LOAD_NAMES.require(len(scenario.load_names), source)
    limits.MUST_RUN.require(sum(each.count for each in scenario.vehicles if each.must_run), source)
    # The ways around these take time with the cube of their corners. On streets, the others only close roads.
    zones = scenario.no_fly_zones + (scenario.zones + scenario.traffic.closed_areas if scenario.map.plane else [])
    limits.CORNERS.require(sum(len(zone.polygon) for zone in zones), source)
