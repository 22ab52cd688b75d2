"""Manhattan's plan, simplified: the shore, the 1811 grid, Broadway and the parks.

Positions are in metres from Fifth Avenue and 42nd Street: `east` along the streets and `north` along the avenues.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal, NamedTuple

import numpy as np
import shapely

from maps.geometry import Floats, Frame

Flow = Literal["along", "against", "both"]

_FRAME = Frame(-73.98087, 40.75350)
_TILT = math.radians(29)  # the avenues point this far east of north
_TURN = np.array([[math.cos(_TILT), -math.sin(_TILT)], [math.sin(_TILT), math.cos(_TILT)]])
_BLOCK_M = 80.5  # twenty blocks to the mile
_DOWNTOWN_BLOCK_M = 118.0
_FAR_M = 20_000.0

# Longitude and latitude, clockwise from the Battery.
_SHORE = [
    (-74.0170, 40.7005), (-74.0192, 40.7060), (-74.0172, 40.7170), (-74.0135, 40.7205), (-74.0114, 40.7300),
    (-74.0102, 40.7420), (-74.0092, 40.7500), (-74.0052, 40.7578), (-73.9945, 40.7725), (-73.9860, 40.7855),
    (-73.9730, 40.8040), (-73.9615, 40.8190), (-73.9505, 40.8345), (-73.9468, 40.8445), (-73.9462, 40.8505),
    (-73.9405, 40.8555), (-73.9325, 40.8680), (-73.9265, 40.8775), (-73.9200, 40.8755), (-73.9115, 40.8735),
    (-73.9100, 40.8690), (-73.9200, 40.8580), (-73.9290, 40.8460), (-73.9345, 40.8350), (-73.9338, 40.8200),
    (-73.9335, 40.8090), (-73.9290, 40.8010), (-73.9290, 40.7955), (-73.9365, 40.7890), (-73.9425, 40.7825),
    (-73.9420, 40.7760), (-73.9480, 40.7690), (-73.9582, 40.7578), (-73.9672, 40.7470), (-73.9715, 40.7420),
    (-73.9732, 40.7355), (-73.9712, 40.7290), (-73.9735, 40.7190), (-73.9775, 40.7105), (-73.9900, 40.7090),
    (-73.9990, 40.7072), (-74.0075, 40.7022), (-74.0125, 40.7003),
]  # fmt: skip

# Metres east, then each stretch from south to north: the street where it starts, its name and its flow.
# A stretch without a name is a gap. Street 0 is Houston Street.
_SOUTH = -99
_AVENUES: list[tuple[float, list[tuple[int, str, Flow]]]] = [
    (-2480, [(165, "Cabrini Boulevard", "both")]),
    (-2230, [(155, "Fort Washington Avenue", "both")]),
    (-1682, [(14, "11th Avenue", "both"), (59, "West End Avenue", "both"), (107, "", "both"),
             (168, "Saint Nicholas Avenue", "both"), (200, "", "both")]),
    (-1408, [(0, "10th Avenue", "along"), (59, "Amsterdam Avenue", "along"), (110, "Amsterdam Avenue", "both")]),
    (-1133, [(_SOUTH, "Washington Street", "against"), (14, "9th Avenue", "against"),
             (59, "Columbus Avenue", "against"), (110, "Morningside Avenue", "both"), (125, "Convent Avenue", "both")]),
    (-859, [(_SOUTH, "Hudson Street", "along"), (14, "8th Avenue", "along"), (59, "Central Park West", "both"),
            (110, "Frederick Douglass Boulevard", "both")]),
    (-585, [(_SOUTH, "Varick Street", "against"), (0, "7th Avenue", "against"),
            (110, "Adam Clayton Powell Jr. Boulevard", "both")]),
    (-311, [(_SOUTH, "Greenwich Street", "along"), (0, "6th Avenue", "along"), (110, "Lenox Avenue", "both")]),
    (0, [(_SOUTH, "Church Street", "against"), (0, "5th Avenue", "against")]),
    (155, [(23, "Madison Avenue", "along")]),
    (311, [(17, "Park Avenue", "both")]),
    (467, [(14, "Irving Place", "both"), (21, "Lexington Avenue", "against")]),
    (622, [(_SOUTH, "Bowery", "both"), (6, "3rd Avenue", "both"), (24, "3rd Avenue", "along")]),
    (838, [(_SOUTH, "Chrystie Street", "against"), (0, "2nd Avenue", "against")]),
    (1067, [(_SOUTH, "Allen Street", "along"), (0, "1st Avenue", "along")]),
    (1280, [(_SOUTH, "Essex Street", "both"), (0, "Avenue A", "both"), (23, "", "both"), (53, "York Avenue", "both"),
            (92, "", "both"), (110, "Pleasant Avenue", "both")]),
    (1490, [(_SOUTH, "Clinton Street", "both"), (0, "Avenue B", "both"), (23, "", "both")]),
    (1700, [(_SOUTH, "Pitt Street", "both"), (0, "Avenue C", "both"), (23, "", "both")]),
    (1910, [(_SOUTH, "Columbia Street", "both"), (0, "Avenue D", "both"), (14, "", "both")]),
]  # fmt: skip
_TWO_WAY_STREETS = {
    0,
    -6,
    -12,
    14,
    23,
    34,
    42,
    57,
    59,
    72,
    79,
    86,
    96,
    106,
    110,
    116,
    125,
    135,
    145,
    155,
    165,
    181,
    207,
}
_DOWNTOWN = (
    "Houston", "Prince", "Spring", "Broome", "Grand", "Hester", "Canal", "Walker", "Franklin", "Leonard", "Worth",
    "Duane", "Chambers", "Murray", "Barclay", "Vesey", "Fulton", "John", "Liberty", "Pine", "Wall", "Beaver", "Stone",
    "Bridge", "Pearl", "State",
)  # fmt: skip


class Line(NamedTuple):
    """A street or a path, before it is cut at its junctions."""

    name: str
    highway: str
    flow: Flow
    shape: Any  # shapely


def to_degrees(points_m: Floats) -> Floats:
    return _FRAME.to_degrees(points_m @ _TURN).round(7)


def north_of(street: float) -> float:
    """How far north a numbered street lies. Below Houston Street the blocks are longer."""
    return (max(street, 0) - 42) * _BLOCK_M + min(street, 0) * _DOWNTOWN_BLOCK_M


def _blocks(west_m: float, south_street: float, east_m: float, north_street: float) -> Any:
    return shapely.box(west_m, north_of(south_street), east_m, north_of(north_street))


def _pond(east_m: float, street: float, half_width_m: float, half_length_m: float) -> Any:
    angle = np.linspace(0, 2 * math.pi, 32, endpoint=False)
    radius = 1 + 0.08 * np.sin(3 * angle)
    east, north = half_width_m * radius * np.cos(angle), half_length_m * radius * np.sin(angle)
    return shapely.Polygon(np.column_stack([east_m + east, north_of(street) + north]))


ISLAND = (
    shapely.Polygon(_FRAME.to_metres(np.array(_SHORE)) @ _TURN.T).buffer(-120, quad_segs=3).buffer(120, quad_segs=3)
)
CENTRAL_PARK = _blocks(-859, 59, 0, 110)
PARKS = [
    CENTRAL_PARK,
    _blocks(-311, 40, 0, 42),  # Bryant Park
    _blocks(0, 23, 155, 26),  # Madison Square
    _blocks(-311, 4, 0, 7),  # Washington Square
    _blocks(1280, 7, 1490, 10),  # Tompkins Square
    _blocks(0, 120, 155, 124),  # Marcus Garvey Park
]
PONDS = [_pond(-420, 91, 230, 290), _pond(-520, 75.5, 130, 130), _pond(-150, 108.3, 75, 65)]

_WITHIN_SHORE_ROAD = ISLAND.buffer(-55, join_style="mitre")
_BUILT_UP = _WITHIN_SHORE_ROAD.difference(CENTRAL_PARK)


def _ordinal(number: int) -> str:
    return f"{number}{'th' if number % 100 in (11, 12, 13) else {1: 'st', 2: 'nd', 3: 'rd'}.get(number % 10, 'th')}"


def _within_town(name: str, highway: str, flow: Flow, points: list[tuple[float, float]]) -> Iterator[Line]:
    """The pieces of a line that are neither in the river nor in Central Park, in the line's own direction."""
    whole = shapely.LineString(points)
    for piece in shapely.get_parts(shapely.line_merge(whole.intersection(_BUILT_UP))):
        if piece.length > 1:
            first, last = whole.project(shapely.points([piece.coords[0], piece.coords[-1]]))
            yield Line(name, highway, flow, piece if first < last else piece.reverse())


def _cross_streets() -> Iterator[Line]:
    for number in range(1 - len(_DOWNTOWN), 221):
        wide = number in _TWO_WAY_STREETS
        flow: Flow = "both" if wide else "against" if number % 2 else "along"  # even streets run east
        for side, west, east in (("West", -_FAR_M, 0.0), ("East", 0.0, _FAR_M)):
            name = f"{side} {_ordinal(number)} Street" if number > 0 else f"{_DOWNTOWN[-number]} Street"
            points = [(west, north_of(number)), (east, north_of(number))]
            yield from _within_town(name, "secondary" if wide else "residential", flow, points)


def _avenues() -> Iterator[Line]:
    for east, stretches in _AVENUES:
        for (south, name, flow), north in zip(stretches, [*(next_[0] for next_ in stretches[1:]), 230], strict=True):
            if name:
                highway = "primary" if -1700 < east < 1100 and south >= 0 else "tertiary"
                yield from _within_town(name, highway, flow, [(east, north_of(south)), (east, north_of(north))])


def _broadway() -> Iterator[Line]:
    """It cuts across the grid, making a square at each avenue. Below Columbus Circle it runs south only."""
    lower = [(311, -40), (311, 10), (155, 17), (0, 23), (-311, 34), (-585, 45), (-859, 59)]
    upper = [(-859, 59), (-1133, 65), (-1408, 72), (-1545, 79), (-1545, 103), (-1682, 107), (-1682, 168)]
    upper += [(-1950, 176), (-2020, 200), (-1650, 222)]
    yield from _within_town("Broadway", "primary", "against", [(east, north_of(street)) for east, street in lower])
    yield from _within_town("Broadway", "primary", "both", [(east, north_of(street)) for east, street in upper])


def _shore_road() -> Iterator[Line]:
    ring = shapely.get_coordinates(shapely.orient_polygons(_WITHIN_SHORE_ROAD).exterior)
    for start, end in pairwise(ring):
        north = (start[1] + end[1]) / 2
        if end[1] > start[1]:  # anticlockwise, so northwards is the east side
            name = (
                "South Street"
                if north < north_of(-4)
                else "FDR Drive"
                if north < north_of(125)
                else "Harlem River Drive"
            )
        else:
            name = (
                "West Street" if north < north_of(22) else "12th Avenue" if north < north_of(66) else "Riverside Drive"
            )
        yield Line(name, "primary", "both", shapely.LineString([start, end]))


def streets() -> list[Line]:
    return [*_avenues(), *_broadway(), *_cross_streets(), *_shore_road()]


def park_paths() -> list[Line]:
    """Central Park's loop, its paths from side to side, the track around the reservoir, and one flight of steps."""
    loop = shapely.get_coordinates(CENTRAL_PARK.buffer(-330).buffer(225, quad_segs=6).exterior.segmentize(70))
    loop[:, 0] += 28 * np.sin(loop[:, 1] / 170)
    track = PONDS[0].buffer(22).exterior.simplify(3)
    lines = [Line("Park Loop", "footway", "both", shapely.LineString(loop))]
    lines.append(Line("Reservoir Track", "footway", "both", shapely.LineString(track)))
    across = np.linspace(0, 1, 25)
    for street in (63, 66, 69, 72, 79, 82, 85, 97, 100, 103, 106):
        bends_m = 30 * np.sin(across * math.pi * (2 + street % 2))
        shape = shapely.LineString(np.column_stack([-859 * across, north_of(street) + bends_m]))
        lines.append(Line(f"{_ordinal(street)} Street Path", "footway", "both", shape))
    for name, highway, points in (
        ("The Mall", "footway", [(-311, 59), (-300, 65), (-370, 72.6)]),
        ("Terrace Steps", "steps", [(-370, 72.6), (-360, 73.6)]),
        ("Ramble Path", "footway", [(-360, 73.6), (-320, 76), (-420, 80), (-420, 87.4)]),
        ("North Meadow Path", "footway", [(-420, 94.6), (-470, 101), (-390, 106), (-585, 110)]),
    ):
        lines.append(Line(name, highway, "both", shapely.LineString([(east, north_of(at)) for east, at in points])))
    return lines
