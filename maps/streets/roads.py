"""What a road's class means for a van: how fast it goes, and whether it may stop."""

import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from functools import cache

import numpy as np

from maps.geometry import Flags, Floats
from maps.streets.graphml import Edge


class Road(IntEnum):
    """Road classes. An edge of mixed class takes the first of them, so that no ban is lost."""

    MOTORWAY = 0
    MOTORWAY_LINK = 1
    TRUNK_LINK = 2
    TRUNK = 3
    STEPS = 4
    PRIMARY = 5
    SECONDARY = 6
    TERTIARY = 7
    STREET = 8
    LANE = 9
    FOOTWAY = 10


_CLASSES = {
    "motorway": Road.MOTORWAY,
    "motorway_link": Road.MOTORWAY_LINK,
    "trunk": Road.TRUNK,
    "trunk_link": Road.TRUNK_LINK,
    "steps": Road.STEPS,
    **dict.fromkeys(["primary", "primary_link"], Road.PRIMARY),
    **dict.fromkeys(["secondary", "secondary_link"], Road.SECONDARY),
    **dict.fromkeys(["tertiary", "tertiary_link"], Road.TERTIARY),
    **dict.fromkeys(["living_street", "service", "track"], Road.LANE),
    **dict.fromkeys(["footway", "path", "pedestrian", "cycleway", "bridleway", "corridor"], Road.FOOTWAY),
}

# The limit in km/h where none is known, and the share of the limit that a van keeps up between junctions by day.
_LIMIT_AND_SHARE = {
    Road.MOTORWAY: (90, 0.8),
    Road.MOTORWAY_LINK: (60, 0.7),
    Road.TRUNK_LINK: (45, 0.7),
    Road.TRUNK: (60, 0.7),
    Road.PRIMARY: (55, 0.68),
    Road.SECONDARY: (50, 0.66),
    Road.TERTIARY: (45, 0.64),
    Road.STREET: (35, 0.6),
    Road.LANE: (20, 0.6),
    Road.FOOTWAY: (10, 0.6),
    Road.STEPS: (5, 0.6),
}
_JUNCTION_DELAY_S = 4.0  # lights and giving way, averaged over all junctions off the motorway
_WELL_TAGGED_SHARE = 0.2  # above this, a class's own median limit stands in for its missing ones
_LIMIT = re.compile(r"(\d+(?:\.\d+)?)\s*(mph)?")
_KM_PER_MILE = 1.609344


@cache
def road_class(highway: tuple[str, ...]) -> Road:
    return min((_CLASSES.get(value, Road.STREET) for value in highway), default=Road.STREET)


@cache
def limit_kmh(maxspeed: tuple[str, ...]) -> float | None:
    """The mean of the numbers in a `maxspeed` tag; None for words such as "signals" or "HR:urban"."""
    found = [match for value in maxspeed for part in re.split("[;|]", value) if (match := _LIMIT.match(part.strip()))]
    limits = [float(match[1]) * (_KM_PER_MILE if match[2] else 1) for match in found if float(match[1]) >= 1]
    return min(statistics.fmean(limits), 130) if limits else None


def driving_seconds(edges: Sequence[Edge], lengths_m: Floats) -> Floats:
    """A van's time along each edge in daytime traffic."""
    roads = [road_class(edge.highway) for edge in edges]
    limits = [limit_kmh(edge.maxspeed) for edge in edges]
    by_road: dict[Road, list[float | None]] = defaultdict(list)
    for road, limit in zip(roads, limits, strict=True):
        by_road[road].append(limit)
    usual: dict[Road, float] = {}
    for road, of_road in by_road.items():
        known = [limit for limit in of_road if limit]
        well_tagged = len(known) >= max(20, _WELL_TAGGED_SHARE * len(of_road))
        usual[road] = statistics.median(known) if well_tagged else _LIMIT_AND_SHARE[road][0]
    kmh = [(limit or usual[road]) * _LIMIT_AND_SHARE[road][1] for road, limit in zip(roads, limits, strict=True)]
    return lengths_m * 3.6 / np.array(kmh) + _JUNCTION_DELAY_S * (np.array(roads) > Road.TRUNK_LINK)


def has_kerb(edges: Sequence[Edge]) -> Flags:
    """Where a van may stop: not on motorways and ramps, nor in tunnels.

    A trunk road may be an avenue with shops or an expressway. It counts as an avenue where an ordinary street
    joins it on the level, since an expressway is entered only by ramps.
    """
    roads = [road_class(edge.highway) for edge in edges]
    level_junctions = {
        end
        for edge, road in zip(edges, roads, strict=True)
        if road > Road.TRUNK and not any(value.endswith("_link") for value in edge.highway)
        for end in (edge.tail, edge.head)
    }

    def avenue(edge: Edge) -> bool:
        return not edge.bridge and (edge.tail in level_junctions or edge.head in level_junctions)

    return np.array(
        [
            not edge.tunnel and (road > Road.TRUNK or (road == Road.TRUNK and avenue(edge)))
            for edge, road in zip(edges, roads, strict=True)
        ]
    )
