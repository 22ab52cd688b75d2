"""What an editor needs to know of each field, read from the model's JSON Schema."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from operator import attrgetter
from typing import Any, Literal

from coroute.drawing import clock
from coroute.drawing.areas import closed_blocks
from coroute.formats.validation import parse
from coroute.model.fields import Model
from coroute.model.fleet import DRIVER, Battery, DriverWalk, Helper, Vehicle
from coroute.model.places import Customer, Depot, End, Hub, Zone
from coroute.model.scenario import Scenario
from coroute.model.shipments import Shipment
from coroute.model.topics import Topic
from coroute.model.traffic import ClosedRoad, Speeds, Traffic
from dashboard.session import Desk
from dashboard.text import name_of

Kind = Literal[
    "text",
    "number",
    "whole",
    "flag",
    "choice",
    "choices",
    "period",
    "part",
    "clock",
    "periods",
    "names",
    "amounts",
    "breaks",
]

ROADS, PROFILE = "traffic.closed_roads", "traffic.profile"
MODELS: dict[str, type[Model]] = {
    "": Scenario,
    "customers": Customer,
    "shipments": Shipment,
    "depots": Depot,
    "vehicles": Vehicle,
    "helpers": Helper,
    "no_fly_zones": Zone,
    "hubs": Hub,
    "zones": Zone,
    "traffic.closed_areas": Zone,
    ROADS: ClosedRoad,
    PROFILE: Speeds,
}
_PARTS: dict[str, type[Model]] = {"driver_walk": DriverWalk, "battery": Battery}
ENDS = {"pickup": "Pickup", "delivery": "Drop-off"}
_WRITTEN: dict[str, Kind] = {
    "ready": "clock",
    "returns_due": "clock",
    "more_windows": "periods",
    "skills": "names",
    "breaks": "breaks",
    **dict.fromkeys(("loads", "return_loads", "capacities"), "amounts"),
}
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
    "drive": "Roads",
    "foot": "Footways",
}
# Where the format's help speaks of ids and JSON.
_HELP = {
    "start": "A depot, or a hub. From a hub it delivers what other vehicles bring there.",
    "end": "A depot or a hub. Empty: the route ends at its last stop.",
    "window": "Earliest and latest start of service, like 9:00-12:00.",
    "shift": "Earliest start and latest return, like 8:00-17:00.",
    "served_by": "The vehicles and helpers that may serve it. Empty: all.",
    "max_walk_m": "How far the customer will walk to meet the van, one way. Empty is no limit.",
    "battery": "The range then depends on the payload.",
    "driver_walk": "The driver may park and serve customers on foot.",
    "distance_unit": "For results. Forms and files keep metres and kilometres.",
    "loads": "Like: weight 30, volume 0.2. A vehicle needs a capacity of the same name.",
    "return_loads": "Like: weight 30, volume 0.2.",
    "capacities": "Like: weight 1200, volume 8. What is not named has no limit.",
    "skills": "Like: tail lift, cold box. An order goes only to one who has all that it needs.",
    "more_windows": "Other times that suit, after the window. Like 14:00-16:00, 18:00-19:00.",
    "breaks": "How long each lasts and when it may start. Like: 30 min at 11:00-13:00, 15 min at 15:00-16:00.",
    "ready": "A time like 10:00. The trip that carries the order does not begin earlier.",
    "max_reloads": "How often it may load again for another trip. Empty is no limit.",
    "reload_at": "Depots. Empty: where it starts.",
    "barred_from": "The access zones that it neither enters nor stops in.",
    "returns_due": "A time like 16:00, by which what is collected here must be at the depot.",
    "prize": "What the order earns. It is then optional, and taken only if it pays.",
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
    topic: Topic | None = None

    @property
    def label(self) -> str:
        return f"{self.title} ({self.unit})" if self.unit else self.title


def rows_of(scenario: Scenario, table: str) -> list[Any]:
    return attrgetter(table)(scenario)


def row_id(row: Any) -> str:
    """A period of the speed profile goes by its time."""
    return clock(row.start) if isinstance(row, Speeds) else row.id


def with_rows(scenario: Scenario, table: str, rows: Sequence[Any]) -> Scenario:
    """Closures that the streets cannot take are refused here, since nothing could be drawn or solved with them."""
    name = table.removeprefix("traffic.")
    if name == table:
        return scenario.model_copy(update={table: list(rows)})
    ordered = sorted(rows, key=lambda row: row.start) if table == PROFILE else list(rows)
    changed = scenario.model_copy(update={"traffic": parse(Traffic, dict(scenario.traffic) | {name: ordered})})
    if table != PROFILE and len(rows) >= len(rows_of(scenario, table)):
        closed_blocks(changed)
    return changed


def specs_in_sight(desk: Desk, table: str) -> dict[str, Spec]:
    """Without the fields of topics that are off, unless one holds a value that is not saved yet."""
    drafted = {cell.field for cell in desk.drafts if cell.table == table}
    specs = specs_for(desk.scenario, table).items()
    return {name: spec for name, spec in specs if spec.topic is None or spec.topic in desk.topics or name in drafted}


def field_title(name: str) -> str:
    """What the editors call a field that a message names."""
    titles = (model.model_fields[name].title for model in MODELS.values() if name in model.model_fields)
    return next(titles, None) or name


def specs_for(scenario: Scenario, table: str) -> dict[str, Spec]:
    """The editable fields of a table's rows, or with "" of the scenario itself, as they apply to its map and fleet."""
    foreign = set[str]().union(*_POSITION.values()) - _POSITION[scenario.map.kind]
    specs = {spec.name: spec for spec in _model_specs(MODELS[table]) if spec.name.rpartition(".")[2] not in foreign}
    depots = {depot.id: name_of(depot) for depot in scenario.depots}
    fleet = [*(vehicle.id for vehicle in scenario.vehicles), *(helper.id for helper in scenario.helpers), DRIVER]
    places = scenario.map.matrix.ids if scenario.map.matrix else []
    positions = {name: {at: at for at in places} for name in ("at", "pickup.at", "delivery.at")}
    if table == PROFILE:
        words = Speeds.model_fields["start"].description or ""
        return specs | {"start": replace(specs["start"], kind="clock", help=words, optional=False)}
    bases = {name: base.name or name for name, base in scenario.bases.items()}
    for name, options in {"start": bases, "end": bases, **positions}.items():
        if name in specs:
            specs[name] = replace(specs[name], kind="choice", options=options)
    if "battery" in specs:
        specs["battery"] = replace(specs["battery"], title="Battery model")
    if table == "shipments":
        fleet = [vehicle.id for vehicle in scenario.vehicles]
        specs["served_by"] = replace(specs["served_by"], help="The vehicles that may carry it. Empty: all.")
        specs["max_walk_m"] = replace(specs["max_walk_m"], help="A passenger's walk at each end. Empty is no limit.")
    if "served_by" in specs:
        specs["served_by"] = replace(specs["served_by"], options={each: each for each in fleet})
    if table == "vehicles":
        specs["driver_walk.capacity"] = replace(specs["driver_walk.capacity"], title="Load on foot")
        specs["driver_walk.capacities"] = replace(specs["driver_walk.capacities"], title="Other loads on foot")
        specs["reload_at"] = replace(specs["reload_at"], options=depots)
        specs["barred_from"] = replace(
            specs["barred_from"], options={each.id: name_of(each) for each in scenario.zones}
        )
        for helper in scenario.helpers:
            name = f"carries.{helper.id}"
            specs[name] = Spec(name, f"Carries {helper.id}", "How many ride on each vehicle of this type.", "whole")
            name, words = f"seats.{helper.id}", "The most aboard at once, with other vehicles'. Empty: what it carries."
            specs[name] = Spec(name, f"Seats for {helper.id}", words, "whole", optional=True, topic="hand_overs")
    return specs


@cache
def _model_specs(model: type[Model]) -> list[Spec]:
    specs = []
    for name, schema in model.model_json_schema()["properties"].items():
        shape = schema.get("anyOf", [schema])[0]
        kind = _WRITTEN.get(name) or _kind(name, shape)
        if name in ENDS:
            specs += [_of_end(name, spec) for spec in _model_specs(End)]
        if kind is None:
            continue
        words = _HELP.get(name, schema["description"]).replace("Omitted:", "Empty:")
        options = {value: _WORDS.get(value, value.capitalize()) for value in shape.get("enum", [])}
        unit, optional = schema.get("unit", ""), "anyOf" in schema
        specs.append(Spec(name, schema["title"], words, kind, unit, optional, options, schema.get("topic")))
        if kind == "part":
            specs += [replace(spec, name=f"{name}.{spec.name}") for spec in _model_specs(_PARTS[name])]
    return specs


def _of_end(end: str, spec: Spec) -> Spec:
    title = "place" if spec.name == "name" else spec.title.lower()
    return replace(spec, name=f"{end}.{spec.name}", title=f"{ENDS[end]} {title}")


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
