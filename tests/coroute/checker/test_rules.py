"""Each rule, on a plan that breaks that rule alone."""

import pytest

from coroute import check
from coroute.formats import parse_plan, parse_scenario
from tests.coroute.sketches import at, plan, route, scenario, sortie

ROUND = route("depot a b c depot")  # 14 km; at a at minute 3, at b at 7, at c at 10
FLOWN = route("depot a c depot", sortie("b", 1, 2))  # the van takes 5 min from a to c, and the drone 4 + 3
SLOW_VAN = {"speed_kmh": 30}  # 10 min from a to c, so the drone waits 3
MET = route("depot a c:cb depot")  # b walks 3 km
LOOP = route("depot a c depot", sortie("b", 2, 2, "driver"))  # 6 km on foot
TWO_AT_ONCE = route("depot a depot", sortie("bc", 0, 2))  # 5 + 3 + 4 km
TWICE = route("depot a depot", sortie("b", 0, 1), sortie("c", 1, 2))  # 5 + 4, then 5 + 4 km
WALKS = {"driver_walk": {}}
ZONE = {"id": "z", "polygon": [[2, 3], [4, 3], [4, 5], [2, 5]]}
SPLIT = (route("depot a depot"), route("depot b c depot", unit=2))


def lock(customer, unit):
    return {"customers": [{"customer": customer, "vehicle": "van", "unit": unit}]}


# The rule, the routes, a scenario that the plan just keeps, one that it breaks, and words of the message.
LIMITS = [
    ("capacity", [ROUND], {"van": {"capacity": 3}}, {"van": {"capacity": 2.999}}, "load of 3 is over its capacity"),
    ("capacity", [FLOWN], {"van": {"capacity": 3}}, {"van": {"capacity": 2}}, "load of 3"),
    ("window", [ROUND], {"b": {"window": [0, 7]}}, {"b": {"window": [0, 6]}}, "b is served at 00:07, 1 min after"),
    ("window", [FLOWN], {"b": {"window": [0, 7]}}, {"b": {"window": [0, 6]}}, "b is served at 00:07"),
    ("shift", [ROUND], {"van": {"shift": [60, 74]}}, {"van": {"shift": [60, 73]}}, "finishes at 01:14"),
    ("route_duration", [ROUND], {"van": {"max_route_min": 14}}, {"van": {"max_route_min": 13}}, "takes 14 min"),
    ("route_km", [ROUND], {"van": {"max_route_km": 14}}, {"van": {"max_route_km": 13.9}}, "drives 14 km"),
    ("served_by", [ROUND], {"a": {"served_by": ["van"]}}, {"a": {"served_by": ["quad"]}}, "not by van"),
    ("served_by", [FLOWN], {"b": {"served_by": ["quad"]}}, {"b": {"served_by": ["van"]}}, "not by quad"),
    (
        "served_by",
        [LOOP],
        {"van": WALKS, "b": {"served_by": ["driver"]}},
        {"van": WALKS, "b": {"served_by": ["van"]}},
        "not by driver",
    ),
    ("walk_limit", [MET], {"b": {"max_walk_m": 3000}}, {"b": {"max_walk_m": 2999}}, "b walks 3000 m to stop 2 (c)"),
    ("walk_limit", [MET], {"b": {"max_walk_m": None}}, {}, "limit of 0 m"),
    ("mode_off", [MET], {"b": {"max_walk_m": None}}, {"b": {"max_walk_m": None}, "modes": {"meet": False}}, "meeting"),
    ("mode_off", [FLOWN], {"modes": {"robot": False}}, {"modes": {"drone": False}}, "drones are switched off"),
    ("mode_off", [LOOP], {"van": WALKS}, {"van": WALKS, "modes": {"driver": False}}, "loops on foot"),
    ("not_carried", [FLOWN], {}, {"van": {"carries": {}}}, "carries none"),
    ("not_carried", [LOOP], {"van": WALKS}, {}, "driver does not walk"),
    (
        "not_carried",
        [route("depot a c depot", sortie("b", 1, 2, unit=2))],
        {"van": {"carries": {"quad": 2}}},
        {},
        "quad 2",
    ),
    ("range", [FLOWN], {"drone": {"range_km": 7}}, {"drone": {"range_km": 6.9}}, "van 1 · quad 1, leaving stop 1 (a)"),
    ("sortie_capacity", [TWO_AT_ONCE], {"drone": {"capacity": 2}}, {"drone": {"capacity": 1}}, "load of 2"),
    (
        "sortie_capacity",
        [LOOP],
        {"van": {"driver_walk": {"capacity": 1}}},
        {"van": {"driver_walk": {"capacity": 0.5}}},
        "driver",
    ),
    ("sortie_customers", [TWO_AT_ONCE], {"drone": {"max_stops": 2}}, {"drone": {"max_stops": 1}}, "limit of 1"),
    (
        "sortie_duration",
        [FLOWN],
        {"van": SLOW_VAN, "drone": {"max_sortie_min": 12, "launch_min": 1, "recover_min": 1}},
        {"van": SLOW_VAN, "drone": {"max_sortie_min": 11, "launch_min": 1, "recover_min": 1}},
        "takes 12 min to rejoin at stop 2 (c), over the limit of 11 min",
    ),
    (
        "sortie_wait",
        [FLOWN],
        {"van": SLOW_VAN, "drone": {"max_wait_min": 3}},
        {"van": SLOW_VAN, "drone": {"max_wait_min": 2}},
        "waits 3 min",
    ),
    (
        "battery",
        [FLOWN],
        {"drone": {"battery": {"capacity_wh": 60}}},
        {"drone": {"battery": {"capacity_wh": 20}}},
        "20 Wh",
    ),
    ("km_per_day", [TWICE], {"drone": {"max_km_per_day": 18}}, {"drone": {"max_km_per_day": 17}}, "covers 18 km"),
    (
        "km_per_day",
        [LOOP],
        {"van": {"driver_walk": {"max_km_per_day": 6}}},
        {"van": {"driver_walk": {"max_km_per_day": 5}}},
        "driver covers 6 km",
    ),
    ("sorties_per_day", [TWICE], {"drone": {"max_sorties_per_day": 2}}, {"drone": {"max_sorties_per_day": 1}}, "is 2"),
    (
        "same_stop_return",
        [route("depot a c depot", sortie("b", 1, 1))],
        {},
        {"drone": {"same_stop_return": False}},
        "left",
    ),
    ("same_stop_return", [TWO_AT_ONCE], {}, {"drone": {"same_stop_return": False}}, "where it left"),
    ("from_depot", [route("depot a c depot", sortie("b", 0, 1))], {}, {"drone": {"from_depot": False}}, "at a depot"),
    ("from_depot", [route("depot a c depot", sortie("b", 2, 3))], {}, {"drone": {"from_depot": False}}, "at a depot"),
    ("no_fly_zone", [FLOWN], {}, {"no_fly_zones": [ZONE]}, "blocks the way to b"),
    ("fleet_size", SPLIT, {"van": {"count": 2}}, {}, "van 2: the fleet has 1"),
    ("must_run", [ROUND], {"van": {"count": 2}}, {"van": {"count": 2, "must_run": True}}, "van 2 must run"),
    ("route_end", [route("depot a b c")], {"van": {"end": None}}, {}, "must end with a stop at the depot"),
    (
        "locked_route",
        [ROUND],
        {"locks": {"routes": [ROUND]}},
        {"locks": {"routes": [route("depot c b a depot")]}},
        "changed",
    ),
    (
        "locked_route",
        [FLOWN],
        {"locks": {"routes": [FLOWN]}},
        {"locks": {"routes": [route("depot a c depot", sortie("b", 1, 3))]}},
        "changed",
    ),
    (
        "locked_route",
        [ROUND],
        {"van": {"count": 2}, "locks": {"routes": [route("depot depot", unit=2)]}},
        {"van": {"count": 2}, "locks": {"routes": [route("depot a depot", unit=2)]}},
        "missing",
    ),
    (
        "locked_customer",
        SPLIT,
        {"van": {"count": 2}, "locks": lock("b", 2)},
        {"van": {"count": 2}, "locks": lock("b", 1)},
        "b is locked to van 1",
    ),
]


@pytest.mark.parametrize(("rule", "routes", "kept", "broken", "words"), LIMITS, ids=[case[0] for case in LIMITS])
def test_a_limit_holds_up_to_its_value_and_no_further(rule, routes, kept, broken, words):
    assert check(scenario(**kept), plan(*routes)).violations == []
    (violation,) = check(scenario(**broken), plan(*routes)).violations
    assert violation.rule == rule
    assert words in violation.message


def with_stop(index, fields):
    stops = list(ROUND["stops"])
    stops.insert(index, fields)
    return ROUND | {"stops": stops}


def with_turns(turn, **sortie_turns):
    """At a, the driver serves a at `turn`, and a sortie to b leaves and returns."""
    turned = route("depot a c depot", sortie("b", 1, 1, **sortie_turns))
    turned["stops"][1]["visits"][0]["turn"] = turn
    return turned


FAULTS = [
    ("missing_customer", [route("depot a b depot")], {}),
    ("served_twice", [route("depot a b c a depot")], {}),
    ("served_twice", [route("depot a b c depot", sortie("b", 1, 2))], {}),
    ("vehicle_twice", [route("depot a depot"), route("depot b c depot")], {"van": {"count": 2}}),
    ("unknown_vehicle", [ROUND | {"vehicle": "lorry"}], {}),
    ("unknown_helper", [route("depot a c depot", sortie("b", 1, 2, "kite"))], {}),
    ("unknown_customer", [route("depot a:az b c depot")], {}),
    ("sortie_stops", [route("depot a c depot", sortie("b", 2, 1))], {}),
    ("sortie_stops", [route("depot a c depot", sortie("b", 1, 4))], {}),
    ("route_start", [route("a b c depot")], {}),
    ("route_start", [route("", sortie("abc", 0, 0))], {}),
    ("route_end", [route("depot", sortie("abc", 0, 0))], {}),
    ("stop_position", [with_stop(1, {"lat": 40, "lon": -74})], {}),
    ("stop_position", [with_stop(1, {})], {}),
    ("stop_place", [with_stop(1, {"x": 1, "y": 0})], {}),
    ("idle_stop", [with_stop(1, at("c"))], {}),
    ("helper_away", [route("depot a depot", sortie("b", 0, 2), sortie("c", 1, 2))], {}),
    ("loop_stop", [route("depot a c depot", sortie("b", 1, 2, "driver"))], {"van": WALKS}),
    ("task_order", [with_turns(0, launch_turn=2, recover_turn=1)], {}),
    ("driver_away", [with_turns(1, helper="driver", launch_turn=0, recover_turn=2)], {"van": WALKS}),
    ("usual_order", [with_turns(0, launch_turn=1, recover_turn=2)], {"van": {"usual_order": True}}),
]


@pytest.mark.parametrize(("rule", "routes", "changes"), FAULTS, ids=[case[0] for case in FAULTS])
def test_a_faulty_plan_breaks_just_its_rule(rule, routes, changes):
    assert [violation.rule for violation in check(scenario(**changes), plan(*routes)).violations] == [rule]


def test_a_place_that_the_vehicles_own_matrix_leaves_out_has_no_way():
    table = [[0, 1], [1, 0]]
    only_depot = {"ids": ["d"], "km": [[0]], "minutes": [[0]]}
    day = parse_scenario(
        {
            "map": {"matrix": {"ids": ["d", "p"], "km": table, "minutes": table}},
            "depots": [{"id": "depot", "at": "d"}],
            "vehicles": [{"id": "van", "start": "depot", "end": None, "matrix": only_depot}],
            "customers": [{"id": "a", "at": "p"}],
        }
    )
    stops = [{"at": "d"}, {"at": "p", "visits": [{"id": "a"}]}]
    report = check(day, parse_plan({"routes": [{"vehicle": "van", "stops": stops}]}))
    assert [violation.rule for violation in report.violations] == ["no_way"]


def test_a_listed_or_optional_customer_may_be_left_out():
    report = check(scenario(c={"prize": 9}), plan(route("depot a depot"), unserved="ab"))
    assert report.ok
    assert [(entry.id, entry.reason) for entry in report.plan.unserved] == [("b", "test"), ("c", "skipped")]
    assert (report.kpis.served, report.kpis.unserved, report.kpis.lost_prizes, report.kpis.total_cost) == (1, 2, 9, 6)


def test_a_locked_customer_who_fits_nowhere_may_be_unserved():
    assert check(scenario(locks=lock("c", 1)), plan(route("depot a b depot"), unserved="c")).ok


def test_rounding_noise_is_forgiven_in_times_but_not_in_loads():
    assert check(scenario(b={"window": [0, 6.99995]}), plan(ROUND)).ok
    assert not check(scenario(b={"window": [0, 6.9995]}), plan(ROUND)).ok
    tenths = {name: {"demand": 0.1} for name in "abc"}
    assert check(scenario(van={"capacity": 0.3}, **tenths), plan(ROUND)).ok
    assert not check(scenario(van={"capacity": 0.29999}, **tenths), plan(ROUND)).ok


def test_a_violation_points_at_its_route_and_customer():
    (violation,) = check(scenario(van={"count": 2}, c={"window": [0, 1]}), plan(*SPLIT)).violations
    assert (violation.route, violation.customer) == (1, "c")
