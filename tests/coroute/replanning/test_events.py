import pytest

from coroute import check, solve
from coroute.errors import InputError
from coroute.formats import parse_plan
from coroute.model.shipments import Shipment
from coroute.replanning import Events
from coroute.replanning.running import replan
from tests.coroute.replanning.days import NEW, ROUND, VAN, day, reasons, replanned, starts
from tests.coroute.sketches import at, plan, route, sortie


def test_a_van_goes_back_to_the_depot_for_a_new_parcel():
    # d lies on the way home from c, but its parcel is not aboard: 14 km, and 2 km out and back again.
    result = replanned(day(), now=5, customers=[NEW])
    assert starts(result) == {"a": 3, "b": 8, "c": 12, "d": 19}
    assert result.plan.kpis.total_cost == pytest.approx(18)
    assert result.changes.tables[1].rows == [["van 1", 3, 4, 17, 21, "Goes back to load at 00:17"]]


def test_a_new_parcel_waits_if_no_van_may_go_back():
    assert reasons(replanned(day(), now=5, customers=[NEW], may_return=False)) == {"d": "at_depot"}


def test_a_spare_van_sets_out_no_earlier_than_now():
    assert starts(replanned(day(van={"count": 2}), now=5, customers=[NEW], may_return=False))["d"] == 7


def test_a_van_that_is_home_sets_out_again():
    assert starts(replanned(day(van={"reload_min": 4}), now=30, customers=[NEW]))["d"] == 36


def test_a_new_order_does_not_push_out_a_planned_one():
    # The van has not left, and holds three. Serving d in place of b would save 2 km.
    result = replanned(day(van={"capacity": 3, "shift": [10, 60]}), now=5, customers=[NEW])
    assert reasons(result) == {"d": "crowded_out"}


def test_a_new_shipment_needs_no_depot():
    shipment = Shipment(id="s", pickup=at("c"), delivery={"x": 0, "y": 2})
    assert replanned(day(), now=5, shipments=[shipment]).plan.kpis.total_cost == pytest.approx(14)


def test_a_van_drives_on_to_the_stop_of_a_cancelled_order():
    result = replanned(day(), now=5, cancelled=["b"])
    assert starts(result) == {"a": 3, "c": 11}
    assert result.changes.tables[0].rows == [["b", "Cancelled", "van 1", "", 8, None, ""]]


def test_a_cancelled_parcel_takes_up_room_until_the_depot():
    # With the parcel for c still aboard, a load of 3 does not fit before the van has been home at 13.
    shipment = Shipment(id="s", demand=3, pickup=at("b"), delivery=at("depot"))
    result = replanned(day(van={"capacity": 3}), now=5, cancelled=["c"], shipments=[shipment], may_return=False)
    assert (reasons(result), result.plan.routes[0].load) == ({"s": "crowded_out"}, 3)


@pytest.mark.parametrize(("now", "expected"), [(5, {"a": 3, "b": 18, "c": 22}), (8.5, {"a": 3, "b": 8, "c": 22})])
def test_a_delay_counts_on_the_road_and_at_a_stop(now, expected):
    assert starts(replanned(day(), now=now, delays=[VAN | {"minutes": 10}])) == expected


def test_a_delay_reorders_the_rest_and_names_what_is_lost():
    # It reaches a at 13. Going straight to c, at 18, keeps that window; b's has closed.
    today = day(b={"window": [0, 10]}, c={"window": [0, 18]})
    result = replanned(today, now=1, delays=[VAN | {"minutes": 10}])
    assert (starts(result)["c"], reasons(result)) == (18, {"b": "stuck_aboard"})


def test_a_shift_that_can_no_longer_be_kept_is_named():
    result = replanned(day(van={"shift": [0, 20]}), now=13.5, delays=[VAN | {"minutes": 10}])
    report = check(result.scenario, result.plan)
    assert (report.ok, [each.rule for each in report.excused]) == (True, ["shift"])
    assert result.changes.notes[0].startswith("Cannot be helped: van 1: it finishes at 00:27")


def test_the_parcels_of_a_van_taken_out_go_on_from_the_depot():
    # It reaches b at 8 and the depot at 13. The spare van then takes 4 or 5 min to its first customer.
    result = replanned(day(van={"count": 2}), now=5, taken_out=[VAN])
    first, second = result.plan.routes
    assert (first.order_ids, first.stops[-1].arrive, second.stops[0].arrive) == (["a"], 13, 13)
    assert sorted(second.order_ids) == ["b", "c"]


def test_a_van_taken_out_waits_for_its_drone():
    flown = plan(route("depot a c depot", sortie("b", 1, 2)))
    result = replanned(day(van={"carries": {"quad": 1}}), flown, now=3.5, taken_out=[VAN])
    assert (starts(result), result.plan.routes[0].sorties[0].back) == ({"a": 3, "b": 7}, 11)


@pytest.mark.parametrize(("told_min", "walk_m"), [(None, 3000), (0, 0)])
def test_a_customer_keeps_a_meeting_point_once_told(told_min, walk_m):
    today = day(b={"max_walk_m": 3000, "walk_cost_per_km": 5}, customer_walk_kmh=60)
    result = replanned(today, plan(route("depot a c:cb depot")), now=1, told_min=told_min)
    assert {each.id: each.walk_m for each in result.plan.routes[0].visits}["b"] == pytest.approx(walk_m)


def test_a_second_replan_keeps_the_first_delay():
    first = replanned(day(), now=5, delays=[VAN | {"minutes": 10}])
    second = replanned(first.scenario, first.plan, now=20, customers=[NEW])
    assert starts(second) == {"a": 3, "b": 18, "c": 22, "d": 29}
    assert solve(second.scenario, iterations=200, threads=1).kpis == second.plan.kpis


def test_edits_of_the_scenario_hold_from_now_on():
    today = day()
    edited = today.model_copy(update={"customers": [*today.customers[:2], NEW]})
    result = replan(today, ROUND, Events(now=5), edited=edited, iterations=200, threads=1)
    assert [row[:2] for row in result.changes.tables[0].rows] == [["d", "New"], ["c", "Cancelled"]]
    assert starts(result) == {"a": 3, "b": 8, "d": 16}


def test_routes_that_trade_are_kept_and_wait_for_each_other():
    def calling(action):
        return {**at("a"), "visits": [{"id": "b", "action": action}]}

    today = day(van={"count": 2}, hubs=[{"id": "hub", **at("a")}])
    giver, taker = route("depot a depot"), route("depot a: b c depot", unit=2)
    giver["stops"][1]["visits"] += calling("drop")["visits"]
    taker["stops"][1] = calling("collect")
    result = replanned(today, parse_plan({"routes": [giver, taker]}), now=2, delays=[VAN | {"minutes": 10}])
    assert starts(result) == {"a": 13, "b": 18, "c": 22}
    assert "kept as they are: van 1, van 2" in result.changes.notes[-1]


@pytest.mark.parametrize(
    ("events", "message"),
    [
        ({"cancelled": ["a"]}, "a is done or under way, with van 1 at 00:03"),
        ({"cancelled": ["x"]}, 'Cancelled orders: .*"x"'),
        ({"customers": [NEW.model_copy(update={"id": "b"})]}, 'The id "b" is already used'),
        ({"taken_out": [VAN | {"unit": 2}]}, "There is no van 2: the fleet has 1"),
        ({"now": 30, "delays": [VAN | {"minutes": 5}]}, "van 1 finished at 00:17"),
    ],
)
def test_impossible_events_are_refused(events, message):
    with pytest.raises(InputError, match=message):
        replanned(day(), **{"now": 5} | events)


def test_time_does_not_run_backwards():
    first = replanned(day(), now=5)
    with pytest.raises(InputError, match="last replanned at 00:05"):
        replanned(first.scenario, first.plan, now=4)


@pytest.mark.parametrize(
    ("routes", "rules"),
    [
        ([route("depot c b a depot")], {"past_changed"}),
        ([route("depot a b c depot:d")], {"not_aboard"}),
        ([route("depot a b depot"), route("depot c depot", unit=2)], {"not_aboard"}),
        ([route("depot a b c depot"), route("depot depot:d", unit=2)], set()),
    ],
)
def test_the_checker_holds_any_plan_to_the_day_so_far(routes, rules):
    new = NEW.model_copy(update=at("depot"))
    today = replanned(day(van={"count": 2}), now=5, customers=[new]).scenario
    assert {each.rule for each in check(today, plan(*routes, unserved="d")).violations} == rules
