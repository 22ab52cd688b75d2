from coroute import jobs, solve
from coroute.store import Workspace
from coroute.stress.runs import start_robust_search
from coroute.stress.settings import Request
from tests.coroute.sketches import scenario


def test_a_robust_search_stops_with_all_other_jobs(tmp_path):
    workspace, day = Workspace(tmp_path / "workspace.sqlite"), scenario(b={"window": [0, 7]})
    plan = solve(day, iterations=100, threads=1)
    run = start_robust_search(workspace, workspace.create(day).id, day, plan, Request(days=10, seconds=3600))

    jobs.stop_all(timeout_s=60)

    assert (run.cancel.is_set(), run.running, run.error) == (True, False, None)
