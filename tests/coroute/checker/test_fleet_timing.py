"""Times of rides, several windows, breaks and reloads, worked by hand."""

import pytest

from coroute import check
from tests.coroute.checker.errands import errand, flight, rest, ride
from tests.coroute.sketches import plan, scenario


def timed(route, **changes):
    """The report of a plan that keeps every rule, and that a second check leaves as it is."""
    day = scenario(**changes)
    report = check(day, plan(route))
    assert report.violations == []
    assert check(day, report.plan) == report
    return report


def rows(report, who="van 1"):
    """Action, start and the load afterwards, of all but travel."""
    return [(row.action, row.start, row.load) for row in report.activities if row.who == who and row.action != "travel"]


def test_a_pickup_is_put_off_as_far_as_the_ride_needs():
    # a pins the van to minute 3. The delivery opens at 30, so a pickup of 2 min that ends at 20 starts at 18.
    shipment = ride({"service_min": 2}, {"window": [30, 40]}, max_ride_min=10, demand=2)
    report = timed(errand("depot a:a,+s b c:-s,c depot"), a={"window": [0, 3]}, **shipment)
    assert rows(report) == [
        ("serve", 3, 2),
        ("wait", 3, 2),
        ("pickup", 18, 4),
        ("serve", 24, 3),
        ("wait", 27, 3),
        ("deliver", 30, 1),
        ("serve", 30, 0),
    ]


def test_a_pickup_that_is_put_off_may_move_to_its_next_window():
    # Not before 30 - 10 = 20, which the first window does not allow.
    shipment = ride({"window": [0, 10], "more_windows": [[40, 50]]}, {"window": [30, 99]}, max_ride_min=10)
    stops = timed(errand("depot a:+s c:-s depot"), customers=[], **shipment).plan.routes[0].stops
    assert [(visit.window, visit.start) for stop in stops for visit in stop.visits] == [(1, 40), (None, 45)]


def test_waiting_for_a_helper_counts_in_the_ride_unless_the_pickup_waits_too():
    # The drone leaves a at 3, serves b at 30 and is at c at 33, where it is recovered before s is delivered.
    route = errand("depot a:a,+s c:-s,c depot", flight("b", 1, 2))
    report = timed(route, a={"window": [0, 3]}, b={"window": [30, 40]}, **ride(max_ride_min=6))
    of_ride = [(row.action, row.start) for row in report.activities if row.customer == "s"]
    assert of_ride == [("wait", 3), ("pickup", 27), ("deliver", 33)]


def test_a_passenger_walks_to_the_pickup_and_on_from_the_drop_off():
    # From a to the depot is 3 km, or 30 min on foot, and so is from b to c.
    shipment = ride({"window": [60, 60]}, {"service_min": 1}, passenger=True, max_walk_m=3000, walk_cost_per_km=0.5)
    report = timed(errand("depot:+s b:b,-s depot"), customer_walk_kmh=6, a={"prize": 0}, c={"prize": 0}, **shipment)
    walks = [(row.start, row.end, row.origin[:2], row.destination[:2]) for row in report.activities if row.who == "s"]
    assert walks == [(30, 60, (3, 0), (0, 0)), (66, 96, (3, 4), (0, 4))]
    assert [visit.set_out for visit in report.plan.routes[0].visits if visit.id == "s"] == [30, None]
    assert (report.kpis.customer_walk_km, report.kpis.total_cost, report.kpis.modes["meet"].customers) == (6, 13, 1)


@pytest.mark.parametrize(("stop", "window", "start"), [("b", 1, 20), ("b:b#2", 2, 50)])
def test_a_visit_takes_the_first_window_not_yet_closed_unless_it_names_one(stop, window, start):
    windows = {"window": [0, 6], "more_windows": [[20, 30], [50, 60]]}
    route = timed(errand(f"depot a {stop} c depot"), b=windows).plan.routes[0]
    assert (route.visits[1].window, route.visits[1].start, route.stops[0].depart) == (window, start, start - 7)


def test_a_later_start_never_adds_lateness():
    # a is 2 min late at the earliest, so the van leaves at once and waits for c.
    soft = {"window": [0, 1], "late_cost_per_hour": 30}
    report = timed(errand("depot a b c depot"), a=soft, c={"window": [60, 70]})
    assert [visit.late_min for visit in report.plan.routes[0].visits] == [2, 0, 0]
    assert (report.plan.routes[0].stops[0].depart, report.kpis.late_min, report.kpis.costs.lateness) == (0, 2, 1)


def test_a_break_waits_for_its_window_and_holds_the_start_back():
    # The break starts by minute 25 and so the van by 22, although c would let it leave at 80.
    report = timed(errand("depot a:a,break b c depot"), van=rest(20, 25, 10), c={"window": [100, 110]})
    assert rows(report)[:3] == [("serve", 25, 2), ("break", 25, 2), ("serve", 39, 1)]
    assert (report.plan.routes[0].stops[1].pauses[0].start, report.kpis.modes["door"].wait_min) == (25, 100 - 42)


def test_a_break_may_come_first_by_its_turn_or_its_time():
    for rest_fields, visit_fields in (({"turn": 0}, {"turn": 1}), ({"start": 3}, {"start": 13})):
        route = errand("depot a:a,break b c depot")
        route["stops"][1]["pauses"][0] |= rest_fields
        route["stops"][1]["visits"][0] |= visit_fields
        assert rows(timed(route, van=rest(0, 5, 10) | {"usual_order": True}))[:2] == [("break", 3, 3), ("serve", 13, 2)]


def test_a_helper_flies_on_while_the_driver_rests():
    # The drone is at c at 3 + 7, and waits there for the van, which comes at 3 + 10 + 5.
    report = timed(errand("depot a:a,break c depot", flight("b", 1, 2)), van=rest(0, 5, 10))
    assert (report.kpis.modes["drone"].wait_min, report.kpis.finish) == (8, 22)


def test_a_reload_waits_for_the_parcels_of_its_trip_those_of_its_sorties_too():
    route = errand("depot a depot:reload c depot", flight("b", 2, 3))
    changes = {"a": {"ready": 2, "window": [0, 5], "returns": 4}, "b": {"ready": 20}, "c": {"ready": 10}}
    report = timed(route, van={"max_reloads": 1, "reload_min": 5}, **changes)
    assert rows(report) == [
        ("serve", 5, 4),
        ("wait", 8, 4),
        ("reload", 20, 2),
        ("launch", 25, 1),
        ("wait", 29, 1),
        ("recover", 33, 1),
        ("serve", 33, 0),
    ]
    assert (report.plan.routes[0].load, report.plan.routes[0].stops[0].depart) == (1, 2)


def test_returns_that_a_helper_brings_after_a_reload_stay_aboard():
    route = errand("depot a depot:reload c depot", flight("b", 1, 3))
    report = timed(route, van={"max_reloads": 1, "capacities": {"kg": 9}}, b={"returns": 2, "return_loads": {"kg": 7}})
    loads = [(row.action, row.load, row.other_loads) for row in report.activities if row.who == "van 1"]
    assert [row for row in loads if row[0] in ("reload", "recover")] == [
        ("reload", 1, (("kg", 0),)),
        ("recover", 3, (("kg", 7),)),
    ]
    assert [load for _, _, load in rows(report, "van 1 · quad 1")][:2] == [1, 2]


def test_the_parts_of_a_split_order_share_its_service_time():
    route = errand("depot a b:b*0.75 c depot", flight("b*0.25", 0, 4))
    report = timed(route, b={"splittable": True, "demand": 8, "service_min": 4}, drone={"service_min": 8})
    parts = [(row.mode, row.share, row.end - row.start) for row in report.activities if row.action == "serve"]
    assert [part for part in parts if part[1] < 1] == [("door", 0.75, 3), ("drone", 0.25, 2)]
    assert (report.plan.routes[0].load, report.kpis.served, report.kpis.modes["door"].customers) == (10, 3, 3)
