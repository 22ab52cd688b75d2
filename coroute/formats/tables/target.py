"""The scenario that a table is read for, as far as the reader needs to know it."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from math import cos, hypot, radians
from typing import Self

from coroute import cities
from coroute.cities import Found
from coroute.formats.tables.orders.addresses import find_offline
from coroute.model.fleet import DRIVER, Helper, Vehicle
from coroute.model.places import Map
from coroute.model.scenario import Scenario

DEFAULT_VEHICLE = "van"

_KM_PER_DEGREE = 111.2


@dataclass(frozen=True)
class Target:
    map: Map
    name: str
    bounds: tuple[float, float, float, float] | None  # west, south, east, north
    servers: frozenset[str]  # what `served_by` may name
    taken_ids: frozenset[str] = frozenset()
    looked_up: Mapping[str, Found | None] = field(default_factory=dict)
    helpers: frozenset[str] = frozenset({DRIVER})  # the servers that carry no shipments
    capacities: frozenset[str] = frozenset()  # the other loads that the fleet limits
    skills: frozenset[str] | None = None  # what the fleet offers; None if it will be made to fit

    @property
    def kind(self) -> str:
        return self.map.kind

    @property
    def matrix_ids(self) -> list[str]:
        return self.map.matrix.ids if self.map.matrix else []

    @property
    def centre(self) -> tuple[float, float] | None:
        if self.bounds is None:
            return None
        west, south, east, north = self.bounds
        return (west + east) / 2, (south + north) / 2

    def km_outside(self, lat: float, lon: float) -> float:
        if self.bounds is None:
            return 0.0
        west, south, east, north = self.bounds
        across = max(west - lon, lon - east, 0) * cos(radians(south))
        return hypot(across, max(south - lat, lat - north, 0)) * _KM_PER_DEGREE

    def knowing(self, looked_up: Mapping[str, Found | None]) -> Self:
        return replace(self, looked_up=looked_up)

    def locate(self, address: str) -> Found | None:
        """Never asks a server."""
        return self.looked_up.get(address) or find_offline(self.map, address)


def target_of(scenario: Scenario) -> Target:
    """A city of the catalogue need not be downloaded yet."""
    where = scenario.map
    vehicles = [vehicle.id for vehicle in scenario.vehicles] or [DEFAULT_VEHICLE]
    helpers = frozenset({*(helper.id for helper in scenario.helpers), DRIVER})
    fleet: list[Vehicle | Helper] = [*scenario.vehicles, *scenario.helpers]
    return Target(
        where,
        cities.title_of(where),
        cities.bounds_of(where),
        helpers.union(vehicles),
        helpers=helpers,
        capacities=frozenset(name for each in fleet for name in each.capacities),
        skills=frozenset(skill for each in fleet for skill in each.skills) if scenario.vehicles else None,
    )
