"""What an editor needs to know of each field, read from the model's JSON Schema."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal

from coroute.model.fields import Model
from coroute.model.fleet import DRIVER, Battery, DriverWalk, Helper, Vehicle
from coroute.model.places import Customer, Depot, Zone
from coroute.model.scenario import Scenario
from dashboard.text import name_of

Kind = Literal["text", "number", "whole", "flag", "choice", "choices", "period", "part"]

MODELS: dict[str, type[Model]] = {
    "": Scenario,
    "customers": Customer,
    "depots": Depot,
    "vehicles": Vehicle,
    "helpers": Helper,
    "no_fly_zones": Zone,
}
_PARTS: dict[str, type[Model]] = {"driver_walk": DriverWalk, "battery": Battery}
_KINDS: dict[str, Kind] = {"string": "text", "number": "number", "integer": "whole", "boolean": "flag"}
_POSITION = {"streets": {"lat", "lon"}, "plane": {"x", "y"}, "matrix": {"at"}}
_WORDS = {
    "cost": "Lowest cost",
    "finish_time": "Earliest finish",
    "vehicles": "Fewest vehicles",
    "time": "Fastest",
    "distance": "Shortest",
    "km": "Kilometres",
    "mi": "Miles",
}
# Where the format's help speaks of ids and JSON.
_HELP = {
    "start": "A depot.",
    "end": "A depot. Empty: the route ends at its last stop.",
    "window": "Earliest and latest start of service, like 9:00-12:00.",
    "shift": "Earliest start and latest return, like 8:00-17:00.",
    "served_by": "The vehicles and helpers that may serve it. Empty: all.",
    "max_walk_m": "How far the customer will walk to meet the van, one way. Empty is no limit.",
    "battery": "The range then depends on the payload.",
    "driver_walk": "The driver may park and serve customers on foot.",
    "distance_unit": "For results. Forms and files keep metres and kilometres.",
}


@dataclass(frozen=True)
class Spec:
    name: str  # dotted for a field of a part, like "battery.body_kg"
    title: str
    help: str
    kind: Kind  # a "part" is a nested model that is switched on or off
    unit: str = ""
    optional: bool = False
    options: Mapping[str, str] = field(default_factory=dict)  # value to label

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def specs_for(scenario: Scenario, table: str) -> dict[str, Spec]:
    """The editable fields of a table's rows, or with "" of the scenario itself, as they apply to its map and fleet."""
    foreign = set[str]().union(*_POSITION.values()) - _POSITION[scenario.map.kind]
    specs = {spec.name: spec for spec in _model_specs(MODELS[table]) if spec.name not in foreign}
    depots = {depot.id: name_of(depot) for depot in scenario.depots}
    fleet = [*(vehicle.id for vehicle in scenario.vehicles), *(helper.id for helper in scenario.helpers), DRIVER]
    places = scenario.map.matrix.ids if scenario.map.matrix else []
    for name, options in {"start": depots, "end": depots, "at": {at: at for at in places}}.items():
        if name in specs:
            specs[name] = replace(specs[name], kind="choice", options=options)
    if "battery" in specs:
        specs["battery"] = replace(specs["battery"], title="Battery model")
    if "served_by" in specs:
        specs["served_by"] = replace(specs["served_by"], options={each: each for each in fleet})
    if table == "vehicles":
        specs["driver_walk.capacity"] = replace(specs["driver_walk.capacity"], title="Load on foot")
        for helper in scenario.helpers:
            name = f"carries.{helper.id}"
            specs[name] = Spec(name, f"Carries {helper.id}", "How many ride on each vehicle of this type.", "whole")
    return specs


@cache
def _model_specs(model: type[Model]) -> list[Spec]:
    specs = []
    for name, schema in model.model_json_schema()["properties"].items():
        shape = schema.get("anyOf", [schema])[0]
        kind = _kind(name, shape)
        if kind is None:
            continue
        words = _HELP.get(name, schema["description"]).replace("Omitted:", "Empty:")
        options = {value: _WORDS.get(value, value.capitalize()) for value in shape.get("enum", [])}
        specs.append(Spec(name, schema["title"], words, kind, schema.get("unit", ""), "anyOf" in schema, options))
        if kind == "part":
            specs += [replace(spec, name=f"{name}.{spec.name}") for spec in _model_specs(_PARTS[name])]
    return specs


def _kind(name: str, shape: dict[str, Any]) -> Kind | None:
    """None for what has an editor of its own: lists of rows, the map, matrices, corners and locks."""
    if name in _PARTS:
        return "part"
    if "enum" in shape:
        return "choice"
    if "prefixItems" in shape:
        return "period"
    if shape.get("items", {}).get("type") == "string":
        return "choices"
    return None if "const" in shape else _KINDS.get(shape.get("type", ""))
