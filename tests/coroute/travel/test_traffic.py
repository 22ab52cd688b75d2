import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import coroute
from coroute.errors import InputError
from coroute.formats import scenario_problems
from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.model.traffic import RUSH_HOUR
from coroute.travel import arrival, departure, ground_for
from coroute.travel.closures import closed_streets
from tests.maps.towns import BLOCK_NODES, area, at, metres, town, write_town

VAN = Vehicle(id="van", start="yard")
BIKE = Vehicle(id="bike", start="yard", network="foot")
BLOCK = [(1, 2, {}), (2, 3, {}), (3, 4, {}), (4, 1, {})]
PEAK = [{"start": "08:00", "highways": 0.25, "main_roads": 0.5, "side_streets": 0.8}, {"start": "09:00"}]


def place(name, east_m, north_m):
    return {"id": name, "lon": at(east_m, north_m).x, "lat": at(east_m, north_m).y}


SOUTH_CLOSED = [{"closed_roads": [place("works", 100, 5)]}, {"closed_areas": [area("market", 80, -20, 120, 20)]}]


@pytest.mark.parametrize("traffic", SOUTH_CLOSED)
def test_a_closure_sends_road_vehicles_round_and_nobody_else(tmp_path, traffic):
    ground = town(tmp_path, BLOCK_NODES, BLOCK, traffic=traffic)
    movers = VAN, BIKE, Helper(id="robot", kind="robot"), "customer"
    km = [ground.table(mover, [at(0, 0)], [at(200, 0)]).leg(0, 0)[0] for mover in movers]
    assert km == pytest.approx([0.4, 0.2, 0.2, 0.2])
    assert town(tmp_path, BLOCK_NODES, BLOCK).table(VAN, [at(0, 0)], [at(200, 0)]).km[0, 0] == pytest.approx(0.2)


@pytest.mark.parametrize("traffic", SOUTH_CLOSED)
def test_a_customer_on_a_closed_street_is_served_from_the_nearest_open_one(tmp_path, traffic):
    scenario = Scenario(
        map={"file": str(write_town(tmp_path / "drive.graphml", BLOCK_NODES, BLOCK))},
        depots=[place("yard", 0, 0)],
        vehicles=[VAN],
        customers=[place("near the end", 170, 0), place("in the middle", 100, 0)],
        max_door_m=50,
        traffic=traffic,
    )
    plan = coroute.solve(scenario, iterations=50, threads=1)
    assert plan.kpis.vehicle_km == pytest.approx(0.8)  # round the block to its south-east corner, and back
    assert [(each.id, each.reason) for each in plan.unserved] == [("in the middle", "cut_off")]
    assert [metres(line) for line in closed_streets(scenario)] == [[(0, 0), (200, 0)]]


def test_a_one_way_street_that_leads_only_into_a_closure_has_no_kerb(tmp_path):
    nodes = {**BLOCK_NODES, 5: (300, 50)}
    streets = [*BLOCK, (2, 5, {"oneway": True}), (5, 3, {"oneway": True})]
    ground = town(tmp_path, nodes, streets, traffic={"closed_roads": [place("works", 250, 75)]})
    assert metres([ground.kerbs([at(250, 25)])[0].spot]) == [(200, 25)]


@pytest.mark.parametrize(
    ("traffic", "message"),
    [
        ({"closed_roads": [place("works", 100, 600)]}, '"works" lies 500 m from the nearest street'),
        ({"closed_areas": [area("all", -10, -10, 300, 300)]}, "leave no street"),
    ],
)
def test_a_closure_that_cannot_be_meant_is_refused(tmp_path, traffic, message):
    with pytest.raises(InputError, match=message):
        town(tmp_path, BLOCK_NODES, BLOCK, traffic=traffic)


def test_on_a_plane_road_vehicles_go_round_a_closed_area():
    closed = {"id": "fair", "polygon": [(3, -4), (5, -4), (5, 4), (3, 4)]}
    ground = ground_for(Scenario(map={"plane": True}, traffic={"closed_areas": [closed]}))
    assert [ground.table(each, [Spot(0, 0)], [Spot(8, 0)]).km[0, 0] for each in (VAN, BIKE)] == pytest.approx([12, 8])


@pytest.mark.parametrize(
    ("traffic", "location"),
    [
        ({"profile": PEAK[::-1]}, ("profile", 1, "start")),
        ({"profile": [{"start": 0, "highways": 60}]}, ("profile", 0, "highways")),
        ({"closed_roads": [{"id": "works", "x": 0, "y": 0}]}, ("closed_roads",)),
        ({"closed_areas": [area("fair", 0, 0, 9, 9)] * 2}, ("closed_areas", 1, "id")),
    ],
)
def test_bad_traffic_is_named_at_its_field(traffic, location):
    [problem] = scenario_problems({"map": {"plane": True}, "traffic": traffic})
    assert problem.location == ("traffic", *location)


def test_a_leg_is_slowed_on_each_class_of_road_by_its_own_share(tmp_path):
    nodes = {node: (1000 * node, 0) for node in range(4)}
    streets = [(0, 1, {"highway": "primary"}), (1, 2, {"highway": "motorway"}), (2, 3, {})]
    ground = town(tmp_path, nodes, streets, traffic={"profile": PEAK})
    steady = VAN.model_copy(update={"speed_kmh": 60})
    periods = ground.periods(steady, [at(500, 0)], [at(2800, 0), at(700, 0), at(500, 0), at(9000, 0)])
    assert periods.bounds == (480, 540)
    # 0.5 min of main road at half speed, 1 of motorway at a quarter, 0.8 of side street at 80%.
    expected = [[2.3, 0.2, 0, math.inf], [6, 0.4, 0, math.inf], [2.3, 0.2, 0, math.inf]]
    assert periods.minutes[:, 0] == pytest.approx(np.array(expected), abs=1e-4)
    assert periods.leg(0, 0) == periods.minutes[:, 0, 0].tolist()


@pytest.mark.parametrize("route_by", ["time", "distance"])
def test_times_by_class_add_up_to_the_usual_time_and_are_the_same_in_every_table(route_by):
    fields = {"map": {"city": "manhattan-schematic"}, "route_by": route_by, "speed_factor": 0.9}
    ground = ground_for(Scenario(**fields, traffic={"profile": RUSH_HOUR}))
    spots = [Spot(*point) for point in np.random.default_rng(1).normal((-73.985, 40.755), 0.004, (40, 2)).tolist()]
    table, periods = ground.table(VAN, spots, spots), ground.periods(VAN, spots, spots)
    assert periods.minutes[0] == pytest.approx(table.timing * table.pace, rel=1e-5)
    assert (periods.by_class[1:].sum(axis=(1, 2)) > 0).all()
    assert (ground.periods(VAN, spots[20:23], spots[::-7]).minutes == periods.minutes[:, 20:23, ::-7]).all()


def test_a_plane_has_main_roads_only_and_footways_have_no_traffic():
    ground = ground_for(Scenario(map={"plane": True}, traffic={"profile": PEAK}))
    assert ground.periods(VAN, [Spot(0, 0)], [Spot(10, 0)]).leg(0, 0) == [10, 20, 10]
    assert ground.periods(BIKE, [Spot(0, 0)], [Spot(10, 0)]) is None
    elsewhere = Scenario(map={"plane": True}, traffic={"profile": [{"start": 480, "highways": 0.5}]})
    assert ground_for(elsewhere).periods(VAN, [Spot(0, 0)], [Spot(10, 0)]) is None


@pytest.mark.parametrize(("depart", "arrive"), [(400, 410), (475, 490), (480, 500), (530, 545), (540, 550)])
def test_a_leg_changes_pace_at_the_bound_of_a_period(depart, arrive):
    assert arrival((480, 540), (10, 20, 10), depart) == arrive
    assert departure((480, 540), (10, 20, 10), arrive) == depart


def test_a_leg_of_no_length_takes_no_time_and_one_with_no_way_never_ends():
    assert arrival((480,), (0, 0), 480) == departure((480,), (0, 0), 480) == 480
    assert arrival((480,), (math.inf, math.inf), 0) == -departure((480,), (math.inf, math.inf), 500) == math.inf


@settings(max_examples=50, derandomize=True, database=None, deadline=None)
@given(st.lists(st.floats(0.1, 300), min_size=4, max_size=4), st.floats(300, 700), st.floats(0.001, 100))
def test_leaving_later_never_means_arriving_earlier(minutes, depart, later_by):
    bounds = (480, 490, 600)
    assert arrival(bounds, minutes, depart + later_by) > arrival(bounds, minutes, depart)
    assert departure(bounds, minutes, arrival(bounds, minutes, depart)) == pytest.approx(depart)
