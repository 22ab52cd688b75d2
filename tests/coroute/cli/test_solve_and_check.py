import json
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

import coroute
from tests.coroute.sketches import plan, route, scenario
from tests.faults import full_disk, posix_only


@pytest.fixture
def run(command):
    """Runs the command in a folder that holds day.json, and returns its status, output and errors."""
    coroute.save(scenario(name="[b]Monday[/b]", van={"carries": {}, "capacity": 3}), "day.json")
    return command


def test_solve_writes_a_plan_that_check_accepts(run, tmp_path):
    status, output, _ = run("solve day.json --iterations 100 --seed 3 --threads 1 --method search --out plan.json")
    assert status == 0
    assert "[b]Monday[/b]" in output
    assert "Total cost  14.00" in output
    written = json.loads((tmp_path / "plan.json").read_text())
    assert (written["seed"], written["iterations"], written["threads"], written["kpis"]["total_cost"]) == (
        3,
        100,
        1,
        14,
    )
    status, output, _ = run("check day.json plan.json")
    assert (status, "keeps every rule" in output) == (0, True)


def test_a_name_cannot_steer_the_terminal(run):
    coroute.save(scenario(name="\x1b]0;title\x07\x9b2J\rČrnomerec"), "day.json")
    assert run("solve day.json --iterations 1 --threads 1")[1].startswith("?]0;title??2J?Črnomerec\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_plan_that_its_disk_cannot_take_is_kept_elsewhere(run, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    status, _, errors = run("solve day.json --iterations 100 --threads 1 --out /dev/full")
    [spare] = tmp_path.glob("coroute-*/plan.json")
    assert (status, "the disk is full" in errors, f"the plan is in {spare}" in errors) == (2, True, True)
    assert json.loads(spare.read_bytes())["kpis"]["total_cost"] == 14


@posix_only
def test_with_no_room_anywhere_the_message_says_how_to_get_the_plan_again(run, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with full_disk():
        status, _, errors = run("solve day.json --iterations 100 --seed 4 --threads 1 --out plan.json")
    assert (status, "--seed 4 --iterations 100 --threads 1, and no --seconds, gives" in errors) == (2, True)


def test_unserved_customers_are_listed_and_are_no_failure(run):
    coroute.save(scenario(van={"capacity": 3}, b={"demand": 9}), "day.json")
    status, output, _ = run("solve day.json --iterations 50 --threads 1 --no-baseline")
    assert (status, "2 of 3" in output, "Unserved:\n  b: " in output) == (0, True, True)


def test_check_exits_with_1_and_names_what_is_broken(run):
    coroute.save(plan(route("depot a b depot")), "plan.json")
    status, output, _ = run("check day.json plan.json")
    assert (status, "12.00" in output, "c must be served" in output) == (1, True, True)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("solve none.json", "no such file"),
        ("solve day.json --seconds 1 --iterations 5", "not both"),
        ("solve day.json --seconds 0", "above 0"),
        ("solve day.json --seconds nan", "above 0"),
        ("solve day.json --seconds soon", "--seconds"),
        ("solve day.json --iterations -1", "--iterations"),
        ("solve day.json --threads 0", "--threads"),
        ("solve day.json --method magic", "search"),
        ("solve day.json --secnds 1", "--seconds"),
        ("solve day.json --out nowhere/plan.json", "no folder"),
        ("solve day.json --out day.json", "overwrite the scenario"),
        ("check day.json day.json", "This is a scenario"),
        ("check day.json", "PLAN"),
        ("slove day.json", "slove"),
    ],
)
def test_bad_input_exits_with_2_before_any_solving(run, monkeypatch, arguments, words):
    monkeypatch.setitem(vars(coroute), "solve", lambda *_, **__: pytest.fail("it began to solve"))
    status, output, errors = run(arguments)
    assert (status, output) == (2, "")
    assert words in errors


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_writes_the_best_plan_so_far(run, tmp_path):
    run("solve day.json --iterations 1 --threads 1")  # compiles, if nothing has yet
    command = [sys.executable, "-m", "coroute", "solve", "day.json", "--seconds=600", "--threads=1", "--out=plan.json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        try:
            next(line for line in child.stderr if line.startswith(("Searching", "Door to door")))
            child.send_signal(signal.SIGINT)
            _, errors = child.communicate(timeout=120)
        finally:
            child.kill()
    assert (child.returncode, "Stopped early" in errors) == (0, True)
    assert coroute.load_plan(tmp_path / "plan.json").kpis.served == 3


def test_checking_a_plan_loads_neither_the_search_nor_the_dashboard(run):
    coroute.save(plan(route("depot a b c depot")), "plan.json")
    command = [sys.executable, "-X", "importtime", "-m", "coroute", "check", "day.json", "plan.json"]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    loaded = {line.split("|")[-1].strip().split(".")[0] for line in imports.splitlines()}
    assert loaded & {"coroute", "engine", "numba", "osmnx", "pandas", "streamlit"} == {"coroute"}


def test_every_public_name_can_be_imported():
    assert [getattr(coroute, name).__name__ for name in coroute.__all__] == coroute.__all__


def test_running_out_of_memory_is_explained(run, monkeypatch):
    def exhaust(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr("coroute.solving.solve", exhaust)
    status, _, errors = run("solve day.json")
    assert (status, "too little memory" in errors) == (2, True)
