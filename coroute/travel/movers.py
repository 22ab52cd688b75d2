"""What every kind of map needs to know of those who travel on it."""

from collections.abc import Hashable

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Zone
from coroute.model.scenario import Scenario
from coroute.travel.ground import Mover

PLANE_VEHICLE_KMH = 60.0
FOOT_VEHICLE_KMH = 12.0
"""A cargo bike that shares its way with people on foot."""


def minutes_per_km(mover: Mover, customer_walk_kmh: float) -> float:
    """The pace of a mover who keeps one speed."""
    if isinstance(mover, Vehicle):
        return 60 / (mover.speed_kmh or (PLANE_VEHICLE_KMH if drives(mover) else FOOT_VEHICLE_KMH))
    return 60 / (mover.cruise_kmh if isinstance(mover, Helper) else customer_walk_kmh)


def flies(mover: Mover) -> bool:
    return isinstance(mover, Helper) and mover.kind == "drone"


def drives(mover: Mover) -> bool:
    """Whether it is a vehicle on the roads, and not on the footways."""
    return isinstance(mover, Vehicle) and mover.network == "drive"


def barred_zones(mover: Mover, scenario: Scenario) -> list[Zone]:
    """The zones that this mover stays out of."""
    if flies(mover):
        return scenario.no_fly_zones
    return [zone for zone in scenario.zones if zone.id in mover.barred_from] if isinstance(mover, Vehicle) else []


def table_key(vehicle: Vehicle) -> Hashable:
    """Equal for vehicles of one scenario whose tables differ in nothing but `pace`."""
    return id(vehicle.matrix), vehicle.network, vehicle.speed_kmh is None, frozenset(vehicle.barred_from)
