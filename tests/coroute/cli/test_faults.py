"""Commands that are killed, interrupted, or out of room."""

import csv
import os
import signal
from pathlib import Path

import pytest

import coroute
from coroute.store import Workspace
from tests.coroute.sketches import plan, route, scenario
from tests.faults import PAUSE, child, full_disk, kill_at, posix_only, read_until

pytestmark = posix_only

LONG_SOLVE = ["solve", "day.json", "--seconds=3600", "--threads=1", "--out=out.json"]
SWEEP = "sweep day.json --iterations 50 --threads 1 --set vehicles.van.cost_per_km=1,2,3 --out out.csv"


def paused(setup, *arguments):
    return child("-c", f"{PAUSE}\n{setup}\nfrom coroute.__main__ import start\nstart()", *arguments)


@pytest.fixture(autouse=True)
def files(command):
    day = scenario(van={"carries": {}})
    coroute.save(day, "day.json")
    coroute.save(plan(route("depot a b c depot")), "plan.json")
    coroute.solve(day, iterations=1, threads=1)  # compiles, if nothing has yet


def test_a_kill_during_a_solve_leaves_the_earlier_plan_and_nothing_else(tmp_path):
    Path("out.json").write_text("earlier")
    before = set(tmp_path.iterdir())
    with child("-m", "coroute", *LONG_SOLVE) as process:
        kill_at(process, "Searching")
    assert (Path("out.json").read_text(), set(tmp_path.iterdir())) == ("earlier", before)


def test_after_a_kill_during_a_sweep_the_same_command_goes_on(command):
    Path("out.csv").write_text("earlier")
    setup = (
        "from coroute.store.studies import Journal\nnote = Journal.note\nJournal.note = lambda *a: note(*a) or pause()"
    )
    with paused(setup, *SWEEP.split()) as process:
        kill_at(process, "paused")
    assert Path("out.csv").read_text() == "earlier"

    status, _, errors = command(SWEEP)
    assert (status, "1 of 3 cases are already solved" in errors) == (0, True)
    rows = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [row["total_cost"] for row in rows] == ["14.0", "28.0", "42.0"]


@pytest.mark.parametrize("module", ["typer", "numpy"])
def test_ctrl_c_during_an_import_ends_the_command_without_a_word(module):
    setup = f"sys.addaudithook(lambda event, about: event == 'import' and about[0] == '{module}' and pause())"
    with paused(setup, *LONG_SOLVE) as process:
        read_until(process, "paused")
        process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == ("", -signal.SIGINT)


def test_ctrl_c_while_the_dashboard_starts_ends_it_without_a_traceback():
    with child("-m", "coroute", "--no-browser", PYTHONPROFILEIMPORTTIME="1") as process:
        read_until(process, "streamlit")  # which only the dashboard's own process imports
        os.killpg(process.pid, signal.SIGINT)
        assert ("Traceback" in process.stdout.read(), process.wait()) == (False, 0)


def test_ctrl_c_while_compiling_ends_the_command_at_once(tmp_path):
    with child("-m", "coroute", *LONG_SOLVE, NUMBA_CACHE_DIR=str(tmp_path / "cache")) as process:
        read_until(process, "Compiling")
        process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == ("", -signal.SIGINT)
    assert not Path("out.json").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        "solve day.json --iterations 5 --threads 1 --out out.json",
        "solve day.json --method exact --threads 1 --seconds 1 --mps out.mps",
        "import orders.csv --city manhattan-schematic --out out.json",
        *(f"export day.json plan.json --out out.{ending}" for ending in ("csv", "xlsx", "html")),
        SWEEP,
    ],
)
def test_on_a_full_disk_the_output_is_untouched_and_the_cause_is_given(command, tmp_path, arguments):
    Path("orders.csv").write_text("id,lat,lon\na,40.75,-73.99\n")
    out = Path(arguments.split()[-1])
    out.write_text("earlier")
    Workspace().entries()
    before = set(tmp_path.iterdir())

    with full_disk(64):
        status, _, errors = command(arguments)

    assert (status, "disk is full" in errors or "disk has room" in errors) == (2, True), errors
    assert (out.read_text(), set(tmp_path.iterdir())) == ("earlier", before)
