"""Plans on the plane of `sketches`, replayed on a day as planned, and on one when driving takes twice as long."""

import numpy as np
import pytest

from coroute import check, solve
from coroute.errors import InputError
from coroute.stress import Conditions, RandomDays, stress_test
from tests.coroute.checker.errands import errand, flight, rest, ride
from tests.coroute.sketches import at, plan, route, scenario, sortie
from tests.coroute.solving.random_days import TRAFFIC, random_day


class UsualAndSlow(RandomDays):
    def time_factors(self, links, first, last):
        return np.broadcast_to(np.float32([1, 2]), (len(links), last - first, 2))


def replayed(day, *routes, **conditions):
    return stress_test(day, check(day, plan(*routes)), UsualAndSlow(day, Conditions(**conditions), 2))


def both(values):
    return pytest.approx(values.tolist(), abs=1e-4)


def test_a_slow_day_misses_a_window_and_pays_for_hours_overtime_and_soft_lateness():
    van = {"cost_per_hour": 60, "overtime_after_min": 20, "overtime_cost_per_hour": 30, "shift": [0, 25]}
    day = scenario(van=van, b={"window": [0, 10]}, c={"window": [0, 15], "late_cost_per_hour": 120})
    outcome = replayed(day, route("depot a b c depot"))
    assert [both(visit.start) for visit in outcome.visits] == [[3, 6], [7, 14], [10, 20]]
    assert both(outcome.late_visits) == [0, 2]
    assert both(outcome.overtime_min) == [0, 8]
    assert both(outcome.cost) == [14 + 14, 14 + 28 + 4 + 10]
    assert both(outcome.misses) == [0, 2]  # b's window and the shift; c's lateness has a price


def test_waiting_for_a_window_absorbs_a_delay_and_a_head_start_saves_a_tight_one():
    day = scenario(a={"window": [0, 13]}, b={"window": [60, 70]})  # the van leaves at 10, to reach a as it closes
    outcome = replayed(day, route("depot a b c depot"))
    assert [both(visit.arrive) for visit in outcome.visits] == [[13, 16], [17, 24], [63, 66]]
    assert both(outcome.late_visits) == [0, 1]
    assert both(replayed(day, route("depot a b c depot"), head_start_min=3).late_visits) == [0, 0]


def test_a_break_is_late_on_a_slow_day_and_one_that_falls_due_is_taken():
    late = replayed(scenario(van=rest(8, 12) | {"shift": [0, 99]}), errand("depot a b:b,break c depot"))
    assert [(lapse.what, lapse.broken.tolist()) for lapse in late.lapses] == [
        ("The break starts too late", [False, True])
    ]
    unplanned = replayed(scenario(van=rest(15, 18)), errand("depot a b c depot"))
    assert both(unplanned.routes[0].end) == [14, 28 + 30]


def test_a_reload_waits_for_its_parcels_on_a_fast_day():
    day = scenario(van={"max_reloads": 1}, c={"ready": 12}, traffic={"profile": [{"start": 0, "main_roads": 2}]})
    outcome = replayed(day, errand("depot a b depot:reload c depot"), head_start_min=6)  # the plan sets out at 6
    assert both(outcome.visits[2].start) == [14, 16]


@pytest.mark.parametrize(
    ("drone", "patience_min", "missed"),
    [
        ({}, 10, 0),
        ({}, 5, 1),
        ({"max_wait_min": 6}, 5, 0),
        ({"max_wait_min": 5}, 10, 1),
        ({"max_sortie_min": 12}, 10, 1),
    ],
)
def test_a_drone_that_waits_too_long_for_a_late_van_misses_its_rendezvous(drone, patience_min, missed):
    # The drone flies 4 + 3 km by way of c, and the van 3 + 4 km by way of a.
    day = scenario(drone=drone, c={"service_min": 1})
    outcome = replayed(day, route("depot a b depot", sortie("c", 0, 2)), patience_min=patience_min)
    assert both(outcome.rendezvous[0].wait_min) == [0, 6]
    assert both(outcome.routes[0].end) == [13, 24]  # on the usual day it is the van that waits
    assert both(outcome.missed_rendezvous) == [0, missed]


def test_the_battery_runs_out_just_where_the_checker_says_it_does():
    routes, verdicts = [route("depot a b depot", sortie("c", 0, 2))], set()
    for capacity_wh in range(40, 90, 2):
        drone = {"battery": {"capacity_wh": capacity_wh}}
        is_flat = not check(scenario(drone=drone, van={"speed_kmh": 30}), plan(*routes)).ok
        assert replayed(scenario(drone=drone), *routes).flat_batteries[1] == is_flat
        verdicts.add(is_flat)
    assert verdicts == {True, False}


def test_a_customer_who_walks_comes_as_told_and_waits_only_so_long():
    outcome = replayed(scenario(b={"max_walk_m": None}), route("depot a c:cb depot"), patience_min=5)
    assert [visit.late.tolist() for visit in outcome.visits] == [[False, False], [False, False], [False, True]]


def test_a_long_ride_and_late_returns_are_lapses():
    day = scenario(**ride(max_ride_min=8), b={"returns": 1, "returns_due": 20})
    outcome = replayed(day, errand("depot a:a,+s b c:c,-s depot"))
    assert {lapse.what: lapse.broken.tolist() for lapse in outcome.lapses} == {
        "s rides too long": [False, True],
        "The returns from b are back too late": [False, True],
    }


def with_hub(**hub):
    """A van, and a bike at the hub that the traffic does not slow."""
    bike = {"id": "bike", "start": "hub", "network": "foot", "speed_kmh": 60}
    return scenario(hubs=[{"id": "hub", **at("b"), **hub}], vehicles=[{"id": "van", "start": "depot"}, bike])


@pytest.mark.parametrize("holds", [True, False])
def test_a_late_giver_delays_the_receiver(holds):
    routes = errand("depot a b:b,>c depot"), errand("b:<c c b:", vehicle="bike")
    outcome = replayed(with_hub(handling_min=2, holds=holds), *routes, patience_min=5)
    assert both(outcome.visits[2].start) == [7 + 2 + 3, 14 + 2 + 3]
    assert (both(outcome.rendezvous[0].wait_min), both(outcome.missed_rendezvous)) == ([0, 7], [0, 1])


def test_a_helper_from_a_late_van_delays_the_van_that_takes_it_in():
    bike = {"id": "bike", "start": "depot", "network": "foot", "speed_kmh": 60, "seats": {"quad": 1}}
    van = {"id": "van", "start": "depot", "carries": {"quad": 1}}
    day = scenario(vehicles=[van, bike], drone={"any_vehicle": True})
    guest = flight("b", 1, 1) | {"rejoins": {"vehicle": "bike"}}
    outcome = replayed(day, errand("depot a depot", guest), errand("depot c depot", vehicle="bike"))
    assert both(outcome.routes[1].end) == [3 + 7 + 4, 6 + 7 + 4]


def test_routes_that_wait_for_each_other_are_refused():
    shipments = [*ride()["shipments"], {"id": "t", "pickup": at("c"), "delivery": at("a")}]
    hubs = [{"id": "hub", **at("b"), "handling_min": 1}]
    day = scenario(van={"count": 2}, hubs=hubs, customers=[], shipments=shipments)
    with pytest.raises(InputError, match=r"cannot be replayed.*in a circle"):
        replayed(day, errand("depot a:+s b:<t,>s a:-t depot"), errand("depot c:+t b:<s,>t c:-s depot", unit=2))


@pytest.mark.parametrize("seed", [*range(30), *range(TRAFFIC, TRAFFIC + 12)])
def test_without_spread_any_plan_runs_as_the_checker_timed_it(seed, tmp_path):
    day = random_day(seed, tmp_path)
    report = check(day, solve(day, iterations=100, threads=1, baseline=False))
    outcome = stress_test(day, report, RandomDays(day, Conditions(spread=0), 2))
    planned = [visit.call.step.row.start for visit in outcome.visits] + [each.planned_end for each in outcome.routes]
    times = [visit.start[0] for visit in outcome.visits] + [each.end[0] for each in outcome.routes]
    assert times == pytest.approx(planned, abs=1e-3)
    assert (outcome.cost[0], outcome.misses[0]) == pytest.approx((report.kpis.total_cost, 0), abs=1e-2)
