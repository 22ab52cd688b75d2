"""Profit, carriers, overtime and energy, worked by hand."""

import pytest

from coroute import check
from coroute.checker.battery import power_w
from coroute.formats import parse_plan
from tests.coroute.checker.errands import errand, flight, ride
from tests.coroute.sketches import plan, scenario

FLOWN = errand("depot a c depot", flight("b", 1, 2))


def test_the_carrier_gets_what_is_left_unless_the_prize_is_below_its_price():
    day = scenario(
        a={"prize": 20},
        b={"prize": 7, "carrier_price": 7},
        c={"prize": 4, "carrier_price": 5},
        **ride(carrier_price=3),
    )
    report = check(day, plan(errand("depot a depot"), unserved="b"))
    kpis = report.kpis
    assert report.ok
    assert (report.plan.by_carrier, [entry.id for entry in report.plan.unserved]) == (["b", "s"], ["c"])
    assert (kpis.served, kpis.by_carrier, kpis.unserved) == (3, 2, 1)
    assert (kpis.total_cost, kpis.revenue, kpis.profit, kpis.lost_prizes) == (6 + 10, 27, 11, 4)
    assert (kpis.costs.carrier, kpis.modes["carrier"].cost, kpis.modes["carrier"].customers) == (10, 10, 2)
    assert report.plan.routes[0].cost == 6


def test_a_plan_cannot_hand_over_an_order_that_has_no_carrier():
    report = check(scenario(), parse_plan({"routes": [errand("depot a b depot")], "by_carrier": ["c"]}))
    assert ([each.rule for each in report.violations], report.plan.by_carrier) == (["missing_customer"], [])


def test_a_declined_order_keeps_its_price_and_profit_may_be_negative():
    declined = {"id": "c", "reason": "unprofitable", "message": "Too far.", "price": 2}
    given = parse_plan({"routes": [errand("depot a b depot")], "unserved": [declined]})
    report = check(scenario(c={"prize": 1}), given)
    assert (report.plan.unserved[0].price, report.kpis.profit) == (2, -12)


@pytest.mark.parametrize(
    ("money", "figures"),
    [({"prize": 40}, (2, 1, 14, 10, 30)), ({"prize": 40, "carrier_price": 8}, (3, 0, 14 + 6, 40, 0))],
)
def test_the_rest_of_a_split_order_is_lost_or_carried_pro_rata(money, figures):
    kpis = check(scenario(b={"splittable": True, **money}), plan(errand("depot a b:b*0.25 c depot"))).kpis
    assert (kpis.served, kpis.unserved, kpis.total_cost, kpis.revenue, kpis.lost_prizes) == figures
    assert sum(mode.customers for mode in kpis.modes.values()) == kpis.served


def test_walking_and_lateness_count_with_the_share():
    # b walks 4 km to a for half, at minute 3. The drone brings the other half at 3 + 4, when b is 6 min late.
    b = {"splittable": True, "max_walk_m": None, "walk_cost_per_km": 1, "window": [0, 1], "late_cost_per_hour": 60}
    report = check(scenario(b=b), plan(errand("depot a:a,b*0.5 c depot", flight("b*0.5", 1, 2))))
    kpis = report.kpis
    assert report.ok
    assert (kpis.customer_walk_km, kpis.costs.customer_walking, kpis.costs.lateness) == (2, 2, 1 + 3)
    assert {name: mode.cost for name, mode in kpis.modes.items()} == {"door": 12 + 1, "meet": 2, "drone": 3}


def test_overtime_is_paid_on_top_and_the_spread_compares_the_routes():
    van = {"count": 2, "cost_per_hour": 60, "overtime_after_min": 8, "overtime_cost_per_hour": 30}
    report = check(scenario(van=van, even_work=10), plan(errand("depot a depot"), errand("depot b c depot", unit=2)))
    kpis = report.kpis
    assert (kpis.overtime_min, kpis.costs.overtime, kpis.work_spread_min) == (4, 2, 12 - 6)
    assert [route.cost for route in report.plan.routes] == [6 + 6, 12 + 12 + 2]


def test_energy_grows_with_the_load_and_costs_what_it_is_priced_at():
    # The van: 3 km with 3 of 4, 5 km with 1, 4 km with b's 2 returns. 12 + 0.5 × 22 / 4 = 14.75 kWh.
    # The drone: 4 km with 1 of 2, 3 km with 2. 0.1 × (7 + 10 / 2) = 1.2 kWh.
    van = {"capacity": 4, "kwh_per_km": 1, "full_load_extra": 0.5, "co2_kg_per_kwh": 0.2}
    drone = {"capacity": 2, "kwh_per_km": 0.1, "full_load_extra": 1, "co2_kg_per_kwh": 0.5}
    report = check(scenario(van=van, drone=drone, b={"returns": 2}, energy_price=2, co2_price=10), plan(FLOWN))
    kpis = report.kpis
    assert (kpis.modes["door"].energy_kwh, kpis.modes["drone"].energy_kwh) == pytest.approx((14.75, 1.2))
    assert (kpis.energy_kwh, kpis.co2_kg, kpis.costs.energy) == pytest.approx((15.95, 3.55, 31.9 + 35.5))
    assert kpis.total_cost == pytest.approx(12 + 67.4) == report.plan.routes[0].cost


def test_unpriced_energy_is_a_figure_and_nobody_on_foot_uses_any():
    loop = errand("depot a c depot", flight("b", 2, 2, "driver"))
    kpis = check(scenario(van={"driver_walk": {}}), plan(loop)).kpis
    assert (kpis.energy_kwh, kpis.co2_kg, kpis.total_cost) == pytest.approx((12 * 0.9, 12 * 0.9 * 0.27, 12))


def test_a_battery_must_lift_the_returns():
    # With no climb, the drone cruises 4 min with 1 kg and 3 min with 2 kg.
    needed_wh = (4 * power_w(2.5, 1000 / 60) + 3 * power_w(3.5, 1000 / 60)) / 60

    def broken(capacity_wh):
        day = scenario(drone={"battery": {"capacity_wh": capacity_wh, "altitude_m": 0}}, b={"returns": 2})
        return [violation.rule for violation in check(day, plan(FLOWN)).violations]

    assert (broken(needed_wh * 1.001), broken(needed_wh * 0.999)) == ([], ["battery"])
