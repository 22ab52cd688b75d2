"""A scenario's closed roads and areas, on its streets."""

import numpy as np

from coroute.cities.catalogue import city_of, map_errors
from coroute.errors import InputError
from coroute.model.scenario import Scenario
from coroute.travel.air import outlines
from maps.city import City
from maps.closures import ClosedCity, nearest_segments, with_closures

_FARTHEST_M = 200.0  # from a closed road's position to its street


def city_for(scenario: Scenario) -> City:
    """The scenario's city as it is on the day."""
    city, traffic = city_of(scenario.map), scenario.traffic
    if not traffic.closed_roads and not traffic.closed_areas:
        return city
    with map_errors():
        nearest = nearest_segments(city, [road.spot[:2] for road in traffic.closed_roads])
        for road, (_, away_m) in zip(traffic.closed_roads, nearest, strict=True):
            if away_m > _FARTHEST_M:
                raise InputError(
                    f'The closed road "{road.name or road.id}" lies {away_m:,.0f} m from the nearest street on this '
                    "map. Move it onto the street, and check that latitude and longitude are not swapped."
                )
        closed = with_closures(city, tuple(sorted({each for each, _ in nearest})), outlines(traffic.closed_areas))
    if closed.drive.connected.sum() < 2:
        raise InputError("The closed roads and areas leave no street to drive on. Remove some, or make them smaller.")
    return closed


def closed_streets(scenario: Scenario) -> list[list[tuple[float, float]]]:
    """The longitudes and latitudes of each closed block, for drawing."""
    city = city_for(scenario) if scenario.map.kind == "streets" else None
    if not isinstance(city, ClosedCity):
        return []
    segments = np.flatnonzero(city.closed).tolist()
    return [[(lon, lat) for lon, lat in city.drive.shape(each).tolist()] for each in segments]
