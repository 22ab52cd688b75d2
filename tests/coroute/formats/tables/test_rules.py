"""Columns for the rules of a real fleet."""

from dataclasses import replace

import pytest

from coroute.formats import parse_scenario, scenario_problems, tables


@pytest.mark.parametrize(
    ("headers", "cells", "expected"),
    [
        ("Qty|Weight (kg)|Volume m3", "2|30 kg|0,5 m³", {"demand": 2, "loads": {"weight": 30, "volume": 0.5}}),
        ("Weight|Return weight|Pallets", "30|4|1", {"demand": 30, "returns": 4, "loads": {"pallets": 1}}),
        ("Load|Weight|Returned weight|Empties", "1|30|4|2", {"returns": 2, "return_loads": {"weight": 4}}),
        ("Required skills", "tail lift; Cold", {"skills": ["tail lift", "Cold"]}),
        ("Prio", "4", {"priority": 4}),
        ("Priority", "High", {"priority": 3}),
        ("Courier cost (EUR)|Revenue", "€7,50|12", {"carrier_price": 7.5, "prize": 12}),
        ("Release time|Can split", "10 am|Yes", {"ready": 600, "splittable": True}),
        ("Ready time|Due date", "9:00|10:00", {"ready": None, "window": (540, 600)}),
        ("Ready time|From|To", "8:00|9:00|10:00", {"ready": 480, "window": (540, 600)}),
        ("Returns|Returns due|Due", "2|4 pm|12:00", {"returns": 2, "returns_due": 960, "window": (0, 720)}),
        ("Returns|Back by", "2|0:00", {"returns_due": 1440}),
        ("Ready", "8:00", {"ready": 480, "window": None}),
        ("Window", "14-16, 9-11", {"window": (540, 660), "more_windows": [(840, 960)]}),
        ("Time window 1|Time window 2", "9-11|2-4 pm", {"window": (540, 660), "more_windows": [(840, 960)]}),
        ("From|To|From 2|To 2", "9|11|14|16", {"window": (540, 660), "more_windows": [(840, 960)]}),
        ("Window|Second window", "|14-16", {"window": (840, 960), "more_windows": []}),
        ("Window|Late fee|Max delay (h)", "9-11|30|0.5", {"late_cost_per_hour": 30, "max_late_min": 30}),
        ("Window|Late cost (per min)", "9-11|2", {"late_cost_per_hour": 120}),
    ],
)
def test_everyday_names_reach_their_fields(read_cell, headers, cells, expected):
    reading = read_cell(headers.replace("|", "\t"), cells.replace("|", "\t"))
    assert (reading.problems, reading.unused) == ([], [])
    assert {name: getattr(reading.orders[2], name) for name in expected} == expected


@pytest.mark.parametrize(
    ("headers", "cells", "column", "cause"),
    [
        ("Priority", "9", "Priority", "not a priority"),
        ("Priority|Prize", "3|10", "Priority", "has a prize"),
        ("Split", "maybe", "Split", "neither yes nor no"),
        ("Late fee", "5", "Late fee", "without a window"),
        ("Window|Max late", "9-11|5", "Max late", "needs a late cost per hour"),
        ("Window|Window 2", "9-11|10-12", "Window and Window 2", "without overlap"),
        ("Qty|Volume", "1|-3", "Volume", "negative"),
        ("Return deadline", "tonight", "Return deadline", "not a time"),
        ("Ready at", "soon", "Ready at", "not a time"),
    ],
)
def test_a_rule_that_cannot_hold_is_named_by_row_and_column(read_cell, headers, cells, column, cause):
    [problem] = read_cell(headers.replace("|", "\t"), cells.replace("|", "\t")).problems
    assert (problem.row, problem.column) == (2, column)
    assert cause in problem.message


def test_columns_that_only_look_like_rules_are_named_as_unused(read_cell):
    reading = read_cell("Qty\tAmount\tPickup\tPickup time\tDelivery", "2\t19.99\tno\t9:00\texpress")
    assert (reading.problems, reading.unused) == ([], ["Amount", "Pickup", "Pickup time", "Delivery"])


def test_loads_and_skills_take_the_fleets_spelling(read, manhattan):
    target = replace(manhattan, capacities=frozenset({"Floor space"}), skills=frozenset({"Cold"}))
    reading = read("lat,lon,FLOOR SPACE,skills\n40.75,-73.98,3,cold;crane", target)
    assert (reading.orders[2].loads, reading.orders[2].skills) == ({"Floor space": 3}, ["Cold", "crane"])
    assert any('the skill "crane"' in note for note in reading.notes)


@pytest.fixture
def day():
    van = {"id": "van", "start": "yard", "capacity": 10}
    return parse_scenario({"map": {"plane": True}, "depots": [{"id": "yard", "x": 0, "y": 0}], "vehicles": [van]})


def test_a_load_that_the_fleet_does_not_limit_gets_a_capacity_that_holds_it_all(read, day):
    orders = read("x,y,qty,weight\n1,0,1,30\n2,0,1,45", tables.target_of(day)).orders
    changed = tables.with_orders(day, list(orders.values()), replace=True)
    assert (changed.vehicles[0].capacities, scenario_problems(changed)) == ({"weight": 80}, [])


@pytest.mark.parametrize(("reloads", "count"), [(0, 3), (1, None), (None, None)])
def test_the_fleet_grows_for_any_load_unless_it_reloads(read, day, reloads, count):
    van = day.vehicles[0].model_copy(update={"capacities": {"weight": 40}, "max_reloads": reloads})
    day = day.model_copy(update={"vehicles": [van]})
    orders = read("x,y,weight\n1,0,40\n2,0,40", tables.target_of(day)).orders
    roomier = tables.with_room(tables.with_orders(day, list(orders.values()), replace=True))
    assert (roomier and roomier.vehicles[0].count) == count


@pytest.mark.parametrize("kind", tables.TEMPLATES)
@pytest.mark.parametrize("template", [tables.template_csv, tables.template_xlsx])
def test_every_template_is_read_whole_into_a_valid_scenario(read, day, template, kind):
    reading = read(template(day, kind), tables.target_of(day))
    assert (reading.problems, reading.unused) == ([], [])
    changed = tables.with_orders(day, list(reading.orders.values()), replace=True)
    assert (len(changed.shipments if kind == "shipments" else changed.customers), scenario_problems(changed)) == (3, [])
