"""Hand edits and locks with shipments, split orders, pauses and several windows."""

import pytest

from coroute import editing
from coroute.checker import check
from coroute.errors import InputError
from coroute.model.places import Spot
from coroute.solving import solve
from coroute.store.freshness import keeps_locks, problem_hash
from tests.coroute.checker.errands import errand, rest, ride
from tests.coroute.sketches import at, plan, scenario
from tests.coroute.solving.random_days import random_day

TWO_DEPOTS = [{"id": "depot", **at("depot")}, {"id": "annex", "x": 6, "y": 0}]


def timed(day, *routes):
    return check(day, plan(*routes)).plan


def work(route):
    signs = {None: "", "pickup": "+", "deliver": "-"}
    tasks = [[signs[v.action] + v.id for v in stop.visits] + [p.kind for p in stop.pauses] for stop in route.stops]
    return " ".join(",".join(each) for each in tasks if each)


def edited(day, change):
    data = day.model_dump()
    change(data)
    return editing.drop_stale(day, data)


def test_a_shipment_moves_whole():
    day = scenario(van={"count": 2}, **ride())
    moved = editing.move_customer(day, timed(day, errand("depot a:a,+s b c:c,-s depot")), "s", "van", 2)
    assert [work(route) for route in moved.routes] == ["a b c", "+s -s"]
    assert moved.kpis.total_cost == pytest.approx(14 + 12)


def test_a_shipment_rides_past_other_stops_where_that_is_free():
    day = scenario(**ride())
    moved = editing.move_customer(day, timed(day, errand("depot a b c depot")), "s", "van", 1)
    assert check(day, moved).ok
    assert moved.kpis.total_cost == pytest.approx(14)


def test_a_shipment_goes_on_no_sortie():
    day = scenario(**ride())
    with pytest.raises(InputError, match="door to door"):
        editing.move_customer(day, timed(day, errand("depot a b c depot")), "s", "van", 1, editing.Way("drone", "quad"))


def test_a_break_and_a_reload_outlast_the_visit_beside_them():
    day = scenario(van={"max_reloads": 1, **rest(0, 20, 5)})
    before = timed(day, errand("depot a b:b,break depot:reload c depot"))
    assert work(editing.leave_unserved(day, before, "b").routes[0]) == "a,break reload c"
    assert work(editing.move_stop(day, before, 0, 2, Spot(0, 4)).routes[0]) == "a b,break reload c"


def test_a_break_that_an_edit_makes_due_is_taken():
    day = scenario(van={"count": 2, "shift": [0, 100], **rest(2, 4, 5)})
    moved = editing.move_customer(day, timed(day, errand("depot a:a,break b c depot")), "b", "van", 2)
    assert "break" in work(moved.routes[1])
    assert check(day, moved).ok


def test_a_delayed_visit_takes_its_later_window():
    day = scenario(van={"shift": [0, 100]}, a={"window": [0, 4], "more_windows": [[20, 30]]})
    moved = editing.move_customer(day, timed(day, errand("depot a b c depot")), "c", "van", 1, stop=0)
    assert work(moved.routes[0]) == "c a b"
    assert check(day, moved).ok


def test_a_split_order_is_gathered_and_its_routes_lock_together():
    day = scenario(van={"count": 2}, a={"splittable": True})
    split = timed(day, errand("depot a:a*0.5 b depot"), errand("depot a:a*0.5 c depot", unit=2))
    moved = editing.move_customer(day, split, "a", "van", 2)
    assert [[visit.share for visit in route.visits if visit.id == "a"] for route in moved.routes] == [[], [1]]

    locked = editing.lock_route(editing.lock_route(day, split, "van", 1), split, "van", 2)
    assert len(locked.locks.routes) == 2
    with pytest.raises(InputError, match="split between vehicles"):
        editing.lock_customer(day, split, "a")
    whole = edited(locked, lambda data: data["customers"][0].update(splittable=False))
    assert [work(route) for route in whole.locks.routes] == ["b", "c"]


def test_locks_follow_a_shipment_that_is_renamed_moved_or_deleted():
    day = scenario(**ride(pickup={"x": 1}, served_by=["van"]))
    route = errand("depot a:+s a b c:c,-s depot")
    route["stops"][1]["x"] = 1
    day = editing.lock_customer(editing.lock_route(day, timed(day, route), "van", 1), timed(day, route), "s")

    renamed = edited(day, lambda data: data["shipments"][0].update(id="t"))
    assert (work(renamed.locks.routes[0]), renamed.locks.customers[0].customer) == ("+t a b c,-t", "t")
    assert edited(day, lambda data: data["shipments"][0]["pickup"].update(x=2)).locks.routes[0].stops[1].x == 2
    deleted = edited(day, lambda data: data["shipments"].clear())
    assert (work(deleted.locks.routes[0]), deleted.locks.customers) == ("a b c", [])
    assert edited(day, lambda data: data["vehicles"][0].update(id="lorry")).shipments[0].served_by == ["lorry"]


def test_reloads_follow_their_depot():
    day = scenario(van={"max_reloads": 1, "reload_at": ["annex"]}, depots=TWO_DEPOTS)
    route = errand("depot a depot:reload b c depot")
    route["stops"][2]["x"] = 6
    day = editing.lock_route(day, timed(day, route), "van", 1)

    assert edited(day, lambda data: data["depots"][1].update(id="shed")).vehicles[0].reload_at == ["shed"]
    assert edited(day, lambda data: data["depots"][1].update(x=7)).locks.routes[0].stops[2].x == 7
    deleted = edited(day, lambda data: data["depots"].pop())
    assert (deleted.vehicles[0].reload_at, deleted.locks.routes[0].stops[2].x) == ([], 0)
    assert work(deleted.locks.routes[0]) == "a reload b c"


def test_a_locked_route_loses_a_break_and_a_window_that_are_gone():
    day = scenario(van=rest(0, 60), a={"window": [0, 1], "more_windows": [[20, 30]]})
    day = editing.lock_route(day, timed(day, errand("depot a:a#1,break b c depot")), "van", 1)
    assert work(edited(day, lambda data: data["vehicles"][0].update(breaks=[])).locks.routes[0]) == "a b c"
    assert (
        edited(day, lambda data: data["customers"][0].update(more_windows=[])).locks.routes[0].visits[0].window is None
    )


@pytest.mark.parametrize(
    "other", ["depot a:a*0.5,+s b c:c,-s depot", "depot a:a,+s,break b c:c,-s depot", "depot a:a,-s b c:c,+s depot"]
)
def test_a_share_a_pause_or_an_action_breaks_a_lock(other):
    day = scenario(van=rest(0, 600), a={"splittable": True}, **ride())
    kept = timed(day, errand("depot a:a,+s b c:c,-s depot"))
    locks = editing.lock_route(day, kept, "van", 1).locks
    assert (keeps_locks(kept, locks), keeps_locks(timed(day, errand(other)), locks)) == (True, False)


def test_a_shipment_s_wording_leaves_its_plan_current():
    plain = problem_hash(scenario(**ride()))
    assert problem_hash(scenario(**ride(name="Piano", note="Heavy", pickup={"address": "1 Quay"}))) == plain
    assert problem_hash(scenario(**ride(demand=2))) != plain


@pytest.mark.parametrize("seed", range(1, 25))
def test_edits_of_a_random_day_keep_all_other_work(seed, tmp_path):
    day = random_day(seed, tmp_path)
    before = solve(day, iterations=60, threads=1)
    for route in before.routes:
        locked = editing.lock_route(day, before, route.vehicle, route.unit)
        if route.visits:
            assert work(editing.drop_stale(day, locked).locks.routes[-1]) == work(route)
        for order in route.order_ids[:3]:
            after = editing.move_customer(day, before, order, route.vehicle, route.unit)
            kept = next(each for each in after.routes if (each.vehicle, each.unit) == (route.vehicle, route.unit))
            assert set(kept.order_ids) == set(route.order_ids)
            for pause in ("break", "reload"):
                assert work(kept).count(pause) >= work(route).count(pause)
