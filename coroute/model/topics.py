"""The planner's topics. A field that belongs to one stays out of sight until that topic is turned on."""

from functools import cache
from typing import Literal, NamedTuple

from pydantic import BaseModel
from pydantic.fields import FieldInfo

Topic = Literal[
    "shipments",
    "profit",
    "priorities",
    "returns",
    "loads",
    "skills",
    "breaks",
    "reloads",
    "split",
    "windows",
    "overtime",
    "workload",
    "energy",
    "hand_overs",
    "zones",
    "traffic",
]


class Heading(NamedTuple):
    title: str
    help: str


TOPICS: dict[Topic, Heading] = {
    "shipments": Heading("Pickup and delivery", "Parcels or passengers that go from one place to another."),
    "profit": Heading("Profit and carriers", "Choose the work that pays, or hand orders to an outside carrier."),
    "priorities": Heading("Priorities", "Who comes first when not everyone fits."),
    "returns": Heading("Returns", "Collect goods on the same round as the deliveries."),
    "loads": Heading("Several capacities", "Limits on weight, volume or anything else, all at once."),
    "skills": Heading("Skills", "Orders that need a tail lift, a cold box or a licence."),
    "breaks": Heading("Driver breaks", "A rest that must start within a window."),
    "reloads": Heading("Reloading", "More trips from a depot, and the times at which orders are ready."),
    "split": Heading("Split orders", "Deliver a large order in parts."),
    "windows": Heading("Flexible windows", "Several windows for one visit, and a price for being late."),
    "overtime": Heading("Overtime", "Extra pay for a long day."),
    "workload": Heading("Drivers' workload", "A limit on stops, and days of even length."),
    "energy": Heading("Energy and CO2", "What each vehicle and helper uses, and what that costs."),
    "hand_overs": Heading("Hand-overs", "Loads that change vehicle at a hub, and helpers that rejoin another van."),
    "zones": Heading("Access zones", "Vehicles that use footways, or are barred from an area."),
    "traffic": Heading("Traffic", "Speeds by time of day, and closed roads."),
}


def topic_of(field: FieldInfo) -> Topic | None:
    """The topic of a model's field; `None` for one that is always shown."""
    tag = field.json_schema_extra.get("topic") if isinstance(field.json_schema_extra, dict) else None
    return next((topic for topic in TOPICS if topic == tag), None) if tag else None


def topics_in_use(part: BaseModel) -> set[Topic]:
    """The topics of which a scenario, or any part of one, sets a field to something other than its default."""
    used: set[Topic] = set()
    defaults = _topical_defaults(type(part))
    for name in part.model_fields_set:
        value = getattr(part, name)
        if name in defaults and value != defaults[name][1]:
            used.add(defaults[name][0])
        for inner in value if isinstance(value, list) else [value]:
            if isinstance(inner, BaseModel):
                used |= topics_in_use(inner)
    return used


@cache
def _topical_defaults(model: type[BaseModel]) -> dict[str, tuple[Topic, object]]:
    topics = {name: topic_of(field) for name, field in model.model_fields.items()}
    return {
        name: (topic, model.model_fields[name].get_default(call_default_factory=True))
        for name, topic in topics.items()
        if topic
    }
