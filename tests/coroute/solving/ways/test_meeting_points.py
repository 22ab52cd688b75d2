"""Customers who walk to the van."""

import pytest

from coroute.solving.arrays import layout
from tests.coroute.solving.days import customer, day, reasons, served, solved, street_day, van
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK

A = customer("a", 3)


def walks_m(plan):
    return {visit.id: round(visit.walk_m) for route in plan.routes for stop in route.stops for visit in stop.visits}


@pytest.mark.parametrize(
    ("fields", "walk_m", "cost"),
    [
        ({"max_walk_m": 1000, "walk_cost_per_km": 0.5}, 1000, 6 + 0.5),
        ({"max_walk_m": 999, "walk_cost_per_km": 0.5}, 0, 8),
        ({"max_walk_m": 1000, "walk_cost_per_km": 2.1}, 0, 8),
    ],
)
def test_a_customer_walks_when_it_is_near_enough_and_cheaper(fields, walk_m, cost):
    plan = solved(day([A, customer("b", 4, **fields)]))
    assert (walks_m(plan), plan.kpis.total_cost) == ({"a": 0, "b": walk_m}, pytest.approx(cost))


def test_the_baseline_goes_to_every_door():
    plan = solved(day([A, customer("b", 4, max_walk_m=1000)]))
    assert (plan.kpis.total_cost, plan.baseline.total_cost, plan.baseline.customer_walk_km) == pytest.approx((6, 8, 0))
    assert sorted(stop.x for stop in plan.baseline_routes[0].stops) == [0, 0, 3, 4]


def test_without_a_baseline_customers_still_walk():
    plan = solved(day([A, customer("b", 4, max_walk_m=1000)]), baseline=False)
    assert (plan.kpis.total_cost, plan.baseline, plan.baseline_routes) == (pytest.approx(6), None, None)


def test_nobody_walks_when_meeting_is_switched_off():
    assert solved(day([A, customer("b", 4, max_walk_m=1000)], modes={"meet": False})).kpis.total_cost == pytest.approx(
        8
    )


def test_the_depot_is_a_meeting_point():
    kpis = solved(day([A | {"max_walk_m": None, "walk_cost_per_km": 1}])).kpis
    assert (kpis.vehicle_km, kpis.total_cost) == pytest.approx((0, 3))


def test_customers_share_a_stop_and_its_parking():
    # The van passes both doors on its way to a, but a stop costs 10 and the walk 1.
    customers = [A, customer("b", 2, max_walk_m=1000, walk_cost_per_km=1)]
    plan = solved(day(customers, van(parking_min=10, cost_per_hour=60)))
    assert (len(plan.routes[0].stops), plan.kpis.total_cost) == (3, pytest.approx(6 + 6 + 10 + 1))


def test_a_customer_is_told_when_to_set_out():
    plan = solved(day([A, customer("b", 4, max_walk_m=1000, window=[600, 600])], customer_walk_kmh=4))
    [visit] = [visit for stop in plan.routes[0].stops for visit in stop.visits if visit.id == "b"]
    assert (visit.start, visit.set_out) == pytest.approx((600, 585))


def test_a_walk_keeps_a_window_that_the_door_would_miss():
    plan = solved(day([A, customer("b", 4, max_walk_m=1000, walk_cost_per_km=9, window=[0, 3])]))
    assert (walks_m(plan), plan.baseline.unserved) == ({"a": 0, "b": 1000}, 1)


def test_two_customers_with_several_meeting_points_and_room_for_one():
    plan = solved(day([A | {"max_walk_m": None}, customer("b", 4, max_walk_m=None)], van(capacity=1)))
    assert (plan.kpis.served, list(reasons(plan.unserved).values())) == (1, ["crowded_out"])


def test_two_vans_may_use_one_meeting_point():
    plan = solved(day([A, customer("b", 4, max_walk_m=1000)], van(count=2, capacity=1)))
    assert (served(plan), plan.kpis.total_cost) == (["a", "b"], pytest.approx(12))


def test_a_customer_walks_against_a_one_way_street(tmp_path):
    # The door is 600 m of driving round the block, and the depot a walk of 60 m.
    customers = [customer("a", 60, max_walk_m=100, walk_cost_per_km=1)]
    plan = solved(street_day(tmp_path, BLOCK_NODES, ONE_WAY_BLOCK, customers))
    assert (plan.kpis.total_cost, plan.baseline.total_cost) == pytest.approx((0.06, 0.6), abs=1e-3)


def test_neighbours_meet_the_van_at_the_junction_between_them(tmp_path):
    nodes = {1: (0, 0), 2: (1000, 0), 3: (1000, 200), 4: (1000, -200)}
    customers = [customer(name, 1000, y, max_walk_m=250, walk_cost_per_km=1) for name, y in (("a", 200), ("b", -200))]
    plan = solved(street_day(tmp_path, nodes, [(1, 2, {}), (2, 3, {}), (2, 4, {})], customers))
    assert ([stop.node for stop in plan.routes[0].stops], walks_m(plan)) == ([1, 2, 1], {"a": 200, "b": 200})
    assert plan.kpis.total_cost == pytest.approx(2 + 0.4, abs=1e-3)


def test_a_van_does_not_stop_on_a_motorway(tmp_path):
    # Junction 2 lies within the customer's walk, but only motorways meet there. Junction 3 is the nearest other one.
    nodes = {1: (0, 0), 2: (800, 0), 3: (1000, 0), 4: (1100, 0), 5: (-100, 0)}
    streets = [(5, 1, {}), (1, 2, {"highway": "motorway"}), (2, 3, {"highway": "motorway"}), (3, 4, {})]
    footways = [(2, 3, {"highway": "footway"}), (3, 4, {})]
    plan = solved(street_day(tmp_path, nodes, streets, [customer("a", 1100, max_walk_m=400)], footways=footways))
    assert [stop.node for stop in plan.routes[0].stops] == [1, 3, 1]


@pytest.mark.parametrize("order", ["abc", "cab"])
def test_the_last_free_place_goes_to_the_junction_that_most_can_reach(tmp_path, monkeypatch, order):
    # The yard, its stand-in and three doors leave room for one junction: 2 suits a and b, and 5 only c.
    monkeypatch.setattr(layout, "_MOST_PLACES", 6)
    nodes = {1: (0, 0), 2: (1000, 0), 3: (1000, 900), 4: (1000, -900), 5: (-1000, 0), 6: (-1000, 900)}
    streets = [(1, 2, {}), (2, 3, {}), (2, 4, {}), (1, 5, {}), (5, 6, {})]
    homes = {"a": (1000, 200), "b": (1000, -200), "c": (-1000, 200)}
    customers = [customer(name, *homes[name], max_walk_m=250, walk_cost_per_km=1) for name in order]
    assert walks_m(solved(street_day(tmp_path, nodes, streets, customers))) == {"a": 200, "b": 200, "c": 0}
