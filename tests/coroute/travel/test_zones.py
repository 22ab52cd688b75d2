import math

import numpy as np
import pytest

from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
from coroute.travel.movers import table_key
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, area, at, metres, town

VAN = Vehicle(id="van", start="yard")
LORRY = Vehicle(id="lorry", start="yard", barred_from=["centre"])
BIKE = Vehicle(id="bike", start="yard", network="foot")
TWO_WAY_BLOCK = [(1, 2, {}), (2, 3, {}), (3, 4, {}), (4, 1, {})]


def table_m(ground, mover, spots):
    return np.round(ground.table(mover, spots, spots).km * 1000).tolist()


@pytest.fixture
def cut_block(tmp_path):
    """200 m by 100 m, with a zone over its south side from 80 m to 120 m."""
    return town(tmp_path, BLOCK_NODES, TWO_WAY_BLOCK, zones=[area("centre", 80, -20, 120, 20)])


def test_a_barred_vehicle_goes_round_its_zone_and_others_go_through(cut_block):
    assert table_m(cut_block, VAN, [at(50, 0), at(150, 0)]) == [[0, 100], [100, 0]]
    assert table_m(cut_block, LORRY, [at(50, 0), at(150, 0)]) == [[0, 500], [500, 0]]
    round_the_block = [(50, 0), (0, 0), (0, 100), (200, 100), (200, 0), (150, 0)]
    assert metres(cut_block.path(LORRY, at(50, 0), at(150, 0))) == round_the_block


def test_a_street_is_open_up_to_the_edge_of_the_zone(cut_block):
    assert table_m(cut_block, LORRY, [at(0, 0), at(30, 0), at(79, 0)]) == [[0, 30, 79], [30, 0, 49], [79, 49, 0]]
    assert metres(cut_block.path(LORRY, at(190, 0), at(130, 0))) == [(190, 0), (130, 0)]


@pytest.mark.parametrize("network", ["drive", "foot"])
def test_a_kerb_inside_the_zone_is_reached_only_from_itself(cut_block, network):
    barred = LORRY.model_copy(update={"network": network})
    table = np.array(table_m(cut_block, barred, [at(0, 0), at(90, 0), at(110, 0)]))
    assert table.tolist() == np.where(np.eye(3), 0, math.inf).tolist()


def test_a_street_along_the_edge_of_a_zone_stays_open(tmp_path):
    ground = town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, zones=[area("centre", 0, 0, 200, 100)])
    assert table_m(ground, LORRY, [at(50, 0), at(150, 0)]) == [[0, 100], [500, 0]]


def test_a_foot_vehicle_rolls_from_the_very_spot_against_one_ways_and_round_steps(tmp_path):
    footways = [
        (1, 2, {"highway": "steps"}),
        *((tail, head, {"highway": "footway"}) for tail, head, _ in TWO_WAY_BLOCK[1:]),
    ]
    ground = town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, footways)
    assert ground.table(BIKE, [at(-10, 10)], [at(200, 10)]).leg(0, 0) == pytest.approx((0.39, 0.39 * 5), rel=1e-3)
    assert metres(ground.path(BIKE, at(-10, 10), at(200, 10))) == [(-10, 10), (0, 10), (0, 100), (200, 100), (200, 10)]
    slow = BIKE.model_copy(update={"speed_kmh": 6})
    assert ground.table(slow, [at(-10, 10)], [at(200, 10)]).leg(0, 0)[1] == pytest.approx(3.9, rel=1e-3)


def test_on_a_plane_a_barred_vehicle_goes_round_the_corners():
    zone = {"id": "centre", "polygon": [(3, -4), (5, -4), (5, 4), (3, 4)]}
    ground = ground_for(Scenario(map={"plane": True}, zones=[zone]))
    spots = [Spot(0, 0), Spot(8, 0), Spot(4, 0)]
    assert table_m(ground, LORRY, spots) == [[0, 12_000, math.inf], [12_000, 0, math.inf], [math.inf, math.inf, 0]]
    assert len(ground.path(LORRY, *spots[:2])) == 4
    assert ground.table(BIKE, spots, spots).leg(0, 1) == (8, 40)


def test_only_vehicles_that_travel_alike_share_tables():
    assert table_key(VAN) == table_key(Vehicle(id="other", start="dock", capacity=3))
    assert len({table_key(each) for each in (VAN, LORRY, BIKE, VAN.model_copy(update={"speed_kmh": 20}))}) == 4
