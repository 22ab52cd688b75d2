"""Door-to-door routing, one rule at a time."""

import pytest

from tests.coroute.solving.days import customer, day, reasons, served, solved, street_day, van

# With the yard, the corners of a rectangle whose sides are 3 and 4 km and whose diagonals are 5 km.
A, B, C = customer("a", 3, 0), customer("b", 3, 4), customer("c", 0, 4)
TWO_DEPOTS = [{"id": "yard", "x": 0, "y": 0}, {"id": "east", "x": 10, "y": 0}]


def test_one_van_goes_round_the_rectangle():
    plan = solved(day([B, A, C], van(count=3)))
    assert served(plan) in (["abc"], ["cba"])
    assert plan.kpis.total_cost == pytest.approx(14)


def test_capacity_splits_the_route():
    # a alone is 6 km, and b with c 5 + 3 + 4.
    assert solved(day([A, B, C], van(count=2, capacity=2))).kpis.total_cost == pytest.approx(18)


def test_fractional_loads_may_fill_a_van_exactly():
    assert solved(day([A | {"demand": 0.1}, B | {"demand": 0.2}], van(capacity=0.3))).kpis.served == 2


def test_windows_decide_the_order():
    # b at 5, a at 9, c at 14, and 4 km home.
    plan = solved(day([A | {"window": [0, 9]}, B | {"window": [0, 5]}, C]))
    assert (served(plan), plan.kpis.total_cost) == (["bac"], pytest.approx(18))


def test_a_van_leaves_late_and_does_not_pay_for_waiting():
    plan = solved(day([A | {"window": ["09:00", "10:00"]}], van(cost_per_hour=60, shift=["08:00", "17:00"])))
    assert (plan.routes[0].stops[0].depart, plan.kpis.total_cost) == pytest.approx((537, 6 + 6))


def test_a_second_van_is_cheaper_than_a_long_wait():
    customers = [A | {"window": [10, 10]}, B | {"window": [200, 200]}]
    plan = solved(day(customers, van(count=2, cost_per_hour=60)))
    assert (served(plan), plan.kpis.total_cost) == (["a", "b"], pytest.approx(2 * (6 + 10)))


def test_service_is_paid_for_each_customer_and_parking_for_each_stop():
    customers = [A | {"service_min": 2}, customer("d", 3, 0, service_min=4)]
    assert solved(day(customers, van(parking_min=5))).kpis.finish == pytest.approx(6 + 5 + 2 + 4)


@pytest.mark.parametrize("limit", [{"shift": [480, 492]}, {"max_route_min": 12}, {"max_route_km": 12}])
def test_a_limit_on_the_route_splits_it(limit):
    assert solved(day([A, B, C], van(count=3, **limit))).kpis.total_cost == pytest.approx(6 + 12)


@pytest.mark.parametrize(("lorry_cost", "fleet", "cost"), [(3, ["lorry"], 3 + 14), (12, ["van"] * 3, 6 + 10 + 8)])
def test_a_lorry_is_used_when_it_saves_more_than_its_fixed_cost(lorry_cost, fleet, cost):
    plan = solved(day([A, B, C], van(count=3, capacity=1), van("lorry", capacity=3, fixed_cost=lorry_cost)))
    assert ([route.vehicle for route in plan.routes], plan.kpis.total_cost) == (fleet, pytest.approx(cost))


def test_a_faster_vehicle_is_worth_its_dearer_kilometres():
    # The van: 14 + 14. The courier: 1.2 × 14 + 7.
    fleet = van(cost_per_hour=60), van("courier", cost_per_hour=60, cost_per_km=1.2, speed_kmh=120)
    assert solved(day([A, B, C], *fleet)).kpis.total_cost == pytest.approx(23.8)


def test_each_depot_serves_its_own_side():
    plan = solved(day([customer("a", 1), customer("b", 8)], van(), van("other", start="east"), depots=TWO_DEPOTS))
    assert (served(plan), plan.kpis.total_cost) == (["a", "b"], pytest.approx(2 + 4))


def test_a_van_may_end_at_another_depot():
    plan = solved(day([customer("b", 8), customer("a", 1)], van(end="east"), depots=TWO_DEPOTS))
    assert (served(plan), plan.kpis.total_cost) == (["ab"], pytest.approx(10))


def test_an_open_route_ends_at_its_last_customer():
    plan = solved(day([A, B, C], van(end=None)))
    assert (served(plan), len(plan.routes[0].stops), plan.kpis.total_cost) == (["abc"], 4, pytest.approx(10))


def test_a_vehicle_that_must_run_does_so_empty():
    bus = van("bus", end="east", must_run=True, fixed_cost=5)
    plan = solved(day([A | {"served_by": ["van"]}], van(), bus, depots=TWO_DEPOTS))
    assert (served(plan), plan.kpis.total_cost) == (["", "a"], pytest.approx(6 + 5 + 10))


def test_a_vehicle_that_must_run_takes_what_is_on_its_way():
    plan = solved(day([A], van(), van("bus", end="east", must_run=True, fixed_cost=5), depots=TWO_DEPOTS))
    assert ([route.vehicle for route in plan.routes], plan.kpis.total_cost) == (["bus"], pytest.approx(5 + 10))


@pytest.mark.parametrize(("prize", "figures"), [(5.9, (0, 5.9)), (6.1, (6, 0))])
def test_an_optional_customer_is_served_when_the_prize_pays_for_the_trip(prize, figures):
    kpis = solved(day([A | {"prize": prize}])).kpis
    assert (kpis.total_cost, kpis.lost_prizes) == pytest.approx(figures)


def test_optional_customers_pay_together_for_a_trip_that_none_pays_for_alone():
    kpis = solved(day([customer(name, 10, prize=8) for name in "abc"])).kpis
    assert (kpis.served, kpis.total_cost) == (3, pytest.approx(20))


def test_a_far_customer_who_must_be_served_comes_before_two_near_optional_ones():
    customers = [customer("a", 1, prize=1e6), customer("b", 2, prize=1e6), customer("f", 500, demand=2)]
    assert served(solved(day(customers, van(capacity=2)))) == ["f"]


def test_served_by_sends_the_dearer_vehicle():
    plan = solved(day([A | {"served_by": ["fridge"]}], van(), van("fridge", cost_per_km=2)))
    assert (plan.routes[0].vehicle, plan.kpis.total_cost) == ("fridge", pytest.approx(12))


@pytest.mark.parametrize(("objective", "sizes", "finish"), [("cost", [10], 11 + 50), ("finish_time", [5, 5], 11 + 25)])
def test_an_early_finish_shares_ten_stops_between_two_vans(objective, sizes, finish):
    # Five minutes at each of ten places from 4.6 to 5.5 km out. The van that goes to the far end needs 11 + 25.
    customers = [customer(str(index), 4.6 + index / 10, service_min=5) for index in range(10)]
    plan = solved(day(customers, van(count=2), objective=objective))
    assert [len(word) for word in served(plan)] == sizes
    assert plan.kpis.finish == pytest.approx(finish)


def test_among_the_earliest_finishes_the_cheapest_is_chosen():
    # The far customer sets the finish. One van takes both near ones within it.
    customers = [customer("f", -20), A, B]
    kpis = solved(day(customers, van(count=3), objective="finish_time")).kpis
    assert (kpis.finish, kpis.total_cost) == pytest.approx((40, 40 + 12))


@pytest.mark.parametrize(("objective", "figures"), [("cost", (2, 2 + 4)), ("vehicles", (1, 16))])
def test_fewest_vehicles_comes_before_cost(objective, figures):
    fleet = van(), van("other", start="east")
    kpis = solved(day([customer("a", 1), customer("b", 8)], *fleet, depots=TWO_DEPOTS, objective=objective)).kpis
    assert (kpis.vehicles_used, kpis.total_cost) == pytest.approx(figures)


def matrix_day(*vehicles):
    km = [[0, 1, 5], [5, 0, 1], [1, 5, 0]]
    where = {"matrix": {"ids": ["y", "a", "b"], "km": km, "minutes": km}}
    customers = [{"id": name, "at": name} for name in "ba"]
    return day(customers, *vehicles, map=where, depots=[{"id": "yard", "at": "y"}])


def test_an_asymmetric_matrix_is_driven_the_short_way_round():
    plan = solved(matrix_day())
    assert (served(plan), plan.kpis.total_cost) == (["ab"], pytest.approx(3))


def test_a_vehicle_follows_its_own_matrix():
    km = [[0, 5, 0.5], [0.5, 0, 5], [5, 0.5, 0]]
    plan = solved(matrix_day(van(), van("bike", matrix={"ids": ["y", "a", "b"], "km": km, "minutes": km})))
    assert (served(plan), plan.kpis.total_cost) == (["ba"], pytest.approx(1.5))


@pytest.mark.parametrize(("route_by", "km"), [("time", 2 * 1.2), ("distance", 2 * 1.0)])
def test_a_van_takes_the_fastest_or_the_shortest_street(tmp_path, route_by, km):
    nodes = {1: (0, 0), 2: (1000, 0), 3: (0, 100), 4: (1000, 100)}
    streets = [(1, 2, {"highway": "living_street"})] + [
        (*ends, {"highway": "primary"}) for ends in [(1, 3), (3, 4), (4, 2)]
    ]
    plan = solved(street_day(tmp_path, nodes, streets, [customer("a", 1000)], route_by=route_by))
    assert plan.kpis.vehicle_km == pytest.approx(km, abs=1e-3)


def test_a_spare_van_never_makes_the_day_worse():
    plan = solved(day([A, B, C], van(), van("spare", fixed_cost=1, cost_per_km=1.1)))
    assert plan.kpis.total_cost == pytest.approx(14)


@pytest.mark.parametrize(("customers", "cost"), [([], 0), ([A], 6), ([A, B, C], 14)])
def test_the_smallest_days_are_answered_against_the_clock(customers, cost):
    plan = solved(day(customers), iterations=None, seconds=0.05)
    assert (plan.kpis.served, plan.kpis.total_cost) == (len(customers), pytest.approx(cost))


@pytest.mark.parametrize("fleet", [[], [van(count=0)]])
def test_without_vehicles_everyone_is_listed(fleet):
    plan = solved(day([A, B], vehicles=fleet))
    assert (plan.routes, reasons(plan.unserved)) == ([], {"a": "no_vehicle", "b": "no_vehicle"})


def test_a_lorry_replaces_many_vans_although_a_van_is_cheaper_for_any_one_customer():
    # Twenty vans cost 20 x (10 + 200). One lorry costs 1,000 and 200 km.
    orders = [customer(f"c{index}", 100) for index in range(20)]
    plan = solved(day(orders, van(count=20, capacity=1, fixed_cost=10), van("lorry", capacity=20, fixed_cost=1000)))
    assert ([route.vehicle for route in plan.routes], plan.kpis.total_cost) == (["lorry"], 1200)
