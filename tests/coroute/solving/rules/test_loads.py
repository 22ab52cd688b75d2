"""Several capacities, returns, reloads, split orders, and the energy that a load takes."""

import pytest

from tests.coroute.solving.days import customer, day, helper, reasons, served, solved, sorties, van


def reloads(plan):
    stops = [stop for route in plan.routes for stop in route.stops]
    return [(stop.x, pause.start) for stop in stops for pause in stop.pauses if pause.kind == "reload"]


@pytest.mark.parametrize(("volume", "routes"), [(6, ["ab"]), (5, ["a", "b"])])
def test_volume_splits_a_route_that_weight_would_allow(volume, routes):
    orders = [customer("a", 1, loads={"m3": 3}), customer("b", 2, loads={"m3": 3})]
    plan = solved(day(orders, van(count=2, capacity=10, capacities={"m3": volume}, end=None)))
    assert served(plan) == routes


def test_a_parcel_that_is_too_bulky_for_the_drone_goes_by_van():
    orders = [customer("small", 3, loads={"m3": 1}), customer("bulky", -2, loads={"m3": 2})]
    plan = solved(day(orders, helpers=[helper(capacities={"m3": 1})]))
    assert ([visit.id for sortie in sorties(plan) for visit in sortie.visits], plan.kpis.total_cost) == (["small"], 4)


def test_returns_are_collected_once_there_is_room():
    # The van leaves full. The nearer customer's returns fit only after the farther one's parcels are out.
    orders = [customer("a", 1, demand=1, returns=4), customer("b", 3, demand=4)]
    plan = solved(day(orders, van(capacity=5, end=None)))
    assert (served(plan), plan.kpis.vehicle_km) == (["ba"], 5)


def test_a_drone_does_not_collect_more_than_it_can_carry():
    assert sorties(solved(day([customer("a", 3, returns=3)], helpers=[helper(capacity=2)]))) == []


@pytest.mark.parametrize(("most", "vehicles", "cost"), [(0, 2, 20 + 6), (1, 1, 10 + 6)])
def test_a_reload_saves_a_van(most, vehicles, cost):
    plan = solved(day([customer("a", 1), customer("b", 2)], van(count=2, capacity=1, fixed_cost=10, max_reloads=most)))
    assert (plan.kpis.vehicles_used, plan.kpis.total_cost) == (vehicles, cost)


def test_a_van_reloads_at_the_depot_on_its_way():
    depots = [{"id": "yard", "x": 0, "y": 0}, {"id": "shed", "x": 9, "y": 0}]
    fleet = van(capacity=1, max_reloads=None, reload_at=["yard", "shed"], reload_min=5, end=None)
    plan = solved(day([customer("a", 8), customer("b", 10)], fleet, depots=depots))
    assert (reloads(plan), plan.kpis.finish) == ([(9, 9)], 15)


def test_an_order_that_is_ready_late_waits_for_a_second_trip():
    orders = [customer("a", 2, window=[0, 10]), customer("b", 3, ready=30)]
    plan = solved(day(orders, van(max_reloads=1, reload_min=4)))
    assert (served(plan), reloads(plan), plan.kpis.finish) == (["ab"], [(0, 30)], 40)


def test_a_drone_delivers_from_the_second_trip():
    orders = [customer("a", 5), customer("b", 4), customer("c", 4, 1, served_by=["drone"])]
    fleet = van(capacity=2, max_reloads=1)
    plan = solved(day(orders, fleet, helpers=[helper(range_km=2.1)]))
    assert (plan.unserved, len(reloads(plan)), len(sorties(plan))) == ([], 1, 1)


@pytest.mark.parametrize(("splittable", "vehicles"), [(False, 3), (True, 2)])
def test_splitting_an_order_saves_a_van(splittable, vehicles):
    orders = [customer(name, 10, y, demand=7, splittable=splittable) for y, name in enumerate("abc")]
    plan = solved(day(orders, van(count=3, capacity=11)))
    assert (plan.kpis.vehicles_used, plan.unserved) == (vehicles, [])
    assert sum(len(route.visits) for route in plan.routes) == 3 + splittable


def test_an_order_larger_than_any_van_comes_in_full_loads():
    plan = solved(day([customer("a", 4, demand=25, splittable=True)], van(capacity=10, max_reloads=None)))
    assert (plan.kpis.vehicle_km, len(plan.routes[0].visits), plan.unserved) == (24, 3, [])


def test_a_drone_brings_a_split_order_in_several_sorties():
    order = customer("a", 2, demand=6, splittable=True, served_by=["drone"])
    plan = solved(day([order], helpers=[helper(capacity=2, cost_per_km=1)]))
    assert (plan.unserved, plan.kpis.helper_km) == ([], 12)


def test_what_does_not_fit_of_a_split_order_is_listed():
    (rest,) = solved(day([customer("a", 4, demand=16, splittable=True)], van(capacity=12))).unserved
    assert (rest.reason, "75%" in rest.message) == ("partly_served", True)


def test_priced_energy_takes_the_heavy_parcel_out_first():
    # A 3-4-5 triangle. With the heavy one first, 9 + 1 ride 4 km and 1 rides 5: 12 km and 45 / 10 more.
    orders = [customer("light", 0, 3, demand=1), customer("heavy", 4, 0, demand=9)]
    fleet = van(capacity=10, cost_per_km=0, kwh_per_km=1, full_load_extra=1)
    plan = solved(day(orders, fleet, energy_price=2))
    assert (served(plan), plan.kpis.energy_kwh, plan.kpis.total_cost) == (["heavylight"], 16.5, 33)


@pytest.mark.parametrize(("price", "vehicle"), [(0, "diesel"), (1, "electric")])
def test_a_price_on_co2_sends_the_electric_van(price, vehicle):
    fleet = van("diesel", kwh_per_km=1, co2_kg_per_kwh=0.3), van("electric", cost_per_km=1.2, co2_kg_per_kwh=0)
    assert solved(day([customer("a", 5)], *fleet, co2_price=price)).routes[0].vehicle == vehicle


@pytest.mark.parametrize(
    ("order", "fleet", "reason", "words"),
    [
        ({"loads": {"m3": 3}}, {"capacities": {"m3": 2}}, "too_large", "m3 of 3"),
        ({"returns": 3}, {"capacity": 2}, "returns_too_large", "returns"),
        ({"ready": 50, "window": [0, 51]}, {}, "not_ready", "ready too late"),
        ({"demand": 2}, {"capacity": 2, "max_reloads": 1}, "reload_limit", "one more trip"),
    ],
)
def test_each_rule_has_its_own_reason(order, fleet, reason, words):
    others = [customer("a", 1, demand=1.5), customer("b", -1, demand=1.5)][: 2 if "max_reloads" in fleet else 1]
    plan = solved(day([*others, customer("x", 2, **order)], van(**fleet)))
    assert (reasons(plan.unserved), words in plan.unserved[0].message) == ({"x": reason}, True)
