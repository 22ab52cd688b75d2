import math

from coroute.model.fleet import Helper, Vehicle
from coroute.model.places import Spot
from coroute.model.scenario import Scenario
from coroute.travel import ground_for

MATRIX = {"ids": ["a", "b", "c"], "km": [[9, 1, 2], [3, 9, 4], [5, 6, 9]], "minutes": [[9, 7, 8], [9, 9, 9], [9, 9, 9]]}
OWN = {"ids": ["b", "a"], "km": [[0, 20], [10, 0]], "minutes": [[0, 40], [30, 0]]}


def legs_from_a(mover):
    ground = ground_for(Scenario(map={"matrix": MATRIX}, customer_walk_kmh=4))
    table = ground.table(mover, [Spot(at="a")], [Spot(at=name) for name in "abc"])
    return [table.leg(0, column) for column in range(3)]


def test_a_vehicle_reads_the_matrix_and_stays_put_for_free():
    assert legs_from_a(Vehicle(id="van", start="a")) == [(0, 0), (1, 7), (2, 8)]


def test_a_vehicles_speed_replaces_the_minutes():
    assert legs_from_a(Vehicle(id="van", start="a", speed_kmh=30)) == [(0, 0), (1, 2), (2, 4)]


def test_an_own_matrix_may_be_in_another_order_and_leave_places_out():
    assert legs_from_a(Helper(id="quad", kind="drone", matrix=OWN)) == [(0, 0), (10, 30), (math.inf, math.inf)]
    assert legs_from_a(Vehicle(id="van", start="a", matrix=OWN))[1] == (10, 30)


def test_others_cover_the_maps_distances_at_their_own_speed():
    assert legs_from_a(Helper(id="bot", kind="robot"))[2] == (2, 20)
    assert legs_from_a("customer")[2] == (2, 30)
