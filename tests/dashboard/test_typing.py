"""What a planner types into the fields of the topics."""

import pytest

from coroute.store import Workspace
from dashboard.editors.cells import commit
from dashboard.editors.specs import specs_in_sight
from dashboard.session import Cell, Desk
from tests.coroute.checker.errands import ride
from tests.coroute.sketches import scenario


@pytest.fixture
def desk(tmp_path):
    workspace = Workspace(tmp_path / "workspace.sqlite")
    return Desk(workspace, workspace.create(scenario(a={"window": [480, 540]}, **ride())))


def type_in(desk, table, row, field, typed):
    """The reason for a refusal, if there is one."""
    commit(desk, [(Cell(table, row, field), typed)])
    return getattr(desk.drafts.get(Cell(table, row, field)), "message", None)


def test_lists_and_amounts_are_typed_in_words(desk):
    type_in(desk, "vehicles", "van", "breaks", "15 min at 15-16; 30min 11:00-13:00")
    type_in(desk, "vehicles", "van", "capacities", "weight: 1200, cold volume 2.5")
    type_in(desk, "vehicles", "van", "skills", "tail lift, cold box,")
    type_in(desk, "customers", "a", "more_windows", "6-7 pm, 14:00-16:00")
    type_in(desk, "customers", "a", "ready", "7:30")
    type_in(desk, "shipments", "s", "delivery.window", "9-12")

    van, customer = desk.scenario.vehicles[0], desk.scenario.customers[0]
    assert [(each.minutes, each.window) for each in van.breaks] == [(30, (660, 780)), (15, (900, 960))]
    assert (van.capacities, van.skills) == ({"weight": 1200, "cold volume": 2.5}, ["tail lift", "cold box"])
    assert (customer.more_windows, customer.ready) == ([(840, 960), (1080, 1140)], 450)
    assert desk.scenario.shipments[0].delivery.window == (540, 720)


@pytest.mark.parametrize(
    ("cell", "typed", "words"),
    [
        (("vehicles", "van", "breaks"), "lunch", "30 min at 11:00-13:00"),
        (("vehicles", "van", "capacities"), "weight 1,200", '"200" is not a name and a number'),
        (("customers", "a", "loads"), "weight 3", 'capacity for "weight"'),
        (("customers", "b", "more_windows"), "14-16", "“Window”"),
        (("shipments", "s", "max_walk_m"), "200", "Only a passenger walks"),
    ],
)
def test_a_refusal_says_why_and_keeps_its_field_in_sight(desk, cell, typed, words):
    assert words in type_in(desk, *cell, typed)
    assert cell[2] in specs_in_sight(desk, cell[0])


def test_fields_that_need_each_other_are_typed_one_after_the_other(desk):
    assert "“Overtime cost”" in type_in(desk, "vehicles", "van", "overtime_after_min", "480")
    type_in(desk, "vehicles", "van", "overtime_cost_per_hour", 15.0)
    van = desk.scenario.vehicles[0]
    assert (van.overtime_after_min, van.overtime_cost_per_hour, desk.drafts) == (480, 15, {})


def test_a_topic_comes_into_sight_with_its_first_value_and_stays(desk):
    assert (desk.topics, "skills" in specs_in_sight(desk, "customers")) == ({"shipments"}, False)
    type_in(desk, "vehicles", "van", "skills", "crane")
    type_in(desk, "vehicles", "van", "skills", "")
    assert "skills" in specs_in_sight(desk, "customers")
