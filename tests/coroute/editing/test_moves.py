import random

import pytest

from coroute import InputError, check
from coroute.editing import (
    DOOR,
    MEET,
    Position,
    Way,
    find_customer,
    leave_unserved,
    move_customer,
    move_stop,
    ways_to_serve,
)
from coroute.model.places import Spot
from tests.coroute.sketches import outline, plan, route, scenario, sortie

QUAD, ON_FOOT = Way("drone", "quad"), Way("driver", "driver")
ROUND = route("depot a b c depot")


def checked(day, *routes, **fields):
    return check(day, plan(*routes, **fields)).plan


def outlines(edited):
    return [outline(each) for each in edited.routes]


def test_a_customer_goes_to_the_cheapest_position():
    day = scenario()
    edited = move_customer(day, checked(day, route("depot a c depot"), unserved="b"), "b", "van", 1)
    assert (outlines(edited), edited.kpis.total_cost, edited.unserved) == ([("depot a b c depot",)], 14, [])


def test_a_dearer_position_is_chosen_if_the_cheapest_breaks_a_window():
    day = scenario(b={"window": [0, 5]})
    assert outlines(move_customer(day, checked(day, ROUND), "b", "van", 1)) == [("depot b a c depot",)]


def test_a_given_position_counts_stops_as_they_were_and_may_break_a_rule():
    day = scenario(a={"window": [0, 5]})
    edited = move_customer(day, checked(day, ROUND), "a", "van", 1, stop=2)
    assert outlines(edited) == [("depot b a c depot",)]
    assert [violation.rule for violation in check(day, edited).violations] == ["window"]


def test_an_unused_vehicle_gets_a_route_and_an_emptied_one_loses_it():
    day = scenario(van={"count": 3})
    split = move_customer(day, checked(day, ROUND), "b", "van", 3)
    assert ([each.unit for each in split.routes], outlines(split)) == (
        [1, 3],
        [("depot a c depot",), ("depot b depot",)],
    )
    assert outlines(move_customer(day, split, "b", "van", 1)) == [("depot a b c depot",)]


def test_an_open_route_can_be_extended_at_its_end():
    day = scenario(van={"end": None})
    assert outlines(move_customer(day, checked(day, route("depot c a b")), "c", "van", 1)) == [("depot a b c",)]


def test_a_customer_meets_the_van_at_the_nearest_other_stop():
    day = scenario(b={"max_walk_m": None, "walk_cost_per_km": 1})
    edited = move_customer(day, checked(day, ROUND), "b", "van", 1, MEET)
    assert (outlines(edited), edited.kpis.total_cost) == ([("depot a c:cb depot",)], 15)
    assert find_customer(day, edited, "b") == Position(0, "van", 1, MEET, 2)


def test_a_new_sortie_uses_the_cheapest_rendezvous_that_is_allowed():
    day = scenario(drone={"cost_per_km": 0.1, "same_stop_return": False})
    edited = move_customer(day, checked(day, ROUND), "b", "van", 1, QUAD)
    assert outlines(edited) == [("depot a c depot", ("b", 1, 2))]
    assert find_customer(day, edited, "b") == Position(0, "van", 1, QUAD, 1)


def test_a_customer_joins_an_existing_loop():
    day = scenario(van={"driver_walk": {"cost_per_km": 1}})
    before = checked(day, route("depot a c depot", sortie("b", 1, 1, "driver")))
    ((stops, (served, *ends)),) = outlines(move_customer(day, before, "c", "van", 1, ON_FOOT, stop=1))
    assert (stops, sorted(served), ends) == ("depot a depot", ["b", "c"], [1, 1])


def test_a_second_drone_flies_while_the_first_is_out():
    day = scenario(van={"carries": {"quad": 2}}, drone={"max_stops": 1, "same_stop_return": False})
    edited = move_customer(day, checked(day, route("depot a c depot", sortie("b", 0, 1))), "c", "van", 1, QUAD, stop=0)
    assert [each.unit for each in edited.routes[0].sorties] == [1, 2]
    assert check(day, edited).ok


def test_sorties_keep_their_stops_when_others_come_and_go():
    day = scenario()
    before = checked(day, route("depot a c depot", sortie("b", 2, 3)))
    without_a = leave_unserved(day, before, "a")
    assert outlines(without_a) == [("depot c depot", ("b", 1, 2))]
    assert [entry.reason for entry in without_a.unserved] == ["by_hand"]
    assert outlines(move_customer(day, without_a, "a", "van", 1, stop=0)) == outlines(before)
    assert outlines(leave_unserved(day, before, "c")) == [("depot a depot", ("b", 1, 2))]


def test_a_meeting_point_on_a_plane_moves_to_the_nearest_place():
    day = scenario(b={"max_walk_m": None}, c={"max_walk_m": None})
    edited = move_stop(day, checked(day, route("depot a c:cb depot")), 0, 2, Spot(2.8, 4.1))
    assert outlines(edited) == [("depot a b:cb depot",)]
    assert [visit.walk_m for visit in edited.routes[0].stops[2].visits] == [3000, 0]


def test_an_edited_plan_claims_no_seed_and_keeps_its_baseline():
    day = scenario()
    solved = checked(day, ROUND)
    solved = solved.model_copy(update={"seed": 1, "iterations": 9, "threads": 1, "baseline": solved.kpis})
    edited = leave_unserved(day, solved, "a")
    assert (edited.seed, edited.iterations, edited.baseline_routes) == (None, None, solved.routes)


def test_only_ways_that_are_switched_on_are_offered():
    assert ways_to_serve(scenario(van={"driver_walk": {}}), "van") == [DOOR, MEET, QUAD, ON_FOOT]
    assert ways_to_serve(scenario(modes={"meet": False, "drone": False}), "van") == [DOOR]


@pytest.mark.parametrize(
    ("edit", "arguments", "words"),
    [
        (move_customer, ("z", "van", 1), 'no customer "z"'),
        (move_customer, ("a", "van", 2), "no van 2"),
        (move_customer, ("a", "van", 1, ON_FOOT), "the driver on foot"),
        (move_customer, ("a", "van", 1, DOOR, 4), "from stop 4"),
        (move_stop, (0, 0, Spot()), "Move the depot instead"),
        (move_stop, (1, 1, Spot()), "no route 1"),
    ],
)
def test_an_edit_that_makes_no_sense_is_refused(edit, arguments, words):
    with pytest.raises(InputError, match=words):
        edit(scenario(), checked(scenario(), ROUND), *arguments)


def test_any_series_of_moves_keeps_a_plan_valid_when_nothing_is_limited():
    generator = random.Random(1)
    customers = [
        {"id": number, "x": generator.random(), "y": generator.random(), "max_walk_m": None} for number in range(8)
    ]
    day = scenario(van={"count": 2, "driver_walk": {}}, drone={"cost_per_km": 0.1}, customers=customers)
    current = plan(unserved=[customer.id for customer in day.customers])
    for _ in range(120):
        name, unit, way = (
            str(generator.randrange(8)),
            generator.randint(1, 2),
            generator.choice(ways_to_serve(day, "van")),
        )
        current = move_customer(day, current, name, "van", unit, way)
        position = find_customer(day, current, name)
        assert (position.unit, position.way, check(day, current).violations) == (unit, way, [])
