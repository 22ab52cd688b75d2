import math
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from coroute import cities
from coroute.errors import InputError
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Map, Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for, is_compiled
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, at, metres, town

VAN = Vehicle(id="van", start="yard")
DRONE, ROBOT, WALKER = (Helper(id=kind, kind=kind) for kind in ("drone", "robot", "walker"))


@pytest.fixture
def block(tmp_path):
    """200 m by 100 m, one way anticlockwise."""
    return town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK)


def way_m(ground, mover, origin, destination):
    return pytest.approx(ground.table(mover, [origin], [destination]).leg(0, 0)[0] * 1000, abs=0.05)


def test_a_van_goes_round_the_block_where_a_customer_walks_back(block):
    assert way_m(block, VAN, at(50, 0), at(150, 0)) == 100
    assert way_m(block, VAN, at(150, 0), at(50, 0)) == 500
    assert way_m(block, "customer", at(150, 0), at(50, 0)) == 100
    assert metres(block.path(VAN, at(150, 0), at(50, 0))) == [(150, 0), (200, 0), (200, 100), (0, 100), (0, 0), (50, 0)]


def test_a_place_snaps_to_the_nearest_edge_and_not_the_nearest_junction(block):
    [kerb] = block.kerbs([at(90, -30)])
    assert metres([kerb.spot]) == [(90, 0)]
    assert (kerb.spot.node, kerb.moved_m, kerb.barrier) == (None, pytest.approx(30, abs=0.02), None)
    assert block.kerbs([kerb.spot]) == [(kerb.spot, 0, None)]


def test_a_place_on_a_junction_is_that_junction(block):
    spots = [at(200.3, 0.2), at(220, -20), at(0, 0, node=2)]
    assert [kerb.spot for kerb in block.kerbs(spots)] == [at(200, 0, node=2)] * 3


def test_an_unknown_node_falls_back_on_the_position(block):
    assert block.kerbs([at(0, 0, node=99)])[0].spot.node == 1


@pytest.mark.parametrize("mover", [VAN, DRONE, ROBOT, "customer"])
def test_a_spot_is_no_distance_from_itself(block, mover):
    assert block.table(mover, [at(90, -30)], [at(90, -30)]).leg(0, 0) == (0, 0)


def test_a_walk_includes_the_step_from_the_door_to_the_street(block):
    assert way_m(block, WALKER, at(90, -30), at(0, 0)) == 120
    assert metres(block.path(WALKER, at(90, -30), at(0, 0))) == [(90, -30), (90, 0), (0, 0)]
    assert way_m(block, WALKER, at(90, -301), at(0, 0)) == math.inf


def test_paths_follow_the_streets_shape_in_both_directions(tmp_path):
    ground = town(tmp_path, {1: (0, 0), 2: (100, 0)}, [(1, 2, {"via": [(0, 50), (100, 50)]})])
    shape = [(0, 20), (0, 50), (100, 50), (100, 10)]
    assert metres(ground.path(VAN, at(0, 20), at(100, 10))) == shape
    assert metres(ground.path(VAN, at(100, 10), at(0, 20))) == shape[::-1]
    assert way_m(ground, VAN, at(100, 10), at(0, 20)) == 170


def test_the_way_round_a_loop_may_be_shorter_than_the_way_along_it(tmp_path):
    loop = (1, 1, {"via": [(100, 0), (100, 100), (0, 100)]})
    ground = town(tmp_path, {1: (0, 0), 2: (-100, -100)}, [loop, (1, 2, {})], route_by="distance")
    assert way_m(ground, VAN, at(20, 0), at(0, 30)) == 50
    assert metres(ground.path(VAN, at(20, 0), at(0, 30))) == [(20, 0), (0, 0), (0, 30)]


@pytest.mark.parametrize(
    ("settings", "vehicle", "km", "minutes"),
    [
        ({}, VAN, 1.2, (1.2 / 34 * 3600 + 4) / 60),  # 68% of 50 km/h, and 4 s for the junction
        ({"speed_factor": 0.5}, VAN, 1.2, (1.2 / 34 * 3600 + 4) / 30),
        ({"route_by": "distance"}, VAN, 1, (1 / 12 * 3600 + 4) / 60),
        ({"speed_factor": 0.5}, Vehicle(id="bike", start="yard", speed_kmh=15), 1, 4),
    ],
)
def test_both_measures_belong_to_the_chosen_one_of_two_parallel_streets(tmp_path, settings, vehicle, km, minutes):
    bypass = {"highway": "primary", "maxspeed": "50", "via": [(0, 100), (1000, 100)]}
    streets = [(1, 2, {"highway": "living_street"}), (1, 2, bypass)]
    ground = town(tmp_path, {1: (0, 0), 2: (1000, 0)}, streets, **settings)
    assert ground.table(vehicle, [at(0, 0)], [at(1000, 0)]).leg(0, 0) == pytest.approx((km, minutes), rel=1e-4)


@pytest.mark.parametrize(
    "tags",
    [
        {"highway": "motorway"},
        {"highway": "motorway_link"},
        {"highway": "['secondary', 'motorway_link']"},
        {"tunnel": "yes"},
        {"highway": "trunk", "bridge": "yes"},
    ],
)
def test_vehicles_drive_but_do_not_stop_on_motorways_or_in_tunnels(tmp_path, tags):
    ground = town(tmp_path, {**BLOCK_NODES, 5: (100, -80)}, [*ONE_WAY_BLOCK, (2, 5, tags), (5, 1, tags)])
    by_position, by_node = ground.kerbs([at(100, -80), at(100, -80, node=5)])
    assert (metres([by_position.spot]), by_position.barrier) == ([(100, 0)], None)
    assert by_node.barrier == "no_stopping"
    assert way_m(ground, VAN, at(200, 0), at(0, 0)) == 2 * math.hypot(100, 80)
    assert 5 not in [spot.node for spot in ground.junctions_near([at(100, -80)], [math.inf], 9)[0]]


def test_a_trunk_road_has_a_kerb_only_where_streets_join_it_on_the_level(tmp_path):
    nodes = {**BLOCK_NODES, 5: (400, 0), 6: (600, 0)}
    ground = town(tmp_path, nodes, [*ONE_WAY_BLOCK, (2, 5, {"highway": "trunk"}), (5, 6, {"highway": "trunk"})])
    assert metres(kerb.spot for kerb in ground.kerbs([at(300, 5), at(500, 5)])) == [(300, 0), (400, 0)]


def test_each_place_without_a_door_has_its_own_reason(tmp_path):
    nodes = {1: (0, 0), 2: (2000, 0), 3: (0, 2000), 4: (500, -200), 5: (700, -200), 6: (3000, 0)}
    ground = town(tmp_path, nodes, [(1, 2, {}), (1, 3, {}), (4, 5, {}), (2, 6, {"oneway": True})])
    reasons = {
        at(600, -200): "cut_off",  # an island, although the mainland is within the door distance
        at(2900, 0): "cut_off",  # down a one-way street with no way back
        at(3000, 0, node=6): "cut_off",
        at(2100, 0): None,  # near enough to where that street starts
        at(800, 800): "far_from_street",
        at(-5000, 0): "off_map",
        Spot(-170, 80): "off_map",
    }
    assert [kerb.barrier for kerb in ground.kerbs(list(reasons))] == list(reasons.values())
    reached = np.isfinite(ground.table(VAN, [at(0, 0)], list(reasons)).km[0])
    assert reached.tolist() == [reason is None for reason in reasons.values()]


def test_the_planner_sets_how_far_a_door_may_be(tmp_path):
    ground = town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, max_door_m=20)
    assert [kerb.barrier for kerb in ground.kerbs([at(100, 15), at(100, 45)])] == [None, "far_from_street"]


def test_walkers_take_the_steps_robots_go_round_and_drones_fly(tmp_path):
    nodes = {**BLOCK_NODES, 5: (-60, 0)}
    footways = [
        *ONE_WAY_BLOCK,
        (1, 3, {"highway": "['footway', 'steps']", "length": 250}),
        (1, 5, {"highway": "steps"}),
    ]
    ground = town(tmp_path, nodes, ONE_WAY_BLOCK, footways)
    ways = [way_m(ground, mover, at(0, 0), at(200, 100)) for mover in (WALKER, ROBOT, DRONE)]
    assert ways == [250, 300, math.hypot(200, 100)]
    assert [way_m(ground, mover, at(0, 0), at(-60, 0)) for mover in (WALKER, ROBOT)] == [60, math.inf]
    assert way_m(ground, ROBOT, at(0, 0), at(-10, 0)) == 10  # beside the lowest steps


def test_without_footways_nobody_walks_on_motorways_or_trunk_roads(tmp_path):
    streets = [*ONE_WAY_BLOCK, (1, 3, {"highway": "trunk"}), (2, 4, {"highway": "motorway"})]
    ground = town(tmp_path, BLOCK_NODES, streets)
    assert [way_m(ground, "customer", at(0, 0), at(200, 100)), way_m(ground, WALKER, at(200, 0), at(0, 100))] == [
        300
    ] * 2


def test_a_drone_flies_around_a_zone_on_streets(tmp_path):
    zone = {"id": "z", "polygon": [at(*corner)[:2] for corner in [(30, -90), (50, -90), (50, 40), (30, 40)]]}
    ground = town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, no_fly_zones=[zone])
    assert way_m(ground, DRONE, at(0, 0), at(80, 0)) == 50 + 20 + 50
    assert way_m(ground, DRONE, at(0, 0), at(40, 0)) == math.inf


def test_junctions_come_nearest_first_within_the_limit_and_the_count(block):
    # From 40 m along the south side: 40, 140, 160 and 260 m to the corners.
    home = at(40, 0)
    found = block.junctions_near([home, home, home, at(40, -999)], [math.inf, 0.15, 0.01, math.inf], 3)
    assert [[spot.node for spot in row] for row in found] == [[1, 4, 2], [1, 4], [], []]


def test_a_junction_that_the_footways_lack_is_joined_by_position(tmp_path):
    nodes = {**BLOCK_NODES, 7: (-500, -10), 8: (500, -10)}
    ground = town(tmp_path, nodes, ONE_WAY_BLOCK, [(7, 8, {"highway": "footway"})])
    assert [spot.node for spot in ground.junctions_near([at(150, -10)], [0.2], 9)[0]] == [2, 3, 1]
    assert way_m(ground, "customer", at(150, -10), at(200, 0, node=2)) == 60


def test_labels_name_the_street_or_the_corner(block):
    labels = [block.label(spot) for spot in (at(90, 5), at(200, 0), at(9000, 0))]
    assert labels == ["South Street near 西长安街", "East 42nd Avenue & South Street", ""]


@pytest.mark.parametrize("mover", [VAN, DRONE, "customer"])
def test_tables_may_be_empty(block, mover):
    assert block.table(mover, [], [at(0, 0)]).km.shape == (0, 1)
    assert block.table(mover, [at(0, 0)], []).km.shape == (1, 0)


def test_a_map_without_a_round_trip_is_refused(tmp_path):
    with pytest.raises(InputError, match="no street on which a vehicle can stop"):
        town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK[:2])


@pytest.mark.parametrize("mover", [VAN, ROBOT])
def test_a_pair_has_one_value_in_any_table_and_any_thread(mover):
    # The schematic's grid is full of ties.
    where = Map(city=cities.SCHEMATIC)
    ground, spots = ground_for(Scenario(map=where)), cities.random_spots(where, 400)
    whole = ground.table(mover, spots, spots)
    assert whole.km.dtype == np.float32
    with ThreadPoolExecutor(3) as pool:
        rows = list(pool.map(lambda row: ground.table(mover, [spots[row]], spots[row::7]), range(0, 400, 5)))
    for row, part in zip(range(0, 400, 5), rows, strict=True):
        assert (part.km[0] == whole.km[row, row::7]).all()
        assert (part.timing[0] == whole.timing[row, row::7]).all()


def test_a_second_process_compiles_nothing_and_imports_neither_osmnx_nor_streamlit(tmp_path):
    ground = town(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK)
    scenario = Scenario(map={"file": str(tmp_path)})
    ground.path(VAN, at(0, 0), at(9, 0)), ground.table(VAN, [at(0, 0)], []), ground.junctions_near([at(0, 0)], [1], 1)
    assert is_compiled(scenario)
    script = f"""
import sys
from numba.core import event
from coroute.model.fleet import Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for
with event.install_recorder("numba:run_pass") as passes:
    ground, van, spot = ground_for(Scenario(map={{"file": {str(tmp_path)!r}}})), Vehicle(id="v", start="d"), Spot(10, 0)
    ground.table(van, [spot], [spot]), ground.path(van, spot, Spot(10.001, 0)), ground.junctions_near([spot], [1], 1)
print(len(passes.buffer), {{"osmnx", "streamlit", "networkx"}} & sys.modules.keys())
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "0 set()\n"
