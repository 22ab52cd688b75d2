"""What a driver or a walker needs of a sheet."""

from itertools import combinations
from math import dist

import pytest

import coroute
from coroute.drawing import travel_legs
from coroute.exports.itinerary import itinerary
from coroute.exports.pages.picture import draw
from coroute.exports.pages.sheets import sheets_of
from coroute.exports.wording import Wording
from tests.coroute.sketches import plan, route, scenario, sortie, stop
from tests.coroute.solving.days import customer, solved, street_day


def test_a_helper_who_is_first_at_the_final_depot_finishes_on_arrival():
    # The drone is home after 4 + 4 minutes, and the van after 3 + 4 + 5.
    day = scenario()
    lines = itinerary(day, coroute.check(day, plan(route("depot a b depot", sortie("c", 0, 3)))))
    last = lines[-1]
    assert (last.task, last.arrive, last.start, last.end) == ("rejoin", 8, 8, 8)
    assert Wording(lines).sentence(last) == "Finish here, ahead of van 1"


def test_only_a_window_that_cuts_into_the_day_stands_out():
    day = scenario(a={"window": [0, 600]}, b={"window": [0, 7]})
    report = coroute.check(day, plan(route("depot a b c depot")))
    [sheet] = sheets_of(report, itinerary(day, report), [])
    assert [line.call.order.id for line in sheet.lines if sheet.has_tight_window(line)] == ["b"]


def test_the_numbers_of_neighbouring_stops_do_not_hide_each_other():
    day = scenario(b={"x": 3, "y": 0.01}, c={"x": 3, "y": 0.02})
    doors = [{"x": each.x, "y": each.y, "visits": [{"id": each.id}]} for each in day.customers]
    report = coroute.check(day, plan({"vehicle": "van", "stops": [stop("depot"), *doors, stop("depot")]}))
    picture = draw(day, itinerary(day, report), travel_legs(day, report), size_px=(760, 440))
    badges = [(mark.x + mark.shift[0], mark.y + mark.shift[1]) for mark in picture.stops]
    assert len(badges) == 3
    assert min(dist(*pair) for pair in combinations(badges, 2)) >= 16


@pytest.mark.parametrize(("away_m", "shows_depot"), [(1000, True), (9000, False)])
def test_a_sheet_shows_only_the_district_if_the_depot_is_far_off(tmp_path, away_m, shows_depot):
    customers = [customer(str(number), away_m + 100 * number) for number in range(6)]
    day = street_day(tmp_path, {1: (0, 0), 2: (10_000, 0)}, [(1, 2, {})], customers)
    report = coroute.check(day, solved(day, iterations=10))
    picture = draw(day, itinerary(day, report), travel_legs(day, report), size_px=(760, 440))
    across_px = [mark.x for mark in picture.stops]
    assert bool(picture.depots) == shows_depot
    assert 0 < min(across_px) < max(across_px) - 200 < 560
