"""What is different on a street map, on the built-in schematic."""

import pytest

from coroute import check
from coroute.editing import move_stop
from coroute.formats import parse_plan, parse_scenario
from coroute.model.places import Spot
from coroute.travel import ground_for

DEPOT, HOME, NEIGHBOUR = (
    {"lat": 40.7455, "lon": -74.002},
    {"lat": 40.742, "lon": -73.993},
    {"lat": 40.743, "lon": -73.99},
)
AT_SEA = {"lat": 40.55, "lon": -74.05}


def scenario(neighbour=NEIGHBOUR):
    return parse_scenario(
        {
            "map": {"city": "manhattan-schematic"},
            "depots": [{"id": "depot", **DEPOT}],
            "vehicles": [{"id": "van", "start": "depot", "parking_min": 2, "carries": {"quad": 1}}],
            "helpers": [{"id": "quad", "kind": "drone"}],
            "customers": [{"id": "a", **HOME, "max_walk_m": 500}, {"id": "b", **neighbour}],
        }
    )


def plan(*stops, sorties=()):
    return parse_plan({"routes": [{"vehicle": "van", "stops": [DEPOT, *stops, DEPOT], "sorties": sorties}]})


def door(place, name):
    return {**place, "visits": [{"id": name}]}


def test_nobody_walks_to_their_own_kerb():
    report = check(scenario(), plan(door(HOME, "a"), door(NEIGHBOUR, "b")))
    assert (report.violations, report.kpis.customer_walk_km) == ([], 0)
    assert [stop.name for stop in report.plan.routes[0].stops] == ["depot", "a", "b", "depot"]


def test_a_vehicle_cannot_stop_off_the_map():
    report = check(scenario(AT_SEA), plan(door(HOME, "a"), door(AT_SEA, "b")))
    assert [violation.rule for violation in report.violations] == ["no_stopping"]


def test_a_vehicle_may_stop_at_a_junction_only_to_launch():
    day = scenario()
    ((corner,),) = ground_for(day).junctions_near([day.customers[1].spot], [0.5], 1)
    flight = {"helper": "quad", "launch_stop": 2, "recover_stop": 2, "visits": [{"id": "b"}]}
    report = check(day, plan(door(HOME, "a"), {"lat": corner.y, "lon": corner.x}, sorties=[flight]))
    stop = report.plan.routes[0].stops[2]
    assert (report.violations, stop.node, stop.name) == ([], corner.node, ground_for(day).label(corner))
    assert report.plan.routes[0].sorties[0].leave == pytest.approx(stop.arrive + 2)


def test_a_moved_stop_goes_to_a_junction_and_its_customer_walks_there():
    day = scenario()
    moved = move_stop(day, plan(door(HOME, "a"), door(NEIGHBOUR, "b")), 0, 1, Spot(-73.9925, 40.7428))
    stop = moved.routes[0].stops[1]
    assert check(day, moved).ok
    assert stop.node is not None
    assert 0 < stop.visits[0].walk_m < 500
