"""How a plan looks and reads, the same on every map, chart, table and export."""

from coroute.drawing.legs import Leg, travel_legs
from coroute.drawing.looks import (
    DEPOT_ICON,
    INK,
    LAND,
    LOOKS,
    NO_FLY,
    PARK,
    STREET,
    UNSERVED,
    WATER,
    Look,
    icon_svg,
    rgb,
    route_colours,
    vehicle_colour,
)
from coroute.drawing.units import Units, clock, counted, duration, number, period

__all__ = [
    "DEPOT_ICON",
    "INK",
    "LAND",
    "LOOKS",
    "NO_FLY",
    "PARK",
    "STREET",
    "UNSERVED",
    "WATER",
    "Leg",
    "Look",
    "Units",
    "clock",
    "counted",
    "duration",
    "icon_svg",
    "number",
    "period",
    "rgb",
    "route_colours",
    "travel_legs",
    "vehicle_colour",
]
