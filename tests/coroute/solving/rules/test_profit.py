"""Choosing the work that pays."""

import pytest

from coroute import solve
from coroute.formats import parse_scenario
from tests.coroute.solving.days import customer, day, helper, reasons, served, shipment, solved, van


def matrix(costs):
    return {"ids": ["yard", "a", "b", "c"], "km": costs, "minutes": costs}


def test_one_truck_takes_all_three_requests_of_zhas_example():
    # The large truck drives yard, a, b, c, yard for 2 + 4 + 2 + 2 and earns 13 + 7 + 4, with 6 aboard at most.
    # The paper's own answer shares the work, and earns 11.
    large = matrix([[0, 2, 2, 2], [2, 0, 4, 7], [2, 4, 0, 2], [2, 7, 2, 0]])
    small = matrix([[0, 1, 1, 1], [1, 0, 3, 5], [1, 3, 0, 1], [1, 5, 1, 0]])
    requests = [("r1", 13, 4, "a", "c"), ("r2", 7, 2, "a", "b"), ("r3", 4, 1, "b", "c")]
    scenario = parse_scenario(
        {
            "map": {"matrix": large},
            "depots": [{"id": "yard", "at": "yard"}],
            "vehicles": [
                {"id": "large", "start": "yard", "capacity": 6},
                {"id": "small", "start": "yard", "capacity": 3, "matrix": small},
            ],
            "shipments": [
                {"id": name, "prize": prize, "demand": load, "pickup": {"at": origin}, "delivery": {"at": destination}}
                for name, prize, load, origin, destination in requests
            ],
        }
    )
    plan = solved(scenario)
    assert (plan.kpis.revenue, plan.kpis.total_cost, plan.kpis.profit) == (24, 10, 14)
    assert [route.vehicle for route in plan.routes] == ["large"]


@pytest.mark.parametrize(("price", "by_carrier", "cost"), [(15, ["far"], 2 + 15), (19, [], 20)])
def test_the_carrier_gets_an_order_that_costs_us_more(price, by_carrier, cost):
    # Going on from the near customer to the far one adds 18 km.
    plan = solved(day([customer("near", 1), customer("far", 10, carrier_price=price)]))
    assert (plan.by_carrier, plan.kpis.total_cost, plan.unserved) == (by_carrier, cost, [])


@pytest.mark.parametrize(("prize", "by_carrier", "profit"), [(12, ["a"], 12 - 9), (8, [], 0)])
def test_an_order_goes_to_the_carrier_only_if_its_prize_pays_for_that(prize, by_carrier, profit):
    plan = solved(day([customer("a", 10, prize=prize, carrier_price=9)]))
    assert (plan.by_carrier, plan.kpis.profit, plan.routes) == (by_carrier, profit, [])


def test_the_carrier_takes_what_no_van_can():
    assert solved(day([customer("a", 1, demand=9, carrier_price=99)], van(capacity=5))).by_carrier == ["a"]


def test_a_declined_order_has_the_price_at_which_it_is_taken():
    def with_prize(prize):
        return solved(day([customer("near", 1), customer("far", 10, prize=prize)]))

    (declined,) = with_prize(5).unserved
    assert (declined.reason, declined.price) == ("not_worth_it", pytest.approx(18))
    assert "about 18.00." in declined.message
    assert with_prize(declined.price + 0.01).unserved == []


def test_a_declined_shipment_is_priced_with_the_van_that_it_needs():
    (declined,) = solved(day([], van(fixed_cost=7), shipments=[shipment("s", 2, 5, prize=1)])).unserved
    assert declined.price == pytest.approx(7 + 10)


def test_an_order_for_which_there_is_no_room_has_no_price():
    (declined,) = solved(day([customer("a", 1), customer("b", 2, prize=99)], van(capacity=1))).unserved
    assert (declined.id, declined.price) == ("b", None)


def test_shipments_pay_together_for_a_trip_that_none_pays_for_alone():
    plan = solved(day([], shipments=[shipment(name, 9, 10, prize=6) for name in "abcd"]))
    assert (plan.kpis.revenue, plan.kpis.profit) == (24, 4)


def test_one_order_of_a_higher_priority_outranks_any_number_of_lower_ones():
    small = [customer(name, 1) for name in "abc"]
    plan = solved(day([*small, customer("X", 30, demand=3, priority=2)], van(capacity=3)))
    assert (served(plan), reasons(plan.unserved)) == (["X"], dict.fromkeys("abc", "outranked"))
    assert solved(day([*small, customer("X", 30, demand=3)], van(capacity=3))).kpis.served == 3


def test_priorities_hold_between_shipments_and_what_a_drone_brings():
    orders = [customer("a", 3, demand=2, priority=3, served_by=["drone"]), customer("b", 1, demand=2)]
    rides = [shipment("s", 0, 2, demand=1, priority=2)]
    assert reasons(solved(day(orders, van(capacity=3), helpers=[helper()], shipments=rides)).unserved) == {
        "b": "outranked"
    }


@pytest.mark.parametrize(("money", "load"), [(1000, 1), (0.001, 1), (1, 1000), (1, 0.001)])
def test_the_units_of_money_and_load_do_not_change_the_quality(money, load):
    def total(money, load):
        orders = [
            customer(f"c{index}", index * 7 % 23 - 11, index * 5 % 17 - 8, demand=(1 + index % 4) * load)
            | ({"prize": 9 * money}, {"carrier_price": 6 * money}, {"splittable": True}, {"returns": load})[index % 4]
            for index in range(24)
        ]
        rides = [
            shipment(f"s{index}", index - 4, 9 - 2 * index, demand=2 * load, prize=8 * money) for index in range(6)
        ]
        fleet = van(count=3, capacity=10 * load, max_reloads=1, fixed_cost=10 * money, cost_per_km=money)
        kpis = solve(day(orders, fleet, shipments=rides, energy_price=0.2 * money), iterations=20_000, threads=1).kpis
        return (kpis.total_cost + kpis.lost_prizes) / money

    assert total(money, load) == pytest.approx(total(1, 1), rel=0.01)
