"""Pickup and delivery, of parcels and passengers."""

import math
import random
from itertools import pairwise, permutations

import pytest

from coroute.editing import lock_customer, lock_route
from tests.coroute.solving.days import customer, day, helper, reasons, served, shipment, solved, sorties, van


def rides(shipments, *vehicles, customers=(), **top):
    return day(list(customers), *vehicles, shipments=shipments, **top)


def test_the_pickup_comes_first_although_the_delivery_is_nearer():
    plan = solved(rides([shipment("s", 5, 2)], van(end=None)))
    assert [(stop.x, visit.action) for stop in plan.routes[0].stops for visit in stop.visits] == [
        (5, "pickup"),
        (2, "deliver"),
    ]
    assert plan.kpis.total_cost == 8


@pytest.mark.parametrize(("seats", "km"), [(2, 10), (1, 18)])
def test_shipments_between_the_same_places_share_the_ride_if_there_are_seats(seats, km):
    assert solved(rides([shipment("a", 1, 5), shipment("b", 1, 5)], van(capacity=seats))).kpis.vehicle_km == km


def test_a_parcel_from_the_depot_makes_room_for_a_shipment():
    # The parcel at 4 must be out before the shipment at 1 fits: 4 + 3 + 4 + 5.
    plan = solved(rides([shipment("s", 1, 5)], van(capacity=1), customers=[customer("c", 4)]))
    assert (served(plan), plan.kpis.vehicle_km) == (["css"], 16)


@pytest.mark.parametrize(("ride", "order", "km"), [(None, "scs", 16), (10, "ssc", 22)])
def test_a_longest_ride_forbids_a_stop_on_the_way(ride, order, km):
    # The customer half way takes 20 minutes, and not before minute 4. Coming back to them ends the day at x = 5.
    stop = customer("c", 5, service_min=20, window=[4, 99])
    first = shipment("s", {"x": 2, "window": [0, 2]}, 8, max_ride_min=ride)
    plan = solved(rides([first], van(end=None, cost_per_km=2), customers=[stop]))
    assert (served(plan), plan.kpis.total_cost) == ([order], km)


def test_a_pickup_is_put_off_so_that_the_ride_is_short():
    early = customer("c", 1, window=[0, 1])
    plan = solved(rides([shipment("s", 2, {"x": 6, "window": [60, 70]}, max_ride_min=5)], customers=[early]))
    assert [visit.start for visit in plan.routes[0].visits] == pytest.approx([1, 55, 60], abs=1e-3)


def test_a_passenger_walks_at_both_ends_to_stops_that_the_van_makes_anyway():
    ends = {"x": 4, "y": 0.3}, {"x": 8, "y": 0.4}
    rider = shipment("p", *ends, passenger=True, max_walk_m=500, walk_cost_per_km=0.1)
    plan = solved(rides([rider], van(parking_min=2, cost_per_hour=60), customers=[customer("a", 4), customer("b", 8)]))
    assert (plan.kpis.vehicle_km, plan.kpis.customer_walk_km) == pytest.approx((16, 0.7))


def test_a_drone_serves_a_customer_while_the_van_carries_a_shipment():
    drone = helper(range_km=10, same_stop_return=False)
    plan = solved(rides([shipment("s", 2, 8)], customers=[customer("c", 5, 4)], helpers=[drone]))
    assert (plan.kpis.total_cost, [sortie.km for sortie in sorties(plan)]) == (16, [10])


@pytest.mark.parametrize(("objective", "vehicles"), [("cost", 2), ("vehicles", 1)])
def test_the_smallest_fleet_drives_further(objective, vehicles):
    there, back = shipment("a", 1, 5), shipment("b", -1, -5)
    assert solved(rides([there, back], van(count=2, end=None), objective=objective)).kpis.vehicles_used == vehicles


@pytest.mark.parametrize(
    ("order", "reason", "words"),
    [
        (shipment("s", 1, 9, max_ride_min=7), "ride_too_long", "direct ride"),
        (shipment("s", 1, 2, demand=6), "too_heavy", "load of 6"),
        (shipment("s", {"x": 9, "window": [0, 5]}, 2), "window_missed", "At the pickup"),
        (
            shipment("s", 9, {"x": 1, "window": [0, 15]}),
            "window_missed",
            "At the delivery: Nobody can be there before 00:17",
        ),
    ],
)
def test_a_shipment_that_cannot_be_made_is_listed_once(order, reason, words):
    plan = solved(rides([order, shipment("t", 1, 2)], van(capacity=5)))
    assert (served(plan), reasons(plan.unserved)) == (["tt"], {"s": reason})
    assert words in plan.unserved[0].message


@pytest.mark.parametrize("lock", ["route", "order"])
def test_locking_a_pickup_locks_its_delivery(lock):
    before = rides([shipment("s", 1, 5)], van("dear", cost_per_km=2))
    plan, fleet = solved(before), rides([], van("dear", cost_per_km=2), van("cheap")).vehicles
    locked = lock_route(before, plan, "dear", 1) if lock == "route" else lock_customer(before, plan, "s")
    (route,) = solved(locked.model_copy(update={"vehicles": fleet})).routes
    assert (route.vehicle, route.customer_ids) == ("dear", ["s", "s"])


@pytest.mark.parametrize("seed", range(10))
def test_three_shipments_match_the_best_of_all_orders(seed):
    dice = random.Random(seed)
    points = [(dice.uniform(-5, 5), dice.uniform(-5, 5)) for _ in range(6)]
    loads, limit = [dice.randint(1, 3) for _ in range(3)], dice.uniform(14, 20)

    def km(order):
        aboard, driven, boarded = 0, 0, {}
        for before, end in pairwise((None, *order)):
            driven += math.dist((0, 0) if before is None else points[before], points[end])
            aboard += -loads[end // 2] if end % 2 else loads[end // 2]
            boarded[end] = driven
            if aboard > 4 or (end % 2 and driven - boarded.get(end - 1, -math.inf) > limit):
                return math.inf
        return driven + math.dist(points[order[-1]], (0, 0))

    ends = [{"x": x, "y": y} for x, y in points]
    orders = [shipment(f"s{n}", ends[2 * n], ends[2 * n + 1], demand=loads[n], max_ride_min=limit) for n in range(3)]
    plan = solved(rides(orders, van(capacity=4)))
    assert (plan.unserved, plan.kpis.total_cost) == ([], pytest.approx(min(map(km, permutations(range(6))))))
