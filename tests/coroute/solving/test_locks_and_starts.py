"""Going on from an earlier plan."""

import pytest

from coroute import InputError, check
from coroute.editing import lock_route
from tests.coroute import sketches
from tests.coroute.solving.days import customer, day, helper, reasons, served, solved, van

A, B, C = customer("a", 3, 0), customer("b", 3, 4), customer("c", 0, 4)
CROSSED = sketches.route("depot b a c depot")  # 18 km, where 14 would do


def test_a_locked_route_does_not_change_for_a_new_customer_on_its_way():
    plan = solved(day([A, B, C, customer("d", 0, 1)], van(count=2), locks={"routes": [CROSSED]}))
    assert (served(plan), plan.kpis.total_cost) == (["bac", "d"], pytest.approx(18 + 2))


def test_a_new_customer_is_listed_when_the_only_van_is_locked():
    plan = solved(day([A, B, C, customer("d", 0, 1)], locks={"routes": [CROSSED]}))
    assert (served(plan), reasons(plan.unserved)) == (["bac"], {"d": "no_vehicle"})


def test_nothing_is_spent_on_finishing_before_a_locked_route():
    # The locked route ends after 18 minutes. One more van serves both others within that, for 2 + 1 + 3 km.
    customers = [A, B, C, customer("d", -2, service_min=5), customer("e", -3)]
    plan = solved(day(customers, van(count=3), locks={"routes": [CROSSED]}, objective="finish_time"))
    assert (plan.kpis.finish, plan.kpis.total_cost) == pytest.approx((18, 18 + 6))


def test_a_locked_route_keeps_both_ends_of_its_sortie():
    scenario = day([A, B, C], van(count=2), helpers=[helper(id="quad", cost_per_km=9)])
    by_hand = check(scenario, sketches.plan(sketches.route("depot a depot", sketches.sortie("b", 1, 2)), unserved="c"))
    plan = solved(lock_route(scenario, by_hand.plan, "van", 1))
    assert plan.routes[0] == by_hand.plan.routes[0]
    assert served(plan) == ["ab", "c"]


def test_a_locked_route_that_no_longer_fits_is_an_error():
    with pytest.raises(InputError, match="Unlock the route"):
        solved(day([A, B, C], van(capacity=2), locks={"routes": [CROSSED]}))


def test_locked_customers_stay_with_their_vehicles_and_the_rest_is_planned():
    locks = [{"customer": "a", "vehicle": "van", "unit": 3}, {"customer": "c", "vehicle": "van", "unit": 1}]
    plan = solved(day([A, B, C], van(count=3), locks={"customers": locks}))
    assert {route.unit: sorted(route.customer_ids) for route in plan.routes} == {1: ["b", "c"], 3: ["a"]}


def test_a_locked_customer_may_be_served_by_that_vehicles_drone():
    lock = {"customer": "b", "vehicle": "lorry"}
    plan = solved(day([B], van(), van("lorry", fixed_cost=1), helpers=[helper()], locks={"customers": [lock]}))
    assert (plan.routes[0].vehicle, plan.kpis.total_cost) == ("lorry", pytest.approx(1))


def test_without_iterations_the_start_comes_back():
    assert served(solved(day([A, B, C]), start=sketches.plan(CROSSED), iterations=0)) == ["bac"]


def test_the_search_improves_on_its_start():
    assert solved(day([A, B, C]), start=sketches.plan(CROSSED)).kpis.total_cost == pytest.approx(14)


def test_a_start_need_not_fit_the_scenario_any_more():
    # c is gone, d is new, and a van now holds two parcels: a with b is 12 km, and d alone 2.
    plan = solved(day([A, B, customer("d", -1)], van(count=2, capacity=2)), start=sketches.plan(CROSSED))
    assert (plan.kpis.served, plan.kpis.total_cost) == (3, pytest.approx(12 + 2))


def test_a_start_may_name_a_vehicle_and_a_helper_that_are_gone():
    start = sketches.plan(
        sketches.route("depot a depot", sketches.sortie("b", 1, 2)), sketches.route("depot c depot", vehicle="bus")
    )
    assert solved(day([A, B, C]), start=start).kpis.total_cost == pytest.approx(14)
