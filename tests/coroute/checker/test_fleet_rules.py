"""Each rule of shipments, loads, breaks and reloads, on a plan that breaks that rule alone."""

import pytest

from coroute import check
from tests.coroute.checker.errands import errand, flight, rest, ride
from tests.coroute.sketches import at, plan, scenario

ROUND = errand("depot a b c depot")  # at a at minute 3, at b at 7, at c at 10, home at 14
CARRIED = errand("depot a:a,+s b c:c,-s depot")
FLOWN = errand("depot a c depot", flight("b", 1, 2))
LOOP = errand("depot a c depot", flight("b", 2, 2, "driver"))
TWO_TRIPS = errand("depot a depot:reload b c depot")
RESTED = errand("depot a b:b,break c depot")
HALVES = [errand("depot a b:b*0.5 depot"), errand("depot b:b*0.5 c depot", unit=2)]
DEPOTS = {"depots": [{"id": "depot", **at("depot")}, {"id": "yard", "x": 9, "y": 9}]}
SOFT = {"window": [0, 4], "late_cost_per_hour": 6}
COLD = {"skills": ["cold"]}


def van(**fields):
    return {"van": fields}


def drone(**fields):
    return {"drone": fields}


def case(rule, routes, kept, broken, words, **both):
    """`kept` and `broken` are the changes to the scenario under which the plan just keeps the rule, and breaks it."""
    return pytest.param(rule, routes, both | kept, both | broken, words, id=rule)


LIMITS = [
    case(
        "capacity",
        [ROUND],
        van(capacities={"kg": 9}),
        van(capacities={"kg": 8}),
        "van 1: its load (kg) of 9 is over its capacity of 8",
        a={"loads": {"kg": 4}},
        c={"loads": {"kg": 5}},
    ),
    # Three parcels leave the depot. At a, one is put down and the rest of the load comes aboard.
    case("capacity", [ROUND], van(capacity=7), van(capacity=6), "at stop 1 (a) its load of 7", a={"returns": 5}),
    case("capacity", [CARRIED], van(capacity=6), van(capacity=5), "at stop 1 (a) its load of 6", **ride(demand=4)),
    # The drone brings b's returns to the van before c's parcel has left it.
    case("capacity", [FLOWN], van(capacity=6), van(capacity=5), "at stop 2 (c) its load of 6", b={"returns": 5}),
    case(
        "capacity",
        [TWO_TRIPS],
        van(capacity=2, max_reloads=1),
        van(capacity=1, max_reloads=1),
        "at stop 2 (depot) its load of 2",
    ),
    # The returns of a stay at the depot, and the shipment does not: 3 + 2 parcels.
    case(
        "capacity",
        [errand("depot a:a,+s depot:reload b c:c,-s depot")],
        van(capacity=5, max_reloads=1),
        van(capacity=4, max_reloads=1),
        "at stop 2 (depot) its load of 5",
        a={"returns": 1},
        **ride(demand=3),
    ),
    case(
        "capacity",
        HALVES,
        van(capacity=4, count=2),
        van(capacity=3, count=2),
        "of 4",
        a={"demand": 3.5},
        b={"splittable": True},
    ),
    case("sortie_capacity", [FLOWN], drone(capacity=3), drone(capacity=2), "after b its load of 3", b={"returns": 3}),
    case(
        "sortie_capacity",
        [FLOWN],
        drone(capacities={"kg": 2}),
        drone(capacities={"kg": 1}),
        "quad 1, leaving stop 1 (a): its load (kg) of 2",
        b={"loads": {"kg": 2}},
    ),
    case(
        "sortie_capacity",
        [LOOP],
        van(driver_walk={"capacities": {"kg": 2}}),
        van(driver_walk={"capacities": {"kg": 1}}),
        "after b its load (kg) of 2",
        b={"return_loads": {"kg": 2}},
    ),
    case("skills", [ROUND], van(**COLD), drone(**COLD), 'b needs "cold", which van lacks', b=COLD),
    case("skills", [FLOWN], drone(**COLD), van(**COLD), "which quad lacks", b=COLD),
    case("skills", [LOOP], van(driver_walk={}, **COLD), van(driver_walk={}), "which driver lacks", b=COLD),
    case("ride_time", [CARRIED], ride(max_ride_min=7), ride(max_ride_min=6), "s rides 7 min to stop 3 (c), over"),
    case("window", [CARRIED], ride(delivery={"window": [0, 10]}), ride(delivery={"window": [0, 9]}), "delivered at"),
    case(
        "window",
        [errand("depot a b:b#0 c depot")],
        {"b": {"window": [0, 7], "more_windows": [[20, 30]]}},
        {"b": {"window": [0, 6], "more_windows": [[20, 30]]}},
        "1 min after the window closes at 00:06",
    ),
    case(
        "window",
        [ROUND],
        {"b": {"window": [0, 1], "more_windows": [[2, 7]]}},
        {"b": {"window": [0, 1], "more_windows": [[2, 5]]}},
        "2 min after the window closes at 00:05",
    ),
    case("window", [ROUND], {"c": {"ready": 2}}, {"c": {"ready": 3}}, "a is served at 00:06", a={"window": [0, 5]}),
    case("too_late", [ROUND], {"b": SOFT | {"max_late_min": 3}}, {"b": SOFT | {"max_late_min": 2}}, "limit of 2 min"),
    case(
        "unknown_window",
        [errand("depot a b:b#1 c depot")],
        {"b": {"window": [0, 9], "more_windows": [[20, 30]]}},
        {"b": {"window": [0, 9]}},
        "names window 1, counting from 0, but it has 1",
    ),
    case(
        "walk_limit",
        [errand("depot a:a,+s b:b,-s c depot")],
        ride(passenger=True, max_walk_m=3000),
        ride(passenger=True, max_walk_m=2999),
        "s walks 3000 m from stop 2 (b)",
    ),
    case("not_splittable", [errand("depot a b:b*0.5 c depot")], {"b": {"prize": 1, "splittable": True}}, {}, "50%"),
    case(
        "missing_customer",
        [errand("depot a b:b*0.5 c depot")],
        {"b": {"splittable": True, "carrier_price": 1}},
        {"b": {"splittable": True}},
        "b must be served, but gets only 50% of its order",
    ),
    case("missing_customer", [ROUND], ride(carrier_price=1), ride(), "s must be served, but is in no route"),
    case(
        "route_stops",
        [errand("depot a a:+s depot:reload b c:c,-s depot")],
        van(max_stops=3, max_reloads=1),
        van(max_stops=2, max_reloads=1),
        "its number of stops is 3, over the limit of 2",
        **ride(),
    ),
    case("break_window", [RESTED], van(**rest(0, 7)), van(**rest(0, 6)), "1 min too late, at stop 2 (b)"),
    case("break_missed", [ROUND], van(**rest(0, 14)), van(**rest(0, 13)), "without the break of 30 min that starts"),
    case("break_missed", [ROUND], van(**rest(0, 5), shift=[5, 99]), van(**rest(0, 5), shift=[4, 99]), "until 00:18"),
    case("unknown_break", [RESTED], van(**rest(0, 9)), {}, "stop 2 (b) names break 0"),
    case("reloads", [TWO_TRIPS], van(max_reloads=None), {}, "number of reloads is 1, over the limit of 0"),
    case(
        "reload_place",
        [TWO_TRIPS],
        van(max_reloads=1, reload_at=["yard", "depot"]),
        van(max_reloads=1, reload_at=["yard"]),
        "reloads at stop 2 (depot), but may do so only at yard",
        **DEPOTS,
    ),
    case(
        "locked_customer",
        [CARRIED],
        {"locks": {"customers": [{"customer": "s", "vehicle": "van"}]}},
        {"locks": {"customers": [{"customer": "s", "vehicle": "van", "unit": 2}]}},
        "s is locked to van 2",
        **van(count=2),
        **ride(),
    ),
]


@pytest.mark.parametrize(("rule", "routes", "kept", "broken", "words"), LIMITS)
def test_a_limit_is_kept_at_its_value_and_broken_beyond(rule, routes, kept, broken, words):
    assert check(scenario(**kept), plan(*routes)).violations == []
    (violation,) = check(scenario(**broken), plan(*routes)).violations
    assert violation.rule == rule
    assert words in violation.message


FAULTS = [
    ("not_aboard", [errand("depot c:c,-s b a:a,+s depot")], ride()),
    ("not_aboard", [errand("depot a b c:c,-s depot")], ride()),
    ("not_delivered", [errand("depot a:a,+s b c depot")], ride()),
    ("shipment_on_sortie", [errand("depot a b c depot", flight("+s,-s", 0, 4))], ride()),
    ("visit_action", [errand("depot a:a,s b c depot")], ride()),
    ("visit_action", [errand("depot a:+a b c depot")], {}),
    ("served_twice", [errand("depot a:a,+s c:c,-s b a:+s c:-s depot")], ride()),
    ("served_twice", [errand("depot a b:b*0.5,b*0.6 c depot")], {"b": {"splittable": True}}),
    ("break_twice", [errand("depot a:a,break b:b,break c depot")], van(**rest(0, 99))),
    ("reload_place", [errand("depot a:a,reload b c depot")], van(max_reloads=1)),
]


@pytest.mark.parametrize(("rule", "routes", "changes"), FAULTS, ids=[fault[0] for fault in FAULTS])
def test_a_faulty_plan_breaks_just_its_rule(rule, routes, changes):
    assert [violation.rule for violation in check(scenario(**changes), plan(*routes)).violations] == [rule]


def test_a_shipment_cannot_change_vehicle():
    routes = errand("depot a:a,+s b depot"), errand("depot c:c,-s depot", unit=2)
    report = check(scenario(**van(count=2), **ride()), plan(*routes))
    assert [(each.rule, each.route, each.customer) for each in report.violations] == [
        ("not_delivered", 0, "s"),
        ("not_aboard", 1, "s"),
    ]
    assert (report.kpis.served, report.kpis.unserved) == (3, 1)


def test_off_the_streets_a_vehicle_may_stop_at_a_shipments_end():
    day = scenario(customers=[], **ride(pickup={"name": "Mill"}, name="Flour"))
    report = check(day, plan(errand("depot a:+s c:-s depot")))
    assert report.ok
    assert [stop.name for stop in report.plan.routes[0].stops] == ["depot", "Mill", "Flour", "depot"]


def test_the_driver_cannot_rest_in_the_middle_of_a_loop():
    route = errand("depot a c:c,break depot", flight("b", 2, 2, "driver") | {"launch_turn": 1, "recover_turn": 3})
    route["stops"][2]["visits"][0]["turn"], route["stops"][2]["pauses"][0]["turn"] = 0, 2
    report = check(scenario(**van(driver_walk={}, **rest(0, 999))), plan(route))
    assert [violation.rule for violation in report.violations] == ["driver_away"]


LOCKED = "depot a:a,+s,-s,break depot:reload b:b*0.5 c:c#1 depot"


@pytest.mark.parametrize(
    ("old", "new"), [(",break depot:", " depot:break,"), ("depot:reload", "depot"), ("*0.5", "*0.6"), ("#1", "#0")]
)
def test_a_locked_route_keeps_its_breaks_reloads_shares_and_windows(old, new):
    day = scenario(
        **van(max_reloads=1, **rest(0, 99)),
        **ride(delivery=at("a")),
        b={"splittable": True, "prize": 9},
        c={"window": [0, 99], "more_windows": [[100, 200]]},
        locks={"routes": [errand(LOCKED)]},
    )
    assert check(day, plan(errand(LOCKED))).ok
    assert [each.rule for each in check(day, plan(errand(LOCKED.replace(old, new)))).violations] == ["locked_route"]
