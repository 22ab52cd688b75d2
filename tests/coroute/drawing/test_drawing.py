from dataclasses import replace
from itertools import combinations
from math import dist

import pytest

import coroute
from coroute.checker import check
from coroute.drawing import LOOKS, Units, duration, number, rgb, travel_legs, vehicle_colour
from coroute.drawing.headline import saving
from coroute.drawing.player import playback
from coroute.formats import parse_plan, parse_scenario
from tests.coroute.checker.errands import errand, rest, ride
from tests.coroute.sketches import plan, scenario


def test_modes_differ_in_more_than_colour():
    for one, other in combinations(LOOKS.values(), 2):
        assert all(getattr(one, name) != getattr(other, name) for name in ("colour", "dash", "symbol", "icon"))


def test_no_vehicle_looks_like_a_helper():
    helpers = [rgb(look.colour) for mode, look in LOOKS.items() if mode != "door"]
    assert min(dist(rgb(vehicle_colour(index)), helper) for index in range(30) for helper in helpers) > 70


def test_figures_follow_the_scenarios_units():
    metric, imperial = Units("km", "EUR"), Units("mi", "$")
    assert (metric.distance(16.09344), imperial.distance(16.09344)) == ("16.1 km", "10.0 mi")
    assert (metric.walk(304.8), imperial.walk(304.8)) == ("305 m", "1,000 ft")
    assert (metric.money(1234.5), imperial.money(-3), Units().money(-0.001)) == ("1,234.50 EUR", "−$3.00", "0.00")
    assert [duration(minutes) for minutes in (0, 0.5, 59.7, 125)] == ["0 min", "30 s", "1 h 00 min", "2 h 05 min"]
    assert [number(value) for value in (0, 100, 2.5)] == ["0", "100", "2.5"]


@pytest.mark.parametrize(("cost", "served", "value"), [(80, 5, "20.0%"), (100, 5, None), (80, 4, None), (120, 6, "+1")])
def test_a_saving_is_quoted_only_against_as_many_customers(cost, served, value):
    kpis, baseline = {"total_cost": cost, "served": served}, {"total_cost": 100, "served": 5}
    figure = saving(parse_plan({"routes": [], "kpis": kpis, "baseline": baseline}), Units())
    assert (figure and figure.value) == value


@pytest.fixture
def detour():
    """A drone flies from (0, 0) to (8, 0) round the corner (4, 3) of a no-fly zone, at 1 km a minute."""
    scenario = parse_scenario(
        {
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "start": "yard", "shift": ["08:00", "17:00"], "carries": {"quad": 1}}],
            "helpers": [{"id": "quad", "kind": "drone", "speed_kmh": 60}],
            "customers": [{"id": "far", "x": 8, "y": 0}],
            "no_fly_zones": [{"id": "zone", "polygon": [[4, 3], [3, -9], [5, -9]]}],
        }
    )
    sortie = {"helper": "quad", "launch_stop": 0, "recover_stop": 1, "visits": [{"id": "far"}]}
    route = {"vehicle": "van", "stops": [{"x": 0, "y": 0}] * 2, "sorties": [sortie]}
    report = coroute.check(scenario, parse_plan({"routes": [route]}))
    assert report.ok
    return scenario, report


def test_a_leg_is_timed_along_its_path(detour):
    out, _back = travel_legs(*detour)
    assert out.path[1] == pytest.approx((4, 3), abs=0.01)
    assert out.times == pytest.approx([480, 485, 490], abs=0.01)


def test_the_playback_lifts_a_flight_into_an_arc_and_counts_seconds_from_the_start(detour):
    scene = playback(*detour, travel_legs(*detour)).scene
    [drone] = scene["movers"]
    heights = [point[2] for point in drone["legs"][0]["path"]]
    assert (heights[0], heights[-1], max(heights)) == (0, 0, scene["ceilingM"])
    assert (drone["from"], scene["customers"][0]["second"], scene["seconds"]) == pytest.approx((0, 600, 1200), abs=1)


def test_the_playback_of_a_large_day_drops_slight_bends_and_keeps_corners_and_their_times():
    # East for 3 km, weaving slightly, and then north for 4 km: the corner comes after 3/7 of the time.
    day = scenario(van={"carries": {}})
    report = check(day, coroute.solve(day, iterations=1, threads=1))
    leg = travel_legs(day, report)[0]
    path = [*((step / 10_000, step % 2 * 1e-9) for step in range(30_001)), (3, 4)]

    [track] = playback(day, report, [replace(leg, path=path)]).scene["movers"][0]["legs"]

    seconds = (leg.activity.end - leg.activity.start) * 60
    assert len(track["path"]) == 3
    assert [time - track["times"][0] for time in track["times"]] == pytest.approx(
        [0, seconds * 3 / 7, seconds], abs=0.1
    )


def test_plans_that_earn_different_prizes_are_compared_by_profit():
    kpis = {"total_cost": 12, "revenue": 20, "profit": 8, "served": 2}
    baseline = {"total_cost": 5, "revenue": 10, "profit": 5, "lost_prizes": 10, "served": 1}
    figure = saving(parse_plan({"routes": [], "kpis": kpis, "baseline": baseline}), Units())
    assert (figure.label, figure.value) == ("More profit", "+3.00")


def test_the_playback_has_pickups_and_breaks():
    day = scenario(van={"shift": [0, 100], **rest(0, 60, 5)}, **ride())
    report = check(day, plan(errand("depot a:a,+s,break b c:c,-s depot")))
    scene = playback(day, report, travel_legs(day, report)).scene
    assert [(each["name"], each["second"]) for each in scene["pickups"]] == [("Pickup of s", 180)]
    assert scene["movers"][0]["pauses"] == [[180, 480, "on a break"]]
