"""Hand edits, locks and repairs where routes trade loads or helpers."""

import pytest

from coroute import InputError, check, editing
from coroute.formats import scenario_data, scenario_problems
from coroute.model.places import Spot
from coroute.model.proof import Proof
from tests.coroute.checker.errands import errand
from tests.coroute.sketches import at, plan
from tests.coroute.trades import HUB, echelons, shared_cars

DAY, REPORT = echelons()
CARS, SHARED = shared_cars()
LOCKED = editing.lock_route(DAY, REPORT.plan, "bike", 1)
LOCKED_CARS = editing.lock_route(CARS, SHARED.plan, "van", 2)


def legs(routes, order_id):
    return [(f"{r.vehicle} {r.unit}", visit.action) for r in routes for visit in r.visits if visit.id == order_id]


def changed(day, edit):
    data = scenario_data(day)
    edit(data)
    return editing.drop_stale(day, data)


@pytest.mark.parametrize("order_id", ["p2", "s"])
def test_an_order_that_is_taken_out_loses_all_its_legs(order_id):
    edited = editing.leave_unserved(DAY, REPORT.plan, order_id)
    assert (legs(edited.routes, order_id), check(DAY, edited).violations, edited.kpis.hand_overs) == ([], [], 3)


def test_an_order_that_is_moved_to_a_van_goes_there_directly():
    edited = editing.move_customer(DAY, REPORT.plan, "s", "van", 1)
    assert legs(edited.routes, "s") == [("van 1", "pickup"), ("van 1", "deliver")]
    assert check(DAY, edited).ok


def test_a_parcel_that_is_moved_to_another_bike_is_brought_to_its_hub():
    edited = editing.move_customer(DAY, REPORT.plan, "p1", "bike", 2)
    assert legs(edited.routes, "p1") == [("van 1", "drop"), ("bike 2", "collect"), ("bike 2", None)]
    assert (check(DAY, edited).violations, edited.kpis.total_cost) == ([], 12 + 6 + 6)
    assert editing.find_customer(DAY, edited, "p1").vehicle == "bike"


def test_a_parcel_is_collected_before_the_drone_leaves_the_hub_with_it():
    vehicles = [{"id": "van", "start": "depot"}, {"id": "bike", "start": "hub", "count": 2, "carries": {"quad": 1}}]
    day, report = echelons(vehicles=vehicles)
    edited = editing.move_customer(day, report.plan, "p1", "bike", 2, editing.Way("drone", "quad"), stop=0)
    assert (check(day, edited).violations, edited.routes[2].sorties[0].leave) == ([], 17)


def test_a_van_sets_out_to_supply_a_bike_if_none_runs():
    edited = editing.move_customer(DAY, plan(unserved=["p1", "p2", "p3", "s"]), "p1", "bike", 1)
    assert (check(DAY, edited).violations, edited.kpis.total_cost) == ([], 10 + 6)


def test_a_stop_where_loads_change_vehicle_stays_at_its_hub():
    with pytest.raises(InputError, match="Move the hub instead"):
        editing.move_stop(DAY, REPORT.plan, 0, 2, Spot(0, 4))


def test_a_circle_that_an_edit_makes_is_named():
    # The van calls at the hub once, after it has collected s from bike 1. That bike must now wait at the hub for p1.
    hubs = [HUB | {"once_per_vehicle": True}, {"id": "yard", **at("a")}]
    vehicles = [{"id": "van", "start": "depot"}, {"id": "bike", "start": "hub", "count": 2}]
    day = echelons(2, hubs=hubs, vehicles=vehicles, shipments=[{"id": "s", "pickup": at("c"), "delivery": at("b")}])[0]
    bikes = errand("b: c:+s a:>s b:", vehicle="bike"), errand("b:<p2 c:p2 b:", vehicle="bike", unit=2)
    before = plan(errand("depot a:<s b:-s,>p2 depot"), *bikes, unserved=["p1"])
    assert check(day, before).ok
    (circle,) = check(day, editing.move_customer(day, before, "p1", "bike", 1, stop=0)).violations
    assert "bike 1 waits for van 1 to bring p1" in circle.message


def test_a_helper_keeps_its_rendezvous_when_the_other_van_loses_or_gains_a_stop():
    shorter = editing.leave_unserved(CARS, SHARED.plan, "d")
    assert (shorter.routes[0].sorties[0].recover_stop, check(CARS, shorter).violations) == (1, [])
    longer = editing.move_customer(CARS, shorter, "b", "van", 2, stop=0)
    assert (longer.routes[0].sorties[0].recover_stop, check(CARS, longer).violations) == (2, [])


def test_a_stop_in_the_van_that_a_helper_leaves_does_not_move_its_rendezvous():
    edited = editing.move_customer(CARS, SHARED.plan, "b", "van", 1)
    assert (edited.routes[0].sorties[0].recover_stop, check(CARS, edited).violations) == (2, [])


def test_a_helper_with_nobody_to_serve_still_changes_van_only_if_it_is_needed_there():
    busy = editing.move_customer(CARS, SHARED.plan, "d", "van", 1)
    needed = editing.leave_unserved(CARS, busy, "a")
    assert (needed.kpis.hand_overs, check(CARS, needed).violations) == (1, [])
    idle = editing.leave_unserved(CARS, needed, "b")
    assert (idle.kpis.hand_overs, check(CARS, idle).violations) == (0, [])


def test_a_helper_whose_own_van_no_longer_runs_is_named_as_missing_from_the_other():
    edited = editing.leave_unserved(CARS, SHARED.plan, "a")
    assert [each.rule for each in check(CARS, edited).violations] == ["not_carried"]


@pytest.mark.parametrize(("day", "locked"), [(DAY, LOCKED), (CARS, LOCKED_CARS)])
def test_routes_that_trade_are_locked_and_freed_together(day, locked):
    assert (len(locked.locks.routes), scenario_problems(locked)) == (2, [])
    assert editing.drop_stale(locked, locked) == locked
    assert editing.unlock_route(locked, "van", 1) == day


def test_a_hand_edit_that_gives_a_locked_route_a_partner_locks_that_too():
    edited = editing.move_customer(LOCKED, REPORT.plan, "p1", "bike", 2)
    followed = editing.follow_plan(LOCKED, edited)
    assert (len(followed.locks.routes), check(followed, edited).violations) == (3, [])


def test_an_order_is_locked_to_the_vehicle_that_delivers_it():
    locked = editing.lock_customer(editing.lock_customer(LOCKED, REPORT.plan, "p1"), REPORT.plan, "s")
    assert [lock.vehicle for lock in locked.locks.customers] == ["bike", "bike"]
    assert (len(locked.locks.routes), check(locked, REPORT.plan).violations) == (2, [])


def test_vehicles_and_locked_routes_follow_a_hub_that_is_renamed_or_moved():
    renamed = changed(LOCKED, lambda data: data["hubs"][0].update(id="market"))
    assert (renamed.vehicles[1].start, renamed.vehicles[1].end, renamed.locks) == ("market", "market", LOCKED.locks)
    moved = changed(LOCKED, lambda data: data["hubs"][0].update(x=5))
    assert check(moved, plan().model_copy(update={"routes": moved.locks.routes})).ok


@pytest.mark.parametrize(
    ("locked", "edit"),
    [
        (LOCKED, lambda data: data.update(hubs=[])),
        (LOCKED, lambda data: data["vehicles"].pop(0)),
        (LOCKED, lambda data: data.update(modes={"hand_over": False})),
        (LOCKED_CARS, lambda data: data["vehicles"][0].update(seats={})),
        (LOCKED_CARS, lambda data: data["vehicles"][0].update(count=1)),
        (LOCKED_CARS, lambda data: data.update(helpers=[])),
    ],
)
def test_both_routes_are_freed_when_their_hand_over_can_no_longer_be_made(locked, edit):
    assert changed(locked, edit).locks.routes == []


def test_a_deleted_order_leaves_both_locked_routes_and_a_renamed_van_is_still_rejoined():
    assert legs(changed(LOCKED, lambda data: data["customers"].pop(0)).locks.routes, "p1") == []
    renamed = changed(LOCKED_CARS, lambda data: data["vehicles"][0].update(id="car"))
    assert renamed.locks.routes[0].sorties[0].rejoins.vehicle == "car"
    shorter = changed(LOCKED_CARS, lambda data: data["customers"].pop())
    assert shorter.locks.routes[0].sorties[0].recover_stop == 1


def test_seats_and_bans_follow_their_helpers_and_zones():
    assert changed(CARS, lambda data: data["helpers"][0].update(id="Eva")).vehicles[0].seats == {"Eva": 2}
    zone = {"id": "centre", "polygon": [(8, 8), (9, 8), (9, 9)]}
    barred = shared_cars(zones=[zone], van={"count": 2, "barred_from": ["centre"]})[0]
    assert changed(barred, lambda data: data["zones"][0].update(id="old town")).vehicles[0].barred_from == ["old town"]
    assert changed(barred, lambda data: data.update(zones=[])).vehicles[0].barred_from == []


def test_a_hand_edit_drops_what_the_search_and_the_proof_said_of_the_plan():
    claims = {"seed": 1, "proof": Proof(optimal=True, lower_bound=1), "without_hand_overs": REPORT.kpis}
    claimed = check(DAY, REPORT.plan.model_copy(update=claims)).plan
    assert claimed.without_hand_overs == REPORT.kpis
    edited = editing.move_customer(DAY, claimed, "s", "van", 1)
    assert (edited.seed, edited.proof, edited.without_hand_overs) == (None, None, None)
