"""A city's streets, water and parks, light enough for a browser to draw."""

from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Any, Literal

import numpy as np
import shapely

from coroute.cities.catalogue import KNOWN, city_of, folder_name, is_schematic, map_errors, title_of
from coroute.model.places import Map
from maps.city import City
from maps.geometry import Box, Flags, Floats
from maps.streets.network import Network
from maps.streets.roads import Road

Line = list[list[float]]
"""`[lon, lat]` points."""
Polygon = list[Line]
"""The outer ring, then any holes."""
Tier = Literal["path", "minor", "major", "highway"]

OSM_CREDIT = "© OpenStreetMap contributors"
SCHEMATIC_CREDIT = "Schematic of Manhattan, not real streets"

_TOLERANCE_DEG = 3e-5  # about three metres
_SMALLEST_AREA_DEG2 = 5e-8  # about a tennis court or two
_ISLET_MARGIN_DEG = 6e-4
_MOST_PATH_POINTS = 40_000
_SHORTEST_LABELLED_DEG = 0.002


@dataclass(frozen=True)
class StreetLabel:
    """Where to write a street's name."""

    name: str
    lon: float
    lat: float
    angle: float  # degrees anticlockwise from east, between -90 and 90
    tier: Tier


@dataclass(frozen=True)
class Backdrop:
    """What lies under a plan. Draw the land, the parks, the water, then the streets in the order of their tiers."""

    key: str = ""  # changes whenever the content does
    title: str = ""
    bounds: Box | None = None  # west, south, east, north; None off the streets
    credit: str = ""  # to be shown on every map
    is_schematic: bool = False
    is_island: bool = False  # whatever is outside `outline` is water
    outline: list[Polygon] = field(default_factory=list)
    water: list[Polygon] = field(default_factory=list)
    parks: list[Polygon] = field(default_factory=list)
    streets: dict[Tier, list[Line]] = field(default_factory=dict)
    labels: list[StreetLabel] = field(default_factory=list)

    @cached_property
    def street_boxes(self) -> dict[Tier, Floats]:
        """West, south, east and north of each of `streets`, so that many pictures need not each go through them all."""
        return {tier: _boxes(lines) for tier, lines in self.streets.items()}


def _boxes(lines: list[Line]) -> Floats:
    points = np.array(list(chain.from_iterable(lines))).reshape(-1, 2)
    starts = np.cumsum([0, *map(len, lines)])[:-1]
    return np.hstack([np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)])


def backdrop(where: Map) -> Backdrop:
    """The scenery of a map, made once and shared, so do not change it. Planes and matrices have none."""
    if where.kind != "streets":
        return Backdrop(title=title_of(where))
    city = city_of(where)
    with map_errors():
        return city.once(("backdrop", title_of(where)), lambda: _draw(where, city))


def _draw(where: Map, city: City) -> Backdrop:
    drive = city.drive
    tiers: dict[Tier, Flags] = {
        "minor": drive.road > Road.SECONDARY,
        "major": (drive.road >= Road.TRUNK_LINK) & (drive.road <= Road.SECONDARY),
        "highway": drive.road < Road.TRUNK_LINK,
    }
    shapes = _shapes(drive)
    streets: dict[Tier, list[Line]] = {"path": _paths(city.walk) if city.source.has_footways else []}
    streets |= {tier: _points(_merged(shapes[chosen])) for tier, chosen in tiers.items()}
    land = city.source.scenery("outline")
    is_island = bool(land) and folder_name(where) in KNOWN and KNOWN[folder_name(where)].is_island
    if is_island:
        land += _islets(shapes[tiers["minor"]], shapely.union_all(shapely.make_valid(land)))
    return Backdrop(
        key=f"{city.source.key}-{city.source.version()}",
        title=title_of(where),
        bounds=city.bounds,
        credit=SCHEMATIC_CREDIT if is_schematic(where) else OSM_CREDIT,
        is_schematic=is_schematic(where),
        is_island=is_island,
        outline=_polygons(land),
        water=_polygons(city.source.scenery("water")),
        parks=_polygons(city.source.scenery("parks")),
        streets=streets,
        labels=_labels(drive, shapes),
    )


def _shapes(network: Network) -> Any:
    return shapely.linestrings(network.shape_point, indices=network.shape_owner())


def _islets(streets: Any, land: Any) -> list[Any]:
    """Ground for the side streets that an island's outline leaves in the water."""
    shapely.prepare(land)
    afloat = shapely.union_all(shapely.buffer(streets[~shapely.intersects(land, streets)], 2 * _ISLET_MARGIN_DEG))
    return list(shapely.get_parts(afloat.buffer(-_ISLET_MARGIN_DEG)))


def _merged(shapes: Any) -> Any:
    """Fewer, longer and simpler lines."""
    if not len(shapes):
        return shapes
    merged = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(shapes)))
    return shapely.simplify(merged, _TOLERANCE_DEG, preserve_topology=False)


def _points(shapes: Any) -> list[Line]:
    points = shapely.get_coordinates(shapes).round(5).tolist()
    ends = shapely.get_num_coordinates(shapes).cumsum().tolist() if len(shapes) else []
    return [points[start:end] for start, end in zip([0, *ends], ends, strict=False) if end - start > 1]


def _paths(walk: Network) -> list[Line]:
    """The footways; of a great many, the longest."""
    lines = _merged(_shapes(walk)[(walk.road == Road.FOOTWAY) | (walk.road == Road.STEPS)])
    lines = lines[np.argsort(-shapely.length(lines), kind="stable")]
    return _points(lines[shapely.get_num_coordinates(lines).cumsum() <= _MOST_PATH_POINTS])


def _polygons(shapes: list[Any]) -> list[Polygon]:
    simple = [shape.simplify(_TOLERANCE_DEG) for shape in shapes if shape.area >= _SMALLEST_AREA_DEG2]
    return [_points(shapely.get_rings(shape)) for shape in simple]


def _labels(drive: Network, shapes: Any) -> list[StreetLabel]:
    """One for each main street of some length, on the segment nearest its middle; the longest streets first."""
    main = np.flatnonzero((drive.road <= Road.SECONDARY) & (drive.names[drive.name] != ""))
    lengths = np.bincount(drive.name[main], shapely.length(shapes[main]), minlength=len(drive.names))
    labels = []
    for name in np.argsort(-lengths, kind="stable")[: np.count_nonzero(lengths > _SHORTEST_LABELLED_DEG)][:300]:
        segments = main[drive.name[main] == name]
        middles = drive.node_point[drive.ends[segments]].mean(axis=1)
        segment = segments[np.abs(middles - np.median(middles, axis=0)).sum(axis=1).argmin()]
        points = shapely.line_interpolate_point(shapes[segment], [0.4, 0.5, 0.6], normalized=True)
        before, (lon, lat), after = shapely.get_coordinates(points).round(7).tolist()
        angle = np.degrees(np.arctan2(after[1] - before[1], (after[0] - before[0]) * np.cos(np.radians(lat))))
        tier: Tier = "highway" if drive.road[segment] < Road.TRUNK_LINK else "major"
        labels.append(StreetLabel(str(drive.names[name]), lon, lat, round(float((angle + 90) % 180 - 90)), tier))
    return labels
