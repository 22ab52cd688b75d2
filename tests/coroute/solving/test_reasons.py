"""Why a customer is unserved or a helper unused."""

import pytest

from coroute import InputError
from tests.coroute.solving.days import customer, day, helper, reasons, served, solved, street_day, van

NEAR = customer("a", 1, served_by=["van"])
ZONE = {"id": "z", "polygon": [[9, -1], [11, -1], [11, 1], [9, 1]]}  # around (10, 0)


@pytest.mark.parametrize(
    ("fields", "vehicle", "reason", "words"),
    [
        ({"demand": 6}, {"capacity": 5}, "too_heavy", "load of 6"),
        ({"window": [480, 485]}, {"shift": [480, 600]}, "window_missed", "before 08:10"),
        ({}, {"shift": [480, 499]}, "outside_shift", "Lengthen a shift"),
        ({"window": [700, 800]}, {"shift": [480, 600]}, "outside_shift", "open the window earlier"),
        ({}, {"max_route_km": 19}, "route_too_long", "longest route"),
        ({}, {"max_route_min": 19}, "route_too_long", "longest day"),
        ({"prize": 17}, {}, "not_worth_it", "prize of 17"),
        ({"served_by": ["driver"]}, {}, "not_allowed", "Allow another"),
        ({}, {"capacity": 1}, "crowded_out", "Add a vehicle"),
    ],
)
def test_a_customer_is_named_with_the_reason_and_the_other_is_planned(fields, vehicle, reason, words):
    plan = solved(day([NEAR, customer("b", 10, **fields)], van(**vehicle)))
    assert (served(plan), reasons(plan.unserved)) == (["a"], {"b": reason})
    assert words in plan.unserved[0].message


@pytest.mark.parametrize(
    ("drone", "zones", "reason"), [({}, [ZONE], "no_access"), ({"range_km": 5}, [], "out_of_range")]
)
def test_a_customer_whom_only_a_drone_may_serve(drone, zones, reason):
    plan = solved(day([NEAR, customer("b", 10, served_by=["drone"])], helpers=[helper(**drone)], no_fly_zones=zones))
    assert reasons(plan.unserved) == {"b": reason}


def test_too_heavy_alone_and_crowded_out_are_different_reasons():
    plan = solved(
        day([customer("a", 1, demand=4), customer("b", 2, demand=4), customer("c", 3, demand=6)], van(capacity=5))
    )
    assert reasons(plan.unserved) == {"b": "crowded_out", "c": "too_heavy"}


ISLAND_NODES = {1: (0, 0), 2: (1000, 0), 3: (2000, 0), 4: (2000, 1000), 5: (0, 1000), 6: (100, 1000)}
ISLAND_STREETS = [(1, 2, {}), (2, 3, {}), (3, 4, {}), (5, 6, {})]


def test_customers_on_an_island_off_the_map_and_far_from_a_street_are_told_apart(tmp_path):
    customers = [customer("a", 500), customer("island", 50, 1000), customer("far", 7000), customer("field", 1000, 500)]
    plan = solved(street_day(tmp_path, ISLAND_NODES, ISLAND_STREETS, customers))
    assert served(plan) == ["a"]
    assert reasons(plan.unserved) == {"island": "cut_off", "far": "off_map", "field": "far_from_street"}
    assert "5.0 km" in plan.unserved[1].message


def test_a_drone_reaches_the_island(tmp_path):
    plan = solved(street_day(tmp_path, ISLAND_NODES, ISLAND_STREETS, [customer("i", 50, 1000)], helpers=[helper()]))
    assert (served(plan), plan.kpis.modes["drone"].customers) == (["i"], 1)


def test_a_depot_off_the_map_is_an_error_that_names_it(tmp_path):
    nodes = {1: (5000, 0), 2: (6000, 0)}
    with pytest.raises(InputError, match='Depot "yard" lies 5,000 m'):
        solved(street_day(tmp_path, nodes, [(1, 2, {})], [customer("a", 5500)]))


@pytest.mark.parametrize(
    ("drone", "order", "changes", "reason"),
    [
        ({}, {}, {"modes": {"drone": False}}, "switched_off"),
        ({}, {}, {"vehicles": [van()]}, "not_carried"),
        ({}, {"served_by": ["van"]}, {}, "not_allowed"),
        ({}, {}, {"no_fly_zones": [ZONE]}, "no_access"),
        ({"capacity": 0.5}, {}, {}, "too_heavy"),
        ({"range_km": 5}, {}, {}, "out_of_range"),
        ({"battery": {"capacity_wh": 5}}, {}, {}, "out_of_range"),
        ({"speed_kmh": 6}, {"window": [0, 20]}, {}, "too_slow"),
        ({"cost_per_km": 2}, {}, {}, "dearer_than_van"),
        ({"speed_kmh": 6}, {}, {"objective": "finish_time"}, "no_faster"),
    ],
)
def test_an_unused_helper_is_explained(drone, order, changes, reason):
    plan = solved(day([NEAR, customer("b", 10, **order)], helpers=[helper(**drone)], **changes))
    assert (plan.kpis.served, reasons(plan.unused_helpers)) == (2, {"drone": reason})


def test_a_driver_who_does_not_walk_is_explained():
    plan = solved(day([NEAR, customer("b", 10)], van(driver_walk={"cost_per_km": 2})))
    assert reasons(plan.unused_helpers) == {"driver": "dearer_than_van"}
