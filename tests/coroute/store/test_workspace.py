import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from pydantic import ValidationError

from coroute.errors import InputError
from coroute.model.plan import Plan
from coroute.model.scenario import Assignment, Locks, Scenario
from coroute.store import NotFoundError, StaleWriteError, Workspace, database, history


def day(customers=2, **fields):
    return Scenario.model_validate(
        {
            "name": "Monday",
            "map": {"plane": True},
            "depots": [{"id": "yard", "x": 0, "y": 0}],
            "vehicles": [{"id": "van", "count": 2, "start": "yard", "end": None}],
            "customers": [{"id": f"c{n}", "x": n, "y": 0, "max_walk_m": None} for n in range(1, customers + 1)],
            **fields,
        }
    )


def plan(*order):
    stops = [{"x": 0, "y": 0}, *({"x": n, "y": 0, "visits": [{"id": f"c{n}"}]} for n in order)]
    return Plan.model_validate({"routes": [{"vehicle": "van", "stops": stops}], "kpis": {"total_cost": 2}})


@pytest.fixture
def workspace(tmp_path):
    return Workspace(tmp_path / "new folder" / "workspace.sqlite")


def test_a_restart_keeps_the_scenario_its_plan_and_its_history(workspace):
    first = workspace.create(day(), plan(1, 2))
    workspace.save(first.id, first.version, scenario=day(3), label="Add a customer")
    reopened = Workspace(workspace.path).open(first.id)
    assert (reopened.scenario, reopened.plan, reopened.undo_label) == (day(3), plan(1, 2), "Add a customer")
    assert first.id.isalnum()


def test_the_workspace_lies_under_coroute_home(tmp_path, monkeypatch):
    monkeypatch.setenv("COROUTE_HOME", str(tmp_path))
    Workspace().create(day())
    assert (tmp_path / "workspace.sqlite").exists()


def test_an_edit_outdates_the_plan_and_undo_makes_it_current_again(workspace):
    first = workspace.create(day(), plan(1, 2))
    edited = workspace.save(first.id, first.version, scenario=day(3))
    assert edited.out_of_date
    assert edited.solved_for == day()
    undone = workspace.undo(first.id, edited.version)
    assert (undone.scenario, undone.out_of_date, undone.undo_label, undone.redo_label) == (day(), False, None, "Edit")
    assert workspace.redo(first.id, undone.version).scenario == day(3)


def test_an_edit_after_undo_forgets_the_redo(workspace):
    document = workspace.create(day())
    document = workspace.save(document.id, document.version, scenario=day(3))
    document = workspace.undo(document.id, document.version)
    document = workspace.save(document.id, document.version, scenario=day(4))
    assert document.redo_label is None
    assert workspace.redo(document.id, document.version) == document


def test_saving_no_change_adds_no_step(workspace):
    first = workspace.create(day())
    assert workspace.save(first.id, first.version, scenario=day()) == first


def test_a_hand_edit_and_a_solve_over_it_can_each_be_undone(workspace):
    document = workspace.create(day(), plan(1, 2))
    workspace.save(document.id, document.version, plan=plan(2, 1))
    document = workspace.save_solved(document.id, day(), plan(1))
    document = workspace.undo(document.id, document.version)
    assert document.plan == plan(2, 1)
    assert workspace.undo(document.id, document.version).plan == plan(1, 2)


@pytest.mark.parametrize(
    ("change", "out_of_date"),
    [
        ({"currency": "€", "distance_unit": "mi", "description": "Wet"}, False),
        ({"customers": [c.model_copy(update={"note": "Ring twice"}) for c in day().customers]}, False),
        ({"locks": Locks(routes=plan(1, 2).routes)}, False),
        ({"locks": Locks(customers=[Assignment(customer="c1", vehicle="van")])}, False),
        ({"locks": Locks(routes=plan(2, 1).routes)}, True),
        ({"locks": Locks(customers=[Assignment(customer="c1", vehicle="van", unit=2)])}, True),
        ({"objective": "finish_time"}, True),
    ],
)
def test_only_a_change_that_matters_outdates_the_plan(workspace, change, out_of_date):
    first = workspace.create(day(), plan(1, 2))
    assert workspace.save(first.id, first.version, scenario=day().model_copy(update=change)).out_of_date == out_of_date


def test_a_rename_keeps_the_plan_current_and_survives_undo_and_an_older_tab(workspace):
    first = workspace.create(day(), plan(1, 2))
    assert not workspace.rename(first.id, " Črnomerec 北京 ").out_of_date
    edited = workspace.save(first.id, first.version, scenario=day(3))
    assert workspace.undo(first.id, edited.version).scenario.name == "Črnomerec 北京"


def test_a_solve_that_ends_after_an_edit_is_kept_as_out_of_date(workspace):
    first = workspace.create(day())
    edited = workspace.save(first.id, first.version, scenario=day(3))
    solved = workspace.save_solved(first.id, day(), plan(1, 2))
    assert (solved.scenario, solved.plan, solved.out_of_date) == (day(3), plan(1, 2), True)
    undone = workspace.undo(first.id, edited.version)
    assert (undone.plan, undone.out_of_date) == (plan(1, 2), False)


def test_a_late_solve_does_not_overwrite_a_hand_edit_made_meanwhile(workspace):
    document = workspace.create(day(), plan(1, 2))
    workspace.save(document.id, document.version, scenario=day(3), plan=plan(3, 2, 1))
    document = workspace.save_solved(document.id, day(), plan(2, 1))
    assert (document.plan, document.out_of_date) == (plan(2, 1), True)
    document = workspace.undo(document.id, document.version)
    assert (document.plan, document.out_of_date) == (plan(3, 2, 1), False)
    assert workspace.undo(document.id, document.version).plan == plan(2, 1)


def test_a_finished_solve_does_not_refuse_the_edit_being_typed(workspace):
    first = workspace.create(day(), plan(2, 1))
    workspace.save_solved(first.id, day(), plan(1, 2))
    assert workspace.save(first.id, first.version, scenario=day(3)).plan == plan(1, 2)


def test_a_second_tab_cannot_overwrite_what_it_has_not_seen(workspace):
    seen = workspace.create(day())
    workspace.save(seen.id, seen.version, scenario=day(3))
    with pytest.raises(StaleWriteError, match="another tab"):
        workspace.save(seen.id, seen.version, scenario=day(4))
    with pytest.raises(StaleWriteError):
        workspace.undo(seen.id, seen.version)
    assert workspace.open(seen.id).scenario == day(3)


def test_a_deleted_scenario_comes_back_whole(workspace):
    first = workspace.create(day(), plan(1, 2))
    workspace.delete(first.id)
    assert workspace.entries() == []
    assert [(entry.name, entry.customers, entry.total_cost) for entry in workspace.entries(deleted=True)] == [
        ("Monday", 2, 2)
    ]
    with pytest.raises(StaleWriteError, match="Restore"):
        workspace.save(first.id, first.version, scenario=day(3))
    assert workspace.restore(first.id) == first


def test_a_duplicate_has_the_plan_and_a_life_of_its_own(workspace):
    first = workspace.create(day(), plan(1, 2))
    copy = workspace.duplicate(first.id)
    workspace.save(copy.id, copy.version, scenario=day(3))
    assert (copy.scenario.name, copy.plan, copy.out_of_date) == ("Monday (copy)", plan(1, 2), False)
    assert workspace.open(first.id) == first


def test_a_taken_name_gets_a_number(workspace):
    assert [workspace.create(day()).scenario.name for _ in range(3)] == ["Monday", "Monday 2", "Monday 3"]


def test_an_unknown_id_is_a_clear_error(workspace):
    with pytest.raises(NotFoundError, match="no such scenario"):
        workspace.open("'; DROP TABLE scenarios")


def test_an_invalid_edit_is_refused_and_the_scenario_still_opens(workspace):
    first = workspace.create(day())
    with pytest.raises(ValidationError):
        workspace.save(first.id, first.version, scenario=day().model_copy(update={"speed_factor": -1.0}))
    assert workspace.open(first.id) == first


def test_history_and_the_file_are_bounded(workspace, monkeypatch):
    monkeypatch.setattr(history, "MOST_STEPS", 3)
    document = workspace.create(day(1))
    for customers in range(2, 10):
        document = workspace.save(document.id, document.version, scenario=day(customers))
    while document.undo_label:
        document = workspace.undo(document.id, document.version)
    assert document.scenario == day(6)
    with closing(sqlite3.connect(workspace.path)) as file:
        assert file.execute("SELECT count(*) FROM contents").fetchone() == (4,)


def test_of_many_threads_with_one_version_exactly_one_writes(workspace):
    first = workspace.create(day())
    with ThreadPoolExecutor(6) as pool:
        writes = [pool.submit(workspace.save, first.id, first.version, scenario=day(n)) for n in range(3, 9)]
    assert sum(isinstance(write.exception(), StaleWriteError) for write in writes) == 5


def test_processes_can_start_one_workspace_together(workspace):
    script = (
        "import sys, pathlib; from coroute.store import Workspace; from coroute.model.scenario import Scenario;"
        "Workspace(pathlib.Path(sys.argv[1])).create(Scenario(map={'plane': True}))"
    )
    processes = [subprocess.Popen([sys.executable, "-c", script, workspace.path]) for _ in range(2)]
    assert [process.wait() for process in processes] == [0, 0]
    assert {entry.name for entry in workspace.entries()} == {"Untitled", "Untitled 2"}


def test_a_migration_runs_once_and_an_older_coroute_then_refuses_the_file(workspace, monkeypatch):
    first = workspace.create(day())
    with monkeypatch.context() as newer:
        later = [*database.MIGRATIONS, lambda file: file.execute("UPDATE scenarios SET name = name || '!'")]
        newer.setattr(database, "MIGRATIONS", later)
        assert [workspace.open(first.id).scenario.name for _ in range(2)] == ["Monday!", "Monday!"]
    with pytest.raises(InputError, match="newer Coroute"):
        workspace.entries()


def test_a_damaged_file_is_named_and_left_alone(tmp_path):
    path = tmp_path / "workspace.sqlite"
    path.write_bytes(b"not a database" * 20)
    with pytest.raises(InputError, match="move it away"):
        Workspace(path).entries()
    assert path.read_bytes() == b"not a database" * 20


def test_a_workspace_of_the_first_schema_keeps_its_plans_current_and_takes_new_ones(workspace, monkeypatch):
    with monkeypatch.context() as older:
        older.setattr(database, "MIGRATIONS", database.MIGRATIONS[:1])
        older.setattr(history, "problem_hash", lambda scenario: f"as hashed then: {len(scenario.customers)}")
        current, edited = workspace.create(day(), plan(1, 2)), workspace.create(day(), plan(1, 2))
        workspace.save(edited.id, edited.version, scenario=day(3))

    assert workspace.open(current.id) == current
    assert workspace.open(edited.id).out_of_date
    assert not workspace.save_solved(edited.id, day(3), plan(1, 2, 3)).out_of_date
