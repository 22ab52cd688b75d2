"""What is left after a long day, and after a sudden end."""

import sys

import pytest

from coroute import solve
from coroute.store import Workspace
from tests.coroute.sketches import scenario
from tests.faults import PAUSE, child, kill_at, posix_only

MANY_SOLVES = """
import gc, pathlib, random, sys
from coroute import Scenario, jobs
from coroute.store import Workspace

def resident_mib():
    gc.collect()
    return int(pathlib.Path("/proc/self/statm").read_text().split()[1]) / 256

workspace = Workspace(pathlib.Path(sys.argv[1]))
for number in range(120):
    dice = random.Random(number)
    day = Scenario(
        map={"plane": True},
        depots=[{"id": "yard", "x": 0, "y": 0}],
        vehicles=[{"id": "van", "start": "yard"}],
        customers=[{"id": str(n), "x": dice.random(), "y": dice.random()} for n in range(120)],
    )
    job = jobs.start_solve(workspace, workspace.create(day), seconds=0.002)
    job.finished.wait()
    assert job.error is None, job.error
    if number in (19, 119):
        print(resident_mib())
"""


@pytest.fixture(autouse=True)
def compiled():
    solve(scenario(), iterations=1, threads=1)


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_memory_stays_level_over_a_hundred_solves_of_different_days(tmp_path):
    with child("-c", MANY_SOLVES, tmp_path / "workspace.sqlite", MALLOC_ARENA_MAX="1") as process:
        warm, later = map(float, process.stdout.read().split())
    assert later - warm < 5


@posix_only
def test_a_kill_during_a_solve_leaves_the_scenario_as_it_was(tmp_path):
    workspace = Workspace(tmp_path / "workspace.sqlite")
    document = workspace.create(scenario(), solve(scenario(), iterations=10, threads=1))
    script = f"""{PAUSE}
import pathlib
from coroute import jobs
from coroute.store import Workspace
workspace = Workspace(pathlib.Path(sys.argv[1]))
job = jobs.start_solve(workspace, workspace.open(sys.argv[2]), seconds=3600)
while job.running and not job.history:
    time.sleep(0.01)
pause()
"""
    with child("-c", script, workspace.path, document.id) as process:
        kill_at(process, "paused")
    assert workspace.open(document.id) == document


@posix_only
def test_the_compiler_ends_with_a_dashboard_that_is_killed(tmp_path):
    script = "import time; from coroute import jobs; jobs.compile_ahead(); time.sleep(3600)"
    with child("-c", script, NUMBA_CACHE_DIR=str(tmp_path)) as process:
        kill_at(process, "Compiling")
        assert process.stdout.read() == ""  # the compiler holds this pipe open for as long as it lives
    assert list(tmp_path.rglob("anneal*")) == []
