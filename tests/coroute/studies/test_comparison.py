from coroute.checker import check
from coroute.store import Workspace
from coroute.store.plans import open_plan, other_plans
from coroute.studies.comparison import Side, compare
from coroute.studies.inputs import differing_inputs
from tests.coroute.sketches import plan, route, scenario, sortie


def side(name, day, *routes):
    return Side(name, day, check(day, plan(*routes)).plan)


def test_a_comparison_gives_the_difference_the_inputs_and_who_changed_mode():
    # Round the rectangle is 14 km. With b flown from a to c, the van drives 3 + 5 + 4.
    flown = side("Flown", scenario(), route("depot a c depot", sortie("b", 1, 2)))
    driven = side("Driven", scenario(modes={"drone": False}), route("depot a b c depot"))

    finding = compare(flown, driven)

    figures, inputs, orders = finding.tables
    assert finding.sentence.startswith("This plan costs 2.00 (14.3%) less than “Driven”. 1 input differs, and 1 order")
    assert figures.rows[0] == ["Total cost", 12, 14, -2]
    assert inputs.rows == [["Ways of serving: Drones", "on", "off"]]
    assert orders.rows == [["b", "Way", "van 1", "van 1", "Drone", "At the door"]]


def test_renumbered_vans_are_no_change_but_a_moved_customer_is():
    day = scenario(van={"count": 2})
    first = side("First", day, route("depot a b depot"), route("depot c depot", unit=2))
    renumbered = side("Renumbered", day, route("depot c depot"), route("depot a b depot", unit=2))
    together = side("Together", day, route("depot a b c depot", unit=2))

    assert compare(first, renumbered).tables[2].rows == []
    assert [row[:2] for row in compare(first, together).tables[2].rows] == [["c", "Vehicle"]]


def test_the_same_edit_of_many_rows_is_one_line_and_wording_is_none():
    walks = {"max_walk_m": 300, "name": "Renamed"}
    edited = scenario(a=walks, b=walks, van={"shift": ["08:00", "12:30"]})
    edited = edited.model_copy(update={"customers": edited.customers[:2]})

    assert differing_inputs(edited, scenario()) == [
        ("Vehicles van: Shift", "08:00, 12:30", "not set"),
        ("Customers c", "absent", "present"),
        ("Customers a, b: Walks up to (m)", "300", "0"),
    ]


def test_earlier_plans_and_other_scenarios_can_be_compared_with(tmp_path):
    workspace, driven = Workspace(tmp_path / "workspace.sqlite"), plan(route("depot a b c depot"))
    workspace.create(scenario(name="Tuesday"), driven)
    monday = workspace.create(scenario(name="Monday"), driven)
    monday = workspace.save(
        monday.id, monday.version, scenario=scenario(van={"count": 2}), plan=plan(route("depot c b a depot"))
    )

    saved = other_plans(workspace, monday.id, monday.plan_id)

    assert [each.name for each in saved] == ["The plan before", "Tuesday"]
    assert open_plan(workspace, saved[0]) == (scenario(name="The plan before"), driven)
