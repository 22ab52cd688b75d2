"""A real Dask scheduler and two worker processes on loopback. Each worker has its own home, and no map."""

import os
import subprocess
import sys
from contextlib import ExitStack

import pytest
from distributed import Client

from benchmarks.dashboard_page import free_port
from coroute.errors import InputError
from coroute.formats import parse_scenario
from coroute.store.studies import new_journal
from coroute.studies.answers.rows import sweep_csv
from coroute.studies.running import cluster, run_study
from tests.coroute.sketches import scenario
from tests.coroute.studies.studies import sweep
from tests.maps.towns import at, write_town


def town_day(folder):
    """Twelve customers on a grid of streets 100 m apart, which only this machine has a map of."""
    nodes = {10 * east + north + 1: (100 * east, 100 * north) for east in range(9) for north in range(9)}
    streets = [(node, node + step, {}) for node in nodes for step in (1, 10) if node + step in nodes]
    write_town(folder / "drive.graphml", nodes, streets)
    depot, *homes = ({"lon": spot.x, "lat": spot.y} for spot in (at(n * 370 % 800, n * 5 % 9 * 100) for n in range(13)))
    return parse_scenario(
        {
            "map": {"city": folder.name},
            "depots": [{"id": "yard", **depot}],
            "vehicles": [{"id": "van", "count": 4, "start": "yard"}],
            "customers": [{"id": f"c{number}", **home} for number, home in enumerate(homes)],
        }
    )


@pytest.fixture
def dask(tmp_path):
    """The scheduler's address, and the workers' processes."""

    def start(home, *arguments):
        (tmp_path / home).mkdir()
        environment = {name: value for name, value in os.environ.items() if name != "COROUTE_MAPS"}
        environment |= {"COROUTE_HOME": str(tmp_path / home), "DASK_TEMPORARY_DIRECTORY": str(tmp_path / home)}
        loopback = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        process = subprocess.Popen([sys.executable, "-m", "dask", *arguments, *loopback], env=environment)
        processes.callback(process.wait)
        processes.callback(process.kill)
        return process

    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as processes:
        start("scheduler", "scheduler", "--port", str(port))
        workers = [start(home, "worker", address, "--nthreads", "1", "--no-nanny") for home in ("first", "second")]
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, workers


def test_a_cluster_gives_the_same_rows_as_this_machine_also_when_a_worker_is_stopped(
    dask, finish, tmp_path, monkeypatch
):
    address, workers = dask
    monkeypatch.setenv("COROUTE_MAPS", str(tmp_path / "maps"))
    study = sweep(
        town_day(tmp_path / "maps" / "town"),
        "customers.*.max_walk_m=0,50,100,150,200,300",
        "vehicles.van.capacity=3,4,6,-1",
    )
    local = sweep_csv(study, finish(study).outcomes)
    assert len({row.split(b",")[2] for row in local.splitlines()}) > 6

    assert sweep_csv(study, finish(study, cluster=address).outcomes) == local
    received = {path: path.stat().st_mtime_ns for path in tmp_path.glob("*/received/*/drive.graphml*")}
    assert sorted(path.parts[-4] for path in received) == ["first", "second"]

    solved = []

    def stop_a_worker_half_way(slot):
        solved.append(slot)
        if len(solved) == 12:
            workers[0].kill()

    assert sweep_csv(study, finish(study, cluster=address, on_result=stop_a_worker_half_way).outcomes) == local
    assert [worker.poll() is None for worker in workers] == [False, True]
    assert {path: path.stat().st_mtime_ns for path in received} == received

    workers[1].kill()
    monkeypatch.setattr(cluster, "WITHOUT_WORKERS_S", 0)
    with pytest.raises(InputError, match="Start one with `dask worker"):
        finish(study, cluster=address)


def test_a_missing_scheduler_is_explained(workspace, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_S", 0.2)
    journal = new_journal(workspace, "test", sweep(scenario(), "vehicles.van.count=1,2"))
    with pytest.raises(InputError, match="No Dask scheduler answers"):
        run_study(journal, cluster=f"127.0.0.1:{free_port()}")
