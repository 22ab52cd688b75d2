"""Each mode's one look, and the vehicles' colours.

Modes take the bright colours of Okabe and Ito's palette for colour-blind readers, and differ in line and icon as well.
Vehicles take dark colours and solid lines, so that a route is never mistaken for a sortie.
"""

from dataclasses import dataclass

from coroute.model.plan import Mode, Plan, Route
from coroute.model.scenario import Scenario

INK = "#1F2933"
LAND = "#F3F1EC"
STREET = "#CFCCC4"
WATER = "#C9DDEA"
PARK = "#D7E6CE"
NO_FLY = "#C62828"
UNSERVED = "#C62828"
ACCESS = "#8A6D00"
CLOSED = "#B3001B"
HAND_OVER = "#0B6B63"

DEPOT_ICON = "M3 20V9l9-5 9 5v11M8 20v-8h8v8M8 16h8"
HUB_ICON = "M7 5v14M17 5v14M7 12h10"
HAND_OVER_ICON = "M4 8h15M15 4l4 4-4 4M20 16H5M9 12l-4 4 4 4"

_VEHICLE_COLOURS = (
    "#1D4E9E",
    "#8A1C4A",
    "#5F6B00",
    "#6A35B5",
    "#7A4512",
    "#0A5560",
    "#3F63F2",
    "#2B2B33",
    "#A3199B",
    "#1E5A22",
    "#66708A",
    "#2A1A6B",
)


def _ring(x: float, y: float, radius: float) -> str:
    half_turn = f"a{radius:g} {radius:g} 0 1 0"
    return f"M{x - radius:g} {y:g}{half_turn} {2 * radius:g} 0{half_turn} {-2 * radius:g} 0"


_BIKE_ICON = "M5.5 16l4-7h6.5l-4.5 7zM8 6h3M18.5 16L15 5h3" + _ring(5.5, 16, 3.8) + _ring(18.5, 16, 3.8)


@dataclass(frozen=True)
class Look:
    """How one way of serving is shown."""

    label: str  # for legends and KPIs
    short: str  # for a table's cell
    colour: str
    dash: tuple[int, ...]  # pixels on and off; empty for a solid line
    symbol: str  # a character that ordinary system fonts have
    icon: str  # an SVG path to be stroked, in a 24 by 24 box

    @property
    def dash_array(self) -> str | None:
        """The line style as SVG and Leaflet take it."""
        return " ".join(map(str, self.dash)) or None


LOOKS: dict[Mode, Look] = {
    "door": Look(
        "Van to the door",
        "At the door",
        _VEHICLE_COLOURS[0],
        (),
        "■",
        "M4.5 17H2V6h12v11H9.5M14 9h4.5l3.5 4v4h-2.5M14 17h.5" + _ring(7, 17.5, 2.2) + _ring(17, 17.5, 2.2),
    ),
    "meet": Look(
        "Customers walk to the van",
        "Meets the van",
        "#009E73",
        (1, 6),
        "●",
        _ring(12, 7.5, 3.5) + "M5 20.5v-1a5 5 0 0 1 5-5h4a5 5 0 0 1 5 5v1",
    ),
    "drone": Look(
        "Drones",
        "Drone",
        "#CC79A7",
        (10, 6),
        "▲",
        "M6 6l12 12M18 6L6 18" + "".join(_ring(x, y, 3.3) for x in (5.5, 18.5) for y in (5.5, 18.5)),
    ),
    "robot": Look(
        "Robots",
        "Robot",
        "#E69F00",
        (4, 5),
        "◆",
        "M4 15v-3a3 3 0 0 1 3-3h10a3 3 0 0 1 3 3v3zM7 9V3l4 1.5L7 6" + _ring(7.5, 19, 1.8) + _ring(16.5, 19, 1.8),
    ),
    "walker": Look(
        "Walkers",
        "Walker",
        "#56B4E9",
        (9, 5, 1, 5),
        "★",
        _ring(13, 4, 1.6) + "M12.5 8.5L11 14l3.5 3v4.5M11 14l-3.5 7.5M7 12.5l1.5-3 4-1 2.5 3.5 3 1",
    ),
    "driver": Look(
        "Drivers park and walk",
        "Driver on foot",
        "#D55E00",
        (7, 4, 1, 4, 1, 4),
        "✚",
        "M8 20V4h5.5a4.75 4.75 0 0 1 0 9.5H8",
    ),
    "carrier": Look(
        "Outside carrier",
        "Carrier",
        "#999FA6",
        (2, 4),
        "▣",
        "M12 3l8 4.5v9L12 21l-8-4.5v-9zM4 7.5l8 4.5 8-4.5M12 12v9",
    ),
}


def vehicle_colour(index: int) -> str:
    """The colour of a plan's route. Colours repeat after a dozen."""
    return _VEHICLE_COLOURS[index % len(_VEHICLE_COLOURS)]


def vehicle_icon(scenario: Scenario, route: Route) -> str:
    """A bike for a vehicle that uses the footways."""
    on_footways = any(each.id == route.vehicle and each.network == "foot" for each in scenario.vehicles)
    return _BIKE_ICON if on_footways else LOOKS["door"].icon


def route_colours(plan: Plan) -> list[str]:
    """A colour for each of the plan's routes."""
    return [vehicle_colour(index) for index in range(len(plan.routes))]


def rgb(colour: str) -> tuple[int, int, int]:
    return int(colour[1:3], 16), int(colour[3:5], 16), int(colour[5:7], 16)


def icon_svg(icon: str, colour: str, size_px: int = 20) -> str:
    """A white icon on a coloured disc, as inline SVG that needs no font and no request."""
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size_px}" height="{size_px}" viewBox="-6 -6 36 36" '
        f'aria-hidden="true"><circle cx="12" cy="12" r="18" fill="{colour}"/><path d="{icon}" fill="none" '
        'stroke="#fff" stroke-width="2.2" stroke-linecap="round" stroke-linejoin="round"/></svg>'
    )
