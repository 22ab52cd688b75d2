import math
from itertools import pairwise

import numpy as np
import pytest
import shapely

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

VAN = Vehicle(id="van", start="yard")
DRONE = Helper(id="quad", kind="drone", speed_kmh=30)
ROBOT = Helper(id="bot", kind="robot")


def plane(*zones, rounding=None):
    no_fly = [{"id": str(number), "polygon": corners} for number, corners in enumerate(zones)]
    return ground_for(Scenario(map={"plane": True, "rounding": rounding}, no_fly_zones=no_fly))


def box(west, south, east, north):
    return [(west, south), (east, south), (east, north), (west, north)]


def leg(ground, mover, origin, destination):
    return ground.table(mover, [Spot(*origin)], [Spot(*destination)]).leg(0, 0)


@pytest.mark.parametrize(("mover", "minutes"), [(VAN, 5), (DRONE, 10), (ROBOT, 50), ("customer", 62.5)])
def test_everyone_goes_straight_at_their_own_speed(mover, minutes):
    assert leg(plane(), mover, (0, 0), (3, 4)) == pytest.approx((5, minutes))


@pytest.mark.parametrize(
    ("rounding", "destination", "km"),
    [("nearest", (2.5, 0), 3), ("nearest", (1, 1), 1), ("down_to_tenth", (2, 3), 3.6), ("thousandth", (1, 1), 1.414)],
)
def test_distances_are_rounded_as_the_benchmark_sets_do(rounding, destination, km):
    assert leg(plane(rounding=rounding), VAN, (0, 0), destination)[0] == km


def test_only_drones_go_around_a_zone():
    # Up to (3, 4), along the zone's edge for 2 km, and down again: 5 + 2 + 5.
    ground = plane(box(3, -9, 5, 4))
    assert leg(ground, DRONE, (0, 0), (8, 0))[0] == pytest.approx(12)
    assert ground.path(DRONE, Spot(0, 0), Spot(8, 0)) == [(0, 0), (3, 4), (5, 4), (8, 0)]
    assert leg(ground, ROBOT, (0, 0), (8, 0))[0] == 8


def test_a_drone_cannot_slip_between_zones_that_touch_or_overlap():
    ground = plane(box(3, -9, 5, 0), box(3, 0, 5, 3), box(3, 2, 5, 4))
    assert leg(ground, DRONE, (0, 0), (8, 0))[0] == pytest.approx(12)


def test_a_drone_does_not_cut_through_opposite_corners():
    assert leg(plane(box(0, 0, 1, 1)), DRONE, (0, 0), (1, 1))[0] == pytest.approx(2)


def test_a_spot_inside_a_zone_is_out_of_reach_even_from_itself():
    spots = [Spot(1, 1), Spot(1.5, 1), Spot(5, 5)]
    km = plane(box(0, 0, 2, 2)).table(DRONE, spots, spots).km
    assert np.isfinite(km).tolist() == [[False] * 3, [False] * 3, [False, False, True]]


def test_a_yard_ringed_by_zones_is_reached_only_from_within():
    ground = plane(box(0, 0, 9, 1), box(0, 8, 9, 9), box(0, 0, 1, 9), box(8, 0, 9, 9))
    assert leg(ground, DRONE, (2, 2), (5, 6))[0] == 5
    assert leg(ground, DRONE, (2, 2), (20, 20))[0] == math.inf


def test_paths_among_concave_zones_stay_outside_and_are_as_long_as_the_table_says():
    horseshoe = [(2, 2), (8, 2), (8, 8), (6, 8), (6, 4), (4, 4), (4, 8), (2, 8)]
    ground = plane(horseshoe, box(7, 5, 9.5, 6))
    inside = shapely.Polygon(horseshoe).union(shapely.box(7, 5, 9.5, 6)).buffer(-1e-4)
    spots = [Spot(*xy) for xy in np.random.default_rng(1).uniform(0, 10, (25, 2))]
    spots = [spot for spot in spots if not inside.contains(shapely.Point(spot[:2]))]
    km = ground.table(DRONE, spots, spots).km
    for row, origin in enumerate(spots):
        for column, destination in enumerate(spots):
            path = ground.path(DRONE, origin, destination)
            assert not shapely.LineString(path).intersects(inside)
            assert sum(math.dist(*pair) for pair in pairwise(path)) == pytest.approx(km[row, column])
    # Out of the horseshoe's mouth, over its left arm and down the outside.
    assert leg(ground, DRONE, (4, 5), (2, 1))[0] == pytest.approx(3 + 2 + 7)
