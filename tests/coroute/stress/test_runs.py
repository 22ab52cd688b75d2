from coroute import jobs, solve
from coroute.store import Workspace
from coroute.store.findings import offered_plan
from coroute.stress.findings import ROBUST_KEY
from coroute.stress.runs import start_robust_search
from coroute.stress.settings import Request
from tests.coroute.sketches import scenario


def test_a_robust_search_stops_with_all_other_jobs(tmp_path):
    workspace, day = Workspace(tmp_path / "workspace.sqlite"), scenario(b={"window": [0, 7]})
    plan = solve(day, iterations=100, threads=1)
    run = start_robust_search(workspace, workspace.create(day).id, day, plan, Request(days=10, seconds=3600))

    jobs.stop_all(timeout_s=60)

    assert (run.cancel.is_set(), run.running, run.error) == (True, False, None)


def test_a_robust_plan_waits_in_the_workspace_until_the_scenario_changes(tmp_path):
    # One van drives 14 km in 14 minutes, and overtime is dear. Two drive 12 and 6 km.
    day = scenario(van={"count": 2, "carries": {}, "overtime_after_min": 14, "overtime_cost_per_hour": 1200})
    workspace, plan = Workspace(tmp_path / "workspace.sqlite"), solve(day, iterations=100, threads=1)
    document = workspace.create(day, plan)

    start_robust_search(workspace, document.id, day, plan, Request(days=50, seconds=1)).finished.wait()

    assert offered_plan(workspace, document.id, ROBUST_KEY, day).kpis.vehicle_km == 18
    assert offered_plan(workspace, document.id, ROBUST_KEY, scenario()) is None
