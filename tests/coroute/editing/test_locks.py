import pytest

from coroute import InputError, check, editing
from coroute.formats import InvalidDataError, scenario_data, scenario_problems
from tests.coroute.sketches import outline, plan, route, scenario, sortie

DAY = scenario(van={"count": 2}, c={"served_by": ["van", "quad"]})
PLAN = check(DAY, plan(route("depot a depot", sortie("b", 1, 2)), route("depot c depot", unit=2))).plan
LOCKED = editing.lock_customer(editing.lock_route(DAY, PLAN, "van", 1), PLAN, "c")


def rules(day, planned):
    return [violation.rule for violation in check(day, planned).violations]


def test_a_locked_route_holds_its_sorties_too():
    assert editing.locked_customer_ids(LOCKED) == {"a", "b", "c"}
    assert (editing.is_route_locked(LOCKED, "van", 1), editing.is_route_locked(LOCKED, "van", 2)) == (True, False)
    assert rules(LOCKED, PLAN) == []
    assert rules(LOCKED, editing.move_customer(LOCKED, PLAN, "b", "van", 2)) == ["locked_route"]


def test_unlocking_restores_the_scenario():
    assert editing.unlock_customer(editing.unlock_route(LOCKED, "van", 1), "c") == editing.unlock_all(LOCKED) == DAY


def test_locks_can_follow_a_hand_edit():
    edited = editing.move_customer(LOCKED, PLAN, "c", "van", 1)
    assert rules(LOCKED, edited) == ["locked_route", "locked_customer"]
    assert rules(editing.follow_plan(LOCKED, edited), edited) == []


def test_a_new_lock_replaces_those_that_contradict_it():
    edited = editing.move_customer(LOCKED, PLAN, "a", "van", 2)
    assert scenario_problems(editing.lock_route(LOCKED, edited, "van", 2)) == []
    assert scenario_problems(editing.lock_customer(LOCKED, edited, "a")) == []


def test_what_is_not_planned_cannot_be_locked():
    with pytest.raises(InputError, match="no route to lock"):
        editing.lock_route(DAY, plan(), "van", 1)
    with pytest.raises(InputError, match="is in no route"):
        editing.lock_customer(DAY, plan(), "a")


@pytest.fixture
def data():
    return scenario_data(LOCKED)


def test_an_unrelated_edit_changes_nothing_else(data):
    assert editing.drop_stale(LOCKED, data | {"name": "Monday"}) == LOCKED.model_copy(update={"name": "Monday"})


def test_deleted_customers_leave_the_locks(data):
    del data["customers"][1:]
    locks = editing.drop_stale(LOCKED, data).locks
    assert (outline(locks.routes[0]), locks.customers) == (("depot a depot",), [])


def test_a_deleted_helper_leaves_vehicles_customers_and_locks():
    repaired = editing.drop_stale(LOCKED, LOCKED.model_copy(update={"helpers": []}))
    assert (repaired.vehicles[0].carries, repaired.customers[2].served_by) == ({}, ["van"])
    assert outline(repaired.locks.routes[0]) == ("depot a depot",)


def test_a_smaller_fleet_frees_the_locks_of_the_vehicles_that_went(data):
    data["vehicles"][0]["count"] = 1
    assert editing.locked_customer_ids(editing.drop_stale(LOCKED, data)) == {"a", "b"}


def test_changed_ids_are_followed(data):
    for name, new_id in (("depots", "yard"), ("vehicles", "lorry"), ("helpers", "kite"), ("customers", "A")):
        data[name][0]["id"] = new_id
    repaired = editing.drop_stale(LOCKED, data)
    (vehicle,), (locked,) = repaired.vehicles, repaired.locks.routes
    assert (vehicle.start, vehicle.end, vehicle.carries) == ("yard", "yard", {"kite": 1})
    assert (locked.vehicle, locked.sorties[0].helper, locked.customer_ids) == ("lorry", "kite", ["A", "b"])
    assert (repaired.customers[2].served_by, repaired.locks.customers[0].vehicle) == (["lorry", "kite"], "lorry")


def test_a_locked_route_follows_its_customers_and_its_depot(data):
    data["customers"][0]["x"] = 9
    data["depots"] = [{"id": "other", "x": 1, "y": 1}]
    stops = editing.drop_stale(LOCKED, data).locks.routes[0].stops
    assert [(stop.x, stop.y) for stop in stops] == [(1, 1), (9, 0), (1, 1)]


def test_a_locked_route_follows_its_vehicle_to_an_open_end_and_back(data):
    data["vehicles"][0]["end"] = None
    opened = editing.drop_stale(LOCKED, data)
    assert outline(opened.locks.routes[0]) == ("depot a", ("b", 1, 1))
    closed = editing.drop_stale(opened, opened.model_copy(update={"vehicles": LOCKED.vehicles}))
    assert outline(closed.locks.routes[0]) == ("depot a depot", ("b", 1, 1))


def test_an_id_that_never_existed_is_a_fault_at_its_field(data):
    data["vehicles"][0]["carries"] = {"qaud": 1}
    with pytest.raises(InvalidDataError) as caught:
        editing.drop_stale(LOCKED, data)
    assert [problem.location for problem in caught.value.problems] == [("vehicles", 0, "carries", "qaud")]
