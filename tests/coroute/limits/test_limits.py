import gzip
import json
import math
import os
import re
import subprocess
import sys
import threading
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from typer.testing import CliRunner

from coroute import InputError, limits, save, solve
from coroute.cities import add_city
from coroute.cli import app
from coroute.formats import tables
from coroute.methods import Run, solve_by
from coroute.solving.day import Day
from coroute.solving.memory import state_bytes
from coroute.store import Workspace
from engine.state import new_state
from tests.coroute.sketches import scenario
from tests.maps.towns import BLOCK_NODES, ONE_WAY_BLOCK, write_town

ROOT = Path(__file__).parents[3]


def crowded_day():
    return scenario(
        van={"count": 200}, customers=[{"id": each, "x": each, "y": 1, "returns": 1} for each in range(200)]
    )


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_what_asks_for_too_much_is_refused_under_a_cap_on_memory_and_time(tmp_path):
    from tests.coroute.limits import oversized

    environment = os.environ | {"PYTHONPATH": str(ROOT), "COROUTE_HOME": str(tmp_path), "COROUTE_MEMORY_GIB": ""}
    command = [sys.executable, "-m", oversized.__name__]
    child = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)

    assert child.returncode == 0, child.stderr
    told = dict(map(json.loads, child.stdout.splitlines()))
    assert {
        case: told.get(case) for case, (_, words) in oversized.CASES.items() if words not in told.get(case, "")
    } == {}


@pytest.mark.parametrize(("limit", "words"), [("MOST_GRAPH_MIB", "1 MiB"), ("MOST_GRAPH_RECORDS", "1 nodes and edges")])
def test_packed_streets_are_measured_as_they_unpack(tmp_path, monkeypatch, limit, words):
    text = write_town(tmp_path / "town.graphml", BLOCK_NODES, ONE_WAY_BLOCK).read_bytes()
    (tmp_path / "town.graphml.gz").write_bytes(gzip.compress(text + b" " * 2**21))
    monkeypatch.setattr(f"maps.streets.graphml.{limit}", 1)
    with pytest.raises(InputError, match=words):
        add_city("packed", tmp_path / "town.graphml.gz")


def test_the_memory_of_the_routes_is_foreseen():
    problem = Day(crowded_day(), None).translation.widest
    allocated = sum(part.nbytes for part in new_state(problem, 1) if isinstance(part, np.ndarray))
    assert state_bytes(problem) == pytest.approx(allocated, rel=0.2)


def test_threads_that_nobody_asked_for_are_left_out_to_save_memory(monkeypatch):
    day = crowded_day()
    room_for_one = 1.5 * state_bytes(Day(day, None).translation.widest) / limits.GIB
    monkeypatch.setenv("COROUTE_MEMORY_GIB", str(room_for_one))
    monkeypatch.setattr("coroute.solving._cores", lambda: 64)
    assert solve(day, iterations=1).threads == 1
    with pytest.raises(InputError, match="Lower the threads to 1"):
        solve(day, iterations=1, threads=2)
    monkeypatch.setenv("COROUTE_MEMORY_GIB", "plenty")
    with pytest.raises(InputError, match='COROUTE_MEMORY_GIB is "plenty"'):
        solve(day, iterations=1)


@pytest.mark.parametrize("seconds", [math.nan, math.inf, -1, 0, 1e9])
def test_a_search_time_out_of_range_is_refused_everywhere(tmp_path, seconds):
    save(scenario(), day := tmp_path / "day.json")
    sweep = ["sweep", str(day), "--set", "speed_factor=1,2", "--out", str(tmp_path / "rows.csv")]
    for command in (["solve", str(day)], sweep):
        error = CliRunner().invoke(app, [*command, f"--seconds={seconds}"]).exception
        assert isinstance(error, InputError)
        assert "--seconds must be a number above 0 and at most 604,800" in str(error)
    with pytest.raises(InputError, match="at most 604,800"):
        solve(scenario(), seconds=seconds)
    with pytest.raises(InputError, match="at most 604,800"):
        solve_by("genetic", scenario(), Run(seconds=seconds))


def test_a_search_that_can_be_cancelled_may_be_given_any_time():
    cancel = threading.Event()
    cancel.set()
    assert solve(scenario(), seconds=1e300, threads=1, cancel=cancel).kpis.served == 3


@pytest.mark.parametrize("budget", [{"iterations": -1}, {"iterations": 2**64}, {"iterations": 1.5}, {"threads": 257}])
def test_counts_out_of_range_are_refused(budget):
    with pytest.raises(InputError, match=f"{next(iter(budget))} is"):
        solve(scenario(), **budget)


def test_a_stored_scenario_opens_although_it_is_too_large_to_solve(tmp_path):
    small = scenario()
    large = small.model_copy(
        update={"vehicles": [small.vehicles[0].model_copy(update={"count": 50_000, "must_run": True})]}
    )
    workspace = Workspace(tmp_path / "workspace.sqlite")
    opened = workspace.open(workspace.create(large).id).scenario
    assert opened.vehicles == large.vehicles
    with pytest.raises(InputError, match="must run"):
        solve(opened)


def test_imported_orders_count_with_those_that_stay(monkeypatch):
    monkeypatch.setattr(limits, "ORDERS", limits.ORDERS._replace(most=4))
    day, table = scenario(), tables.read_table(b"x,y\n1,2\n3,4\n", "list.csv")
    target = replace(tables.target_of(day), taken_ids=frozenset("abc"))
    with pytest.raises(InputError, match=r"list\.csv: .* this has 5"):
        tables.read_orders(table, ["x", "y"], target)
    with pytest.raises(InputError, match="this has 5"):
        tables.made_up_customers(day, tables.Trial(2), keep_present=True)


def test_the_manual_states_every_limit():
    text = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    rows = set(re.findall(r"^\| ([\d,]+) \| (.+) \|$", text, re.MULTILINE))
    stated = {(f"{each.most:,}", each.of) for each in vars(limits).values() if isinstance(each, limits.Limit)}
    assert stated - rows == set()
