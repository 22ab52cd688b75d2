"""Drones, robots, walkers and drivers on foot."""

import math

import pytest

from tests.coroute.solving.days import customer, day, helper, reasons, solved, sorties, street_day, van

# The van must go to a. Taking in b as well adds 6 km, and a flight to b is 8 km from a and back, or 9 km to the yard.
A, B = customer("a", 3, demand=10, served_by=["van"]), customer("b", 3, 4)
FAN = [customer("n", 10, 1), customer("e", 11, 0), customer("s", 10, -1)]
HUB = customer("h", 10, served_by=["van"])  # each of the fan is 1 km from it


def flown(plan):
    return sorted("".join(sorted(visit.id for visit in sortie.visits)) for sortie in sorties(plan))


@pytest.mark.parametrize("kind", ["drone", "robot", "walker"])
def test_a_helper_saves_the_van_a_detour(kind):
    plan = solved(day([A, B], helpers=[helper(kind, cost_per_km=0.1)]))
    assert (plan.kpis.total_cost, plan.baseline.total_cost) == pytest.approx((6 + 0.8, 12))
    assert (plan.kpis.modes[kind].customers, plan.unused_helpers) == (1, [])


@pytest.mark.parametrize(
    ("field", "enough", "too_little"),
    [
        ("capacity", 1, 0.9),
        ("max_stops", 1, 0),
        ("range_km", 8, 7.9),
        ("max_sortie_min", 8, 7.9),
        ("max_km_per_day", 8, 7.9),
        ("max_sorties_per_day", 1, 0),
        ("fixed_cost", 5.9, 6.1),
        ("cost_per_km", 0.74, 0.76),
        ("cost_per_hour", 44, 46),
    ],
)
def test_a_limit_or_a_price_grounds_the_drone(field, enough, too_little):
    assert flown(solved(day([A, B], helpers=[helper(**{field: enough})]))) == ["b"]
    assert flown(solved(day([A, B], helpers=[helper(**{field: too_little})]))) == []


def test_a_drone_rejoins_further_on_while_the_van_drives():
    # The flight of 9 minutes runs beside the van's 3-minute leg to or from a.
    plan = solved(day([A, B], helpers=[helper(range_km=9.5)], objective="finish_time"))
    assert plan.kpis.finish == pytest.approx(9 + 3)
    assert [sortie.recover_stop - sortie.launch_stop for sortie in sorties(plan)] == [1]


def test_a_drone_that_may_not_rejoin_where_it_left_takes_the_longer_way():
    plan = solved(day([A, B], helpers=[helper(cost_per_km=0.1, same_stop_return=False)]))
    assert plan.kpis.total_cost == pytest.approx(6 + 0.9)


@pytest.mark.parametrize(("from_depot", "km"), [(True, 2), (False, 8)])
def test_a_drone_leaves_from_the_depot_only_if_it_may(from_depot, km):
    plan = solved(day([A, customer("b", -1)], helpers=[helper(cost_per_km=0.1, from_depot=from_depot)]))
    assert plan.kpis.helper_km == pytest.approx(km)


def test_launch_service_and_recovery_take_their_time():
    drone = helper(launch_min=1, recover_min=2, service_min=0.5, range_km=8)
    plan = solved(day([A, B | {"service_min": 30}], helpers=[drone], objective="finish_time"))
    assert plan.kpis.finish == pytest.approx(6 + 1 + 8 + 0.5 + 2)


@pytest.mark.parametrize(("fields", "finish"), [({}, 23), ({"max_wait_min": 0}, 12 + 17)])
def test_a_drone_that_may_not_wait_is_not_left_out_during_a_long_service(fields, finish):
    # The van needs 6 + 17 minutes by itself. The drone's 8 fit into the service, if it may then wait for the driver.
    drone = helper(range_km=8, **fields)
    plan = solved(day([A | {"service_min": 17}, B], helpers=[drone], objective="finish_time"))
    assert plan.kpis.finish == pytest.approx(finish)


def test_waiting_is_priced():
    # Out during the service of 10 minutes, the drone waits for 2 of them. The van would need 6 more km and minutes.
    drone = helper(range_km=8, wait_cost_per_hour=30)
    plan = solved(day([A | {"service_min": 10}, B], van(cost_per_hour=60), helpers=[drone]))
    assert plan.kpis.total_cost == pytest.approx(6 + 16 + 1)


@pytest.mark.parametrize(("waits", "sortie_count"), [(False, 1), (True, 0)])
def test_a_drone_need_not_wait_at_the_final_depot(waits, sortie_count):
    # Only the flight from a over b to the yard is allowed. It takes 9 minutes, and the slow van 18.
    drone = helper(same_stop_return=False, max_sortie_min=10, waits_at_depot=waits)
    assert len(sorties(solved(day([A, B], van(speed_kmh=10), helpers=[drone])))) == sortie_count


@pytest.mark.parametrize(("fields", "sizes", "km"), [({}, [3], 2 + 2 * math.sqrt(2)), ({"max_stops": 1}, [1, 1, 1], 6)])
def test_a_drone_serves_several_customers_on_one_sortie_or_on_several(fields, sizes, km):
    plan = solved(day([HUB, *FAN], helpers=[helper(cost_per_km=0.01, **fields)]))
    assert ([len(word) for word in flown(plan)], plan.kpis.helper_km) == (sizes, pytest.approx(km))


@pytest.mark.parametrize("limit", [{"max_sorties_per_day": 2}, {"max_km_per_day": 4}])
def test_a_daily_limit_counts_all_sorties(limit):
    fan = [each | {"served_by": ["drone"]} for each in FAN]
    plan = solved(day([HUB, *fan], helpers=[helper(max_stops=1, **limit)]))
    assert (len(sorties(plan)), plan.kpis.unserved) == (2, 1)


def test_three_drones_are_out_at_once():
    fan = [each | {"served_by": ["drone"]} for each in FAN]
    scenario = day([HUB, *fan], van(carries={"drone": 3}), helpers=[helper(range_km=2)], objective="finish_time")
    kpis = solved(scenario).kpis
    assert (kpis.helpers_used, kpis.finish) == (3, pytest.approx(20 + 2))


def test_only_as_many_drones_are_used_as_pay_for_themselves():
    kpis = solved(day([HUB, *FAN], van(carries={"drone": 3}), helpers=[helper(fixed_cost=0.5, max_stops=1)])).kpis
    assert (kpis.helpers_used, kpis.total_cost) == (1, pytest.approx(20.5))


def test_a_drone_is_used_although_no_single_customer_pays_for_it():
    # Four customers 1 km from the yard. The van's tour is 2 + 3√2 km, and no one of them adds more than 2.
    customers = [customer("n", 0, 1), customer("e", 1), customer("s", 0, -1), customer("w", -1)]
    plan = solved(day(customers, helpers=[helper(fixed_cost=5, max_stops=1)]))
    assert (plan.kpis.total_cost, plan.baseline.total_cost) == pytest.approx((5, 2 + 3 * math.sqrt(2)))


def test_an_optional_drone_never_makes_the_day_worse():
    plan = solved(day([A, B], helpers=[helper(fixed_cost=100, cost_per_km=2)]))
    assert (plan.kpis.total_cost, plan.baseline_routes) == (pytest.approx(12), None)


def test_a_helpers_parcels_count_against_the_van():
    assert solved(day([A, B], van(capacity=10), helpers=[helper()])).kpis.unserved == 1


def test_a_drone_keeps_a_window_that_the_van_would_miss():
    plan = solved(day([A, B | {"window": [0, 2.5]}], helpers=[helper(speed_kmh=120, cost_per_km=5)]))
    assert (flown(plan), plan.baseline.unserved) == (["b"], 1)


def test_each_kind_takes_what_it_can_carry():
    helpers = [helper(capacity=1, cost_per_km=0.01), helper("robot", capacity=5, cost_per_km=0.1)]
    plan = solved(day([HUB, FAN[0], FAN[2] | {"demand": 5}], helpers=helpers))
    assert {sortie.helper: sortie.visits[0].id for sortie in sorties(plan)} == {"drone": "n", "robot": "s"}


def test_a_drone_flies_round_a_no_fly_zone():
    # Over two corners of the square: 5 + 2 + 5 km each way.
    zone = {"id": "z", "polygon": [[4, -3], [6, -3], [6, 3], [4, 3]]}
    plan = solved(day([customer("b", 10)], helpers=[helper(cost_per_km=0.1)], no_fly_zones=[zone]))
    assert plan.kpis.helper_km == pytest.approx(24, abs=0.05)


def test_the_van_serves_a_customer_inside_a_no_fly_zone():
    zone = {"id": "z", "polygon": [[2, 3], [4, 3], [4, 5], [2, 5]]}
    plan = solved(day([A, B], helpers=[helper()], no_fly_zones=[zone]))
    assert (flown(plan), plan.kpis.total_cost) == ([], pytest.approx(12))


@pytest.mark.parametrize(("demand", "customers"), [(0.1, ["b"]), (4, [])])
def test_a_heavy_parcel_drains_the_battery(demand, customers):
    # By the formula of docs/model.md, at 10 m/s the cruise takes about 150 W empty and 1,200 W with 4 kg. Each way
    # lasts 400 s, so the sortie needs about 40 Wh with the light parcel and about 160 Wh with the heavy one.
    drone = helper(speed_kmh=36, battery={"capacity_wh": 80})
    assert flown(solved(day([A, B | {"demand": demand}], helpers=[drone]))) == customers


def test_a_helper_follows_its_own_matrix():
    def matrix(km):
        return {"ids": ["y", "a"], "km": [[0, km], [km + 1, 0]], "minutes": [[0, 1], [1, 0]]}

    drone = {"id": "drone", "kind": "drone", "cost_per_km": 1, "matrix": matrix(2)}
    scenario = day(
        [{"id": "a", "at": "a"}], helpers=[drone], map={"matrix": matrix(9)}, depots=[{"id": "yard", "at": "y"}]
    )
    assert solved(scenario).kpis.total_cost == pytest.approx(2 + 3)


def test_a_drone_leaves_from_a_meeting_point():
    # m walks from 4 to a's door, and the drone can reach b from there only.
    plan = solved(day([A, B, customer("m", 4, max_walk_m=1000, demand=5)], helpers=[helper(range_km=8, capacity=1)]))
    assert {mode: kpis.customers for mode, kpis in plan.kpis.modes.items()} == {"door": 1, "meet": 1, "drone": 1}
    assert plan.kpis.total_cost == pytest.approx(6)


def row_of_houses(parking_min, **walk):
    """Gaps of 50, 200 and 800 m from the first house. The driver walks 100 m a minute, and only minutes cost."""
    customers = [customer(name, 10 + x) for name, x in zip("abcd", (0, 0.05, 0.25, 1.05), strict=True)]
    fields = {"cost_per_km": 0, "cost_per_hour": 60, "parking_min": parking_min}
    return solved(day(customers, van(**fields, driver_walk={"speed_kmh": 6, **walk})))


@pytest.mark.parametrize(("parking_min", "walked_km"), [(0.5, 0), (2, 0.1), (6, 0.5), (20, 2.1)])
def test_longer_parking_leads_to_more_walking(parking_min, walked_km):
    # Walking a gap there and back takes 1, 4 and 16 minutes, and saves one parking.
    assert row_of_houses(parking_min).kpis.driver_walk_km == pytest.approx(walked_km)


def test_a_driver_walks_no_farther_than_the_daily_limit():
    assert row_of_houses(20, max_km_per_day=0.6).kpis.driver_walk_km == pytest.approx(0.5)


def test_a_driver_who_carries_one_parcel_walks_a_loop_for_each():
    plan = solved(day([HUB, *FAN], van(driver_walk={"capacity": 1, "cost_per_km": 0.01})))
    assert [(each.helper, each.launch_stop, each.recover_stop) for each in sorties(plan)] == [("driver", 1, 1)] * 3
    assert plan.kpis.total_cost == pytest.approx(20 + 0.06)


PARK_NODES = {1: (0, 0), 2: (1000, 0), 3: (1000, 400), 4: (1300, 0), 5: (1300, 400)}


def park_day(folder, kind):
    """The road ends at junction 2. The customer at 3 is 400 m from it by steps, and 1,000 m by a ramp."""
    footways = [(1, 2, {}), (2, 3, {"highway": "steps"})]
    footways += [(*ends, {"highway": "footway"}) for ends in [(2, 4), (4, 5), (5, 3)]]
    helpers = [helper(kind, cost_per_km=5)]
    return street_day(folder, PARK_NODES, [(1, 2, {})], [customer("p", 1000, 400)], footways=footways, helpers=helpers)


@pytest.mark.parametrize(("kind", "km"), [("drone", 0.8), ("walker", 0.8), ("robot", 2)])
def test_a_van_stops_at_a_junction_to_send_a_helper_into_a_park(tmp_path, kind, km):
    plan = solved(park_day(tmp_path, kind))
    assert [(stop.node, stop.visits) for stop in plan.routes[0].stops] == [(1, []), (2, []), (1, [])]
    assert (plan.kpis.helper_km, plan.baseline.unserved) == (pytest.approx(km, abs=1e-3), 1)
    assert reasons(plan.unserved) == {}
