"""What every kind of map needs to know of those who travel on it."""

from coroute.model.fleet import Helper, Vehicle
from coroute.travel.ground import Mover

PLANE_VEHICLE_KMH = 60.0


def minutes_per_km(mover: Mover, customer_walk_kmh: float) -> float:
    """The pace of a mover who keeps one speed."""
    if isinstance(mover, Vehicle):
        return 60 / (mover.speed_kmh or PLANE_VEHICLE_KMH)
    return 60 / (mover.cruise_kmh if isinstance(mover, Helper) else customer_walk_kmh)


def flies(mover: Mover) -> bool:
    return isinstance(mover, Helper) and mover.kind == "drone"
