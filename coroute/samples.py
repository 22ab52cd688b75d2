"""Ready scenarios with made-up customers, and helpers with realistic figures."""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from coroute.cities.transplant import on_schematic
from coroute.errors import InputError
from coroute.model.fleet import DriverWalk, Helper
from coroute.model.places import Map
from coroute.model.scenario import Scenario

__all__ = [
    "DEFAULT",
    "USUAL_DRIVER_WALK",
    "USUAL_WALK_M",
    "Sample",
    "helper_presets",
    "list_samples",
    "load_sample",
    "on_schematic",
]

USUAL_WALK_M = 300
USUAL_DRIVER_WALK = DriverWalk(max_km_per_day=10)
"""With the first preset of each kind of helper, these equip a day for a way of serving that it lacks."""

DEFAULT = "manhattan-grocer"
_IDS = (
    DEFAULT,
    "manhattan-every-mode",
    "manhattan-couriers",
    "tempe-meal-kits",
    "tempe-campus",
    "tempe-shared-rides",
    "tempe-transfers",
    "beijing-lockers",
    "beijing-hutongs",
    "beijing-freight-offers",
    "beijing-shared-cars",
    "beijing-rush-hour",
    "zagreb-wholesale",
    "zagreb-park-and-walk",
    "zagreb-drinks",
    "zagreb-cargo-bikes",
    "three-technologies",
)


@dataclass(frozen=True)
class Sample:
    id: str
    name: str
    description: str
    map: Map


@cache
def list_samples() -> tuple[Sample, ...]:
    """The default first, then city by city."""
    scenarios = {sample_id: load_sample(sample_id) for sample_id in _IDS}
    return tuple(Sample(sample_id, one.name, one.description, one.map) for sample_id, one in scenarios.items())


def load_sample(sample_id: str = DEFAULT) -> Scenario:
    """A sample on its real city. `on_schematic` moves it to the map that needs no download."""
    if sample_id not in _IDS:
        raise InputError(f'There is no sample "{sample_id}". The samples are {", ".join(_IDS)}.')
    return Scenario.model_validate(json.loads((files("sample_data") / "scenarios" / f"{sample_id}.json").read_bytes()))


def helper_presets() -> dict[str, Helper]:
    """Typical drones, robots and walkers by their labels. Loads are in kilograms, and costs in dollars or euros."""
    presets = json.loads((files("sample_data") / "helper_presets.json").read_bytes())
    return {label: Helper.model_validate(fields) for label, fields in presets.items()}
