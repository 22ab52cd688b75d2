"""The streets, water and parks within a frame."""

from dataclasses import dataclass, field
from itertools import compress
from typing import Any

from coroute import cities
from coroute.drawing.frame import Frame
from coroute.model.scenario import Scenario

Line = list[list[float]]


@dataclass(frozen=True)
class Scenery:
    footways: list[Line] = field(default_factory=list)
    streets: list[Line] = field(default_factory=list)
    main_streets: list[Line] = field(default_factory=list)
    water: list[list[Line]] = field(default_factory=list)  # for each area, its outer ring and then its holes
    parks: list[list[Line]] = field(default_factory=list)
    labels: list[cities.StreetLabel] = field(default_factory=list)
    credit: str = ""
    schematic: bool = False


def map_credit(scenario: Scenario) -> str:
    return cities.backdrop(scenario.map).credit


def scenery(scenario: Scenario, frame: Frame) -> Scenery:
    """Whatever touches the frame. A plane has no scenery."""
    backdrop = cities.backdrop(scenario.map)

    def touches(line: Line) -> bool:
        xs, ys = zip(*line, strict=True)
        return min(xs) <= frame.east and max(xs) >= frame.west and min(ys) <= frame.north and max(ys) >= frame.south

    def streets(*tiers: Any) -> list[Line]:
        found: list[Line] = []
        for tier in filter(backdrop.streets.get, tiers):
            west, south, east, north = backdrop.street_boxes[tier].T
            near = (west <= frame.east) & (east >= frame.west) & (south <= frame.north) & (north >= frame.south)
            found += compress(backdrop.streets[tier], near.tolist())
        return found

    water = [rings for rings in backdrop.water if touches(rings[0])]
    if backdrop.is_island:
        sea = [[frame.west - 1, frame.south - 1], [frame.east + 1, frame.south - 1]]
        sea += [[frame.east + 1, frame.north + 1], [frame.west - 1, frame.north + 1]]
        water.append([sea, *(rings[0] for rings in backdrop.outline)])
    return Scenery(
        streets("path"),
        streets("minor"),
        streets("major", "highway"),
        water,
        [rings for rings in backdrop.parks if touches(rings[0])],
        [label for label in backdrop.labels if frame.holds(label.lon, label.lat)],
        backdrop.credit,
        backdrop.is_schematic,
    )
