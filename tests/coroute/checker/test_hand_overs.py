"""Loads and helpers that change vehicle. The hub is at b, and the shipment s goes from a to c."""

import pytest

from coroute import check
from tests.coroute.checker.errands import errand, flight, ride
from tests.coroute.sketches import at, plan, scenario

GIVER = errand("depot a:+s b:>s depot")  # at the hub at minute 7
RECEIVER = errand("depot b:<s c:-s depot", unit=2)  # could be there at minute 5
BACK = {"id": "t", "pickup": at("c"), "delivery": at("a")}


def transfers(hub=None, van=None, **top):
    hubs = [{"id": "hub", **at("b"), **(hub or {})}]
    return scenario(**{"van": {"count": 2, **(van or {})}, "hubs": hubs, "customers": [], **ride(), **top})


def times(route):
    return [(stop.arrive, stop.depart) for stop in route.stops]


def rules(report):
    return [violation.rule for violation in report.violations]


def test_the_receiver_leaves_so_as_to_collect_when_the_hub_has_handled_the_load():
    report = check(transfers({"handling_min": 2}), plan(GIVER, RECEIVER))
    assert report.ok
    assert times(report.plan.routes[0]) == [(0, 0), (3, 3), (7, 7), (12, 12)]
    assert times(report.plan.routes[1]) == [(4, 4), (9, 9), (12, 12), (16, 16)]
    (hand_over,) = report.hand_overs
    assert (hand_over.order, hand_over.hub, hand_over.meeting) == ("s", "hub", False)
    assert [(side.who, side.stop, side.time) for side in (hand_over.giver, hand_over.receiver)] == [
        ("van 1", 2, 7),
        ("van 2", 1, 9),
    ]
    assert (report.kpis.served, report.kpis.hand_overs, report.kpis.total_cost) == (1, 1, 24)


def test_at_a_hub_that_holds_nothing_the_giver_waits_too_and_both_do_the_handling():
    late = errand("depot c:+t b:<s c:-s a:-t depot", unit=2)
    shipments = [*ride()["shipments"], BACK | {"pickup": at("c") | {"window": [10, 20]}}]
    report = check(transfers({"handling_min": 2, "holds": False}, shipments=shipments), plan(GIVER, late))
    assert report.ok
    assert times(report.plan.routes[0])[2] == times(report.plan.routes[1])[2] == (13, 15)


def test_the_giver_does_not_start_so_late_that_the_receiver_is_held_up():
    # Alone, van 1 would leave at minute 85 to reach its last customer at 100.
    giver = errand("depot a:+s b:>s c depot")
    day = transfers(customers=[{"id": "c", **at("c"), "window": [100, 110]}])
    report = check(day, plan(giver, RECEIVER))
    assert report.ok
    assert (report.hand_overs[0].giver.time, report.hand_overs[0].receiver.time) == (7, 7)


def test_a_pickup_is_put_off_to_keep_the_longest_ride_across_two_vehicles():
    day = transfers(**ride(delivery={"window": [50, 60]}, max_ride_min=10))
    report = check(day, plan(GIVER, RECEIVER))
    assert report.ok
    assert report.plan.routes[0].stops[1].visits[0].start == pytest.approx(40)
    assert rules(check(transfers(**ride(max_ride_min=6.9)), plan(GIVER, RECEIVER))) == ["ride_time"]


def test_two_vehicles_may_trade_loads_but_not_wait_for_each_other():
    shipments = [*ride()["shipments"], BACK]
    other = errand("depot c:+t b:>t,<s c:-s depot", unit=2)
    day = transfers({"handling_min": 1}, shipments=shipments)
    assert check(day, plan(errand("depot a:+s b:>s,<t a:-t depot"), other)).ok
    knot = [errand("depot a:+s b:<t,>s a:-t depot"), errand("depot c:+t b:<s,>t c:-s depot", unit=2)]
    (circle,) = check(day, plan(*knot)).violations
    assert circle.rule == "hand_over_circle"
    assert "van 1 waits for van 2 to bring t at hub; van 2 waits for van 1 to bring s at hub" in circle.message
    assert check(transfers(shipments=shipments), plan(*knot)).ok  # without handling, all happens in one instant


@pytest.mark.parametrize(
    ("day", "routes", "broken"),
    [
        (transfers(), [GIVER], ["not_collected"]),
        (transfers(), [RECEIVER], ["not_dropped"]),
        (transfers(), [GIVER, errand("depot b:<s depot", unit=2)], ["not_delivered"]),
        (transfers(), [errand("depot b:>s depot"), RECEIVER], ["not_aboard"]),
        (transfers(), [errand("depot a:+s,>s depot"), errand("depot a:<s c:-s depot", unit=2)], ["not_a_hub"] * 2),
        (transfers(modes={"hand_over": False}), [GIVER, RECEIVER], ["mode_off"]),
        (transfers({"holds": False}), [errand("depot a:+s b:>s,<s c:-s depot")], ["hub_holds_nothing"]),
        (transfers({"once_per_vehicle": True}), [errand("depot a:+s b:>s depot b:<s c:-s depot")], ["hub_calls"]),
        (transfers(van={"capacity": 0.5}), [GIVER, RECEIVER], ["capacity"] * 2),
    ],
    ids=lambda each: each[0] if isinstance(each, list) and isinstance(each[0], str) else "",
)
def test_a_broken_journey_is_named(day, routes, broken):
    assert rules(check(day, plan(*routes))) == broken


ECHELONS = {
    "hubs": [{"id": "hub", **at("b"), "handling_min": 10}],
    "vehicles": [{"id": "van", "start": "depot"}, {"id": "bike", "start": "hub", "capacity": 2}],
    "c": {"demand": 2, "served_by": ["bike"]},
}


def test_a_parcel_goes_from_the_depot_to_a_hub_and_on_by_bike():
    report = check(scenario(**ECHELONS), plan(errand("depot a b:b,>c depot"), errand("b:<c c b:", vehicle="bike")))
    assert report.ok
    assert [route.load for route in report.plan.routes] == [4, 0]
    assert times(report.plan.routes[1]) == [(17, 17), (20, 20), (23, 23)]
    assert [(row.who, row.action, row.load) for row in report.activities if row.customer == "c"] == [
        ("van 1", "drop", 0),
        ("bike 1", "collect", 2),
        ("bike 1", "serve", 0),
    ]


def test_a_vehicle_at_a_hub_has_no_parcel_that_nobody_brought():
    report = check(scenario(**ECHELONS), plan(errand("depot a b depot"), errand("b: c b:", vehicle="bike")))
    assert rules(report) == ["not_aboard"]


def crossing(seat=2, **fields):
    """The drone leaves van 1 at the depot, serves a at minute 3, and reaches c at minute 8."""
    return flight("a", 0, 1) | {"rejoins": {"vehicle": "van", "unit": 2, "seat": seat}} | fields


def shared(drone=None, van=None, **top):
    van = {"count": 2, "seats": {"quad": 2}, **(van or {})}
    return scenario(van=van, drone={"any_vehicle": True, **(drone or {})}, **top)


RELAUNCHED = [errand("depot depot", crossing()), errand("depot c depot", flight("b", 1, 2) | {"unit": 2}, unit=2)]


def test_a_helper_rejoins_another_van_and_works_on_from_it():
    report = check(shared({"fixed_cost": 5}, a={"returns": 3}), plan(*RELAUNCHED))
    assert report.ok
    assert (report.plan.routes[0].sorties[0].back, report.plan.routes[1].sorties[0].leave) == (8, 8)
    assert (report.kpis.helpers_used, report.kpis.costs.helper_fixed, report.kpis.hand_overs) == (1, 5, 1)
    assert {row.who for row in report.activities if row.mode == "drone"} == {"van 1 · quad 1"}
    assert [row.load for row in report.activities if row.who == "van 2"][-1] == 3


@pytest.mark.parametrize(
    ("day", "rule"),
    [
        (shared({"any_vehicle": False}), "other_vehicle"),
        (shared(van={"seats": {}}), "no_seat"),
        (shared({"max_km_per_day": 15.9}), "km_per_day"),  # 8 km from each van
        (shared(a={"returns": 1, "returns_due": 15.9}), "returns_due"),  # van 2 has the drone back at minute 16
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_helper_keeps_its_rules_across_vans(day, rule):
    assert rules(check(day, plan(*RELAUNCHED))) == [rule]


def test_a_helper_that_has_left_for_another_van_is_not_launched_again():
    routes = [errand("depot depot", crossing(), flight("b", 1, 1)), errand("depot c depot", unit=2)]
    assert rules(check(shared(), plan(*routes))) == ["helper_away"]


def test_a_launch_is_put_off_until_the_other_van_can_be_met_within_the_limit():
    routes = [errand("depot b depot", crossing(launch_stop=1, recover_turn=1)), errand("depot c depot", unit=2)]
    routes[1]["stops"][1]["visits"][0]["turn"] = 0
    report = check(shared({"max_sortie_min": 10}, c={"window": [50, 60]}), plan(*routes))
    assert report.ok
    assert (report.plan.routes[0].sorties[0].leave, report.plan.routes[0].sorties[0].back) == (40, 50)
