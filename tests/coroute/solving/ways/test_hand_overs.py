"""Days on which a hand-over is the only way to the optimum, worked out by hand."""

import pytest

from coroute import check, solve
from tests.coroute.solving.days import customer, day, helper, reasons, shipment, solved, sorties, van


def place(name, x, y=0, **fields):
    return {"id": name, "x": x, "y": y, **fields}


def line(name, start, end, **fields):
    """A vehicle that goes from one depot to another in any case."""
    return {"id": name, "start": start, "end": end, "must_run": True, **fields}


def crossroads(hub=None, **top):
    """One van goes east and one north, 20 km each, and both pass the hub. The parcel goes from west to north."""
    ends = [place("west", -10), place("east", 10), place("south", 0, -10), place("north", 0, 10)]
    vans = line("eastbound", "west", "east"), line("northbound", "south", "north")
    parcel = shipment("s", -10, {"x": 0, "y": 10})
    return day([], *vans, depots=ends, hubs=[place("hub", 0, **(hub or {}))], shipments=[parcel], **top)


def test_a_shipment_changes_vehicle_where_two_lines_cross():
    plan = solved(crossroads({"handling_min": 5}))
    assert (plan.kpis.total_cost, plan.kpis.hand_overs) == (pytest.approx(40), 1)
    assert plan.without_hand_overs.total_cost == pytest.approx(20 + 2 * 200**0.5)
    (hand_over,) = check(crossroads({"handling_min": 5}), plan).hand_overs
    assert (hand_over.giver.time, hand_over.receiver.time) == (10, 15)


def test_at_a_hub_that_holds_nothing_both_are_there():
    scenario = crossroads({"handling_min": 5, "holds": False})
    plan = solved(scenario)
    assert plan.kpis.total_cost == pytest.approx(40)
    assert [(route.stops[-2].arrive, route.stops[-2].depart) for route in plan.routes] == [(10, 15), (10, 15)]


def test_hand_overs_can_be_switched_off():
    plan = solved(crossroads(modes={"hand_over": False}))
    assert (plan.kpis.hand_overs, plan.without_hand_overs) == (0, None)


def test_a_shipment_changes_vehicle_twice_if_that_pays():
    # Three lines of 10 km follow one another. Any one van would drive 40 km more to do it alone.
    stations = [place(f"d{index}", 10 * index) for index in range(4)]
    vans = [line(f"v{index}", f"d{index}", f"d{index + 1}") for index in range(3)]
    hubs = [place("h1", 10), place("h2", 20)]
    plan = solved(day([], *vans, depots=stations, hubs=hubs, shipments=[shipment("s", 0, 30)]))
    assert (plan.kpis.total_cost, plan.kpis.hand_overs) == (pytest.approx(30), 2)


def echelons(**top):
    """A lorry's km costs 5 and a bike's 1. The hub at 10 is the nearer one for b, but a is served from 8 anyway."""
    lorry = van("lorry", cost_per_km=5)
    bikes = [{"id": f"bike {hub}", "start": hub, "capacity": 1} for hub in ("near", "far")]
    customers = [customer("a", 8, 3), customer("b", 12), customer("c", 4)]
    return day(customers, lorry, *bikes, hubs=[place("near", 8, handling_min=2), place("far", 10)], **top)


def test_parcels_go_through_the_hub_that_suits_the_lorry_and_one_on_its_way_is_delivered_directly():
    plan = solved(echelons())
    # The lorry drives 16 km, and the bike 6 and 8. From the far hub b would save 4 km by bike and cost 4 by lorry.
    assert plan.kpis.total_cost == pytest.approx(16 * 5 + 6 + 8)
    assert {(each.order, each.hub) for each in check(echelons(), plan).hand_overs} == {("a", "near"), ("b", "near")}


def test_a_search_goes_on_from_a_plan_with_hand_overs():
    plan = solved(echelons())
    assert solve(echelons(), iterations=0, threads=1, start=plan).kpis == plan.kpis


def test_two_threads_repeat_a_plan_with_hand_overs_and_each_plan_on_the_way_keeps_the_rules():
    reports = []
    plan = solved(echelons(), threads=2, on_progress=reports.append)
    assert plan == solved(echelons(), threads=2)
    assert all(check(echelons(), report.best()).ok for report in reports if report.best)


def test_a_parcel_that_only_a_bike_may_bring_is_explained_when_it_cannot_get_to_the_hub():
    bike = {"id": "bike", "start": "hub"}
    scenario = day([customer("a", 9, served_by=["bike"])], van(shift=[0, 10]), bike, hubs=[place("hub", 8)])
    assert reasons(solved(scenario).unserved) == {"a": "needs_hand_over"}


def test_a_technician_is_dropped_off_by_one_car_and_collected_by_the_other():
    # The job takes an hour. The early car must be home by minute 25, and the late one starts too late to bring him.
    walker = helper("walker", speed_kmh=6, any_vehicle=True, max_km_per_day=2, service_min=60)
    early = van("early", shift=[0, 25])
    late = van("late", shift=[70, 200], carries={}, seats={"walker": 1})
    jobs = [
        customer("a", 10, window=[0, 20], served_by=["early"]),
        customer("job", 10, 1, window=[0, 30], served_by=["walker"]),
        customer("b", 10, 2, served_by=["late"]),
    ]
    plan = solved(day(jobs, early, late, helpers=[walker]))
    assert (plan.kpis.unserved, plan.without_hand_overs.unserved) == (0, 1)
    (sortie,) = sorties(plan)
    assert (sortie.leave, sortie.back, sortie.rejoins.vehicle) == (10, pytest.approx(90), "late")


def test_a_passenger_who_may_not_walk_is_set_down_at_a_job_and_fetched_on_the_way_back():
    # One worker would need 120 minutes for the jobs and 20 for the drive.
    jobs = [customer("a", 5, service_min=60), customer("b", 10, service_min=60)]
    plan = solved(day(jobs, van(shift=[0, 80]), helpers=[helper("walker", any_vehicle=True, max_km_per_day=0)]))
    assert (plan.kpis.unserved, plan.kpis.total_cost) == (0, pytest.approx(20))
    assert [stop.x for stop in plan.routes[0].stops] == [0, 5, 10, 5, 0]


def test_a_courier_hands_documents_to_the_van_that_is_back_in_time_for_them():
    # The courier's own van has a call at minute 100. On foot the depot is 110 minutes from the office.
    courier = helper("walker", speed_kmh=6, any_vehicle=True)
    vans = van("slow"), van("express", carries={}, seats={"walker": 1})
    calls = [
        customer("a", 10, window=[0, 10], served_by=["slow"]),
        customer("b", 10, -5, window=[100, 110], served_by=["slow"]),
        customer("office", 11, demand=0, returns=1, returns_due=45, served_by=["walker"]),
        customer("c", 12, served_by=["express"]),
    ]
    plan = solved(day(calls, *vans, helpers=[courier]))
    assert (plan.kpis.unserved, plan.without_hand_overs.unserved) == (0, 1)
    express = next(route for route in plan.routes if route.vehicle == "express")
    assert express.stops[-1].arrive == pytest.approx(42)


def test_returns_that_are_due_make_a_van_come_back_in_between():
    calls = [customer("a", 5, returns=1, returns_due=12), customer("b", 6, window=[30, 40])]
    assert solved(day(calls, van(max_reloads=1))).kpis.total_cost == pytest.approx(22)
    calls[0]["returns_due"] = 9
    assert reasons(solved(day(calls)).unserved) == {"a": "returns_due"}
