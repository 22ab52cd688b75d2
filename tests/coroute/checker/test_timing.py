import pytest

from coroute import check
from coroute.checker.battery import power_w
from tests.coroute.sketches import plan, route, scenario, sortie

ROUND = route("depot a b c depot")
FLOWN = route("depot a c depot", sortie("b", 1, 2))


def timed(planned, **changes):
    report = check(scenario(**changes), plan(planned))
    assert report.violations == []
    return report.plan.routes[0]


def times(timed_route):
    return [(stop.arrive, stop.depart) for stop in timed_route.stops]


def test_parking_is_paid_at_each_stop_but_not_at_depots():
    day = timed(ROUND, van={"parking_min": 2, "shift": ["08:00", "17:00"]}, a={"service_min": 5})
    assert times(day) == [(480, 480), (483, 490), (494, 496), (499, 501), (505, 505)]
    assert day.stops[1].visits[0].start == 485


def test_consecutive_stops_at_one_kerb_park_once():
    day = timed(route("depot a a:b c depot"), van={"parking_min": 2}, b={"x": 3, "y": 0})
    assert times(day) == [(0, 0), (3, 5), (5, 5), (10, 12), (16, 16)]


def test_the_vehicle_leaves_late_enough_not_to_wait():
    assert times(timed(ROUND, b={"window": [100, 200]}))[::4] == [(93, 93), (107, 107)]


def test_an_early_window_holds_the_start_back_and_the_vehicle_waits():
    day = timed(ROUND, a={"window": [0, 20]}, b={"window": [100, 200]})
    assert times(day) == [(17, 17), (20, 20), (24, 100), (103, 103), (107, 107)]


def test_the_longest_day_counts_from_the_late_start():
    assert timed(ROUND, van={"max_route_min": 14}, c={"window": [600, 700]}).stops[0].depart == 590


def test_a_broken_window_is_not_made_worse_by_a_late_start():
    report = check(scenario(a={"window": [0, 1]}, b={"window": [100, 200]}), plan(ROUND))
    assert report.plan.routes[0].stops[1].visits[0].start == 3


def test_an_open_route_ends_with_its_last_service():
    assert timed(route("depot a b c"), van={"end": None}, c={"service_min": 4}).stops[-1].depart == 14


def test_a_walking_customer_is_told_when_to_set_out():
    day = timed(route("depot a c:cb depot"), van={"shift": [480, 600]}, b={"max_walk_m": None}, customer_walk_kmh=6)
    at_door, walking = day.stops[2].visits
    assert (at_door.walk_m, at_door.set_out) == (0, None)
    assert (walking.start, walking.walk_m, walking.set_out) == (488, 3000, 458)


def test_the_usual_order_is_recover_launch_serve():
    # The drone flies 1 to 10, and is back at a at 10. Then 2 min to recover, 1 to launch, and a is served.
    planned = route("depot a depot", sortie("b", 0, 1), sortie("c", 1, 2))
    day = timed(planned, drone={"launch_min": 1, "recover_min": 2}, a={"service_min": 4})
    assert [(each.leave, each.back) for each in day.sorties] == [(1, 10), (13, 22)]
    assert (day.stops[1].visits[0].start, day.stops[1].visits[0].turn) == (13, 2)
    assert day.stops[2].depart == 24


def test_the_driver_serves_while_a_same_stop_sortie_is_out():
    day = timed(route("depot a c depot", sortie("b", 1, 1)), a={"service_min": 5})
    assert (day.stops[1].visits[0].start, day.sorties[0].back, day.stops[1].depart) == (3, 11, 11)


def test_a_helper_may_leave_one_stop_twice():
    day = timed(route("depot a depot", sortie("c", 1, 2), sortie("b", 1, 1)))
    assert [(each.leave, each.back) for each in day.sorties] == [(11, 20), (3, 11)]


@pytest.mark.parametrize(
    ("visit", "flight", "leave"),
    [
        ({}, {}, 3),
        ({"turn": 0}, {"launch_turn": 1}, 8),
        ({"start": 500}, {"leave": 600}, 8),
        ({"start": 500, "turn": 1}, {"leave": 600, "launch_turn": 0}, 3),
        ({"turn": 0}, {}, 3),
    ],
    ids=["usual", "turns", "times", "turns before times", "not every task has a turn"],
)
def test_the_order_of_tasks_comes_from_turns_then_times(visit, flight, leave):
    planned = route("depot a c depot", sortie("b", 1, 2, **flight))
    planned["stops"][1]["visits"][0].update(visit)
    assert timed(planned, a={"service_min": 5}).sorties[0].leave == leave


def test_the_vehicle_stands_while_its_driver_walks():
    day = timed(route("depot a c depot", sortie("b", 2, 2, "driver")), van={"driver_walk": {"speed_kmh": 6}})
    assert times(day)[2:] == [(8, 68), (72, 72)]


def test_a_helpers_own_service_time_replaces_the_customers():
    assert timed(FLOWN, b={"service_min": 9}).sorties[0].back == 19
    assert timed(FLOWN, b={"service_min": 9}, drone={"service_min": 1}).sorties[0].back == 11


@pytest.mark.parametrize(("limit", "leave"), [({"max_sortie_min": 10}, 53), ({"max_wait_min": 0}, 56), ({}, 3)])
def test_a_launch_is_put_off_as_far_as_its_limit_needs(limit, leave):
    # a's window pins the start. b opens at 60, so the drone is back at 63.
    planned = route("depot a c depot", sortie("b", 1, 2, launch_turn=1))
    planned["stops"][1]["visits"][0]["turn"] = 0
    flight = timed(planned, drone=limit, a={"window": [0, 3]}, b={"window": [60, 90]}).sorties[0]
    assert (flight.leave, flight.back) == (leave, 63)


def test_putting_off_one_launch_puts_off_an_earlier_one():
    # Unit 2 leaves a for b, which opens at 100, so not before 96. Unit 1 left the depot before, and rejoins after that.
    planned = route("depot a:a depot", sortie("c", 0, 2), sortie("b", 1, 2, unit=2, launch_turn=1))
    planned["stops"][1]["visits"][0]["turn"] = 0
    changes = {"van": {"carries": {"quad": 2}}, "drone": {"max_sortie_min": 9, "waits_at_depot": True}}
    assert [each.leave for each in timed(planned, b={"window": [100, 200]}, **changes).sorties] == [93, 96]
    (violation,) = check(scenario(a={"window": [0, 92]}, b={"window": [100, 200]}, **changes), plan(planned)).violations
    assert "a is served at 01:33" in violation.message


def test_only_the_sortie_that_no_timing_can_save_is_reported():
    # The first needs 9 min. The second needs 8, and waits unless its launch is put off.
    planned = route("depot a depot", sortie("b", 0, 1), sortie("c", 2, 2))
    day = scenario(drone={"max_sortie_min": 8}, a={"window": [0, 9]}, c={"window": [60, 90]})
    (violation,) = check(day, plan(planned)).violations
    assert "leaving stop 0 (depot): it takes 9 min" in violation.message


def test_a_helper_need_not_wait_at_the_final_depot():
    # It flies from a over b to the depot in 9 min. The van needs 5 + 30 + 4.
    planned = route("depot a c depot", sortie("b", 1, 3))
    limits = {"max_sortie_min": 10, "recover_min": 1}
    day = timed(planned, drone=limits, c={"service_min": 30})
    assert (day.sorties[0].back, day.stops[-1].depart) == (42, 43)
    waiting = scenario(drone=limits | {"waits_at_depot": True}, c={"service_min": 30})
    assert [violation.rule for violation in check(waiting, plan(planned)).violations] == ["sortie_duration"]


def test_take_off_and_landing_lengthen_each_leg():
    # 60 m up at 2 m/s and down at 2 m/s: a minute on each of the two legs.
    battery = {"capacity_wh": 500, "altitude_m": 60, "climb_m_s": 2, "descent_m_s": 2}
    assert timed(FLOWN, drone={"battery": battery}).sorties[0].back == 12


def test_hover_power_follows_from_the_weight():
    # With a thrust of 14.7 N: (0.8554 / 0.3051 + 0.3177) × 14.7^1.5.
    assert power_w(1.5) == pytest.approx(175.92, abs=0.01)


def test_a_battery_pays_for_the_payload_and_for_waiting():
    # 4 min with 2 kg of parcel, 3 min empty, and 3 min hovering for the slow van.
    cruise = 1000 / 60
    needed_wh = (4 * power_w(3.5, cruise) + 3 * power_w(1.5, cruise) + 3 * power_w(1.5)) / 60
    for capacity_wh, ok in ((needed_wh + 0.01, True), (needed_wh - 0.01, False)):
        battery = {"capacity_wh": capacity_wh, "altitude_m": 0, "kg_per_load": 0.5}
        day = scenario(van={"speed_kmh": 30}, drone={"battery": battery}, b={"demand": 4})
        assert check(day, plan(FLOWN)).ok == ok
