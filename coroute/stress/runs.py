"""A stress test or a robust search in the background. Each stores its finding itself."""

from dataclasses import dataclass

from coroute import jobs
from coroute.checker import check
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store import Workspace
from coroute.store.findings import keep_finding
from coroute.stress.days import RandomDays
from coroute.stress.findings import robust_finding, stress_finding
from coroute.stress.outcome import stress_test
from coroute.stress.robust import plan_robustly
from coroute.stress.settings import Request


@dataclass(eq=False, kw_only=True)
class Run(jobs.Job):
    scenario: Scenario
    rounds_done: int | None = None  # `None` for a stress test


_runs: jobs.Latest[Run] = jobs.Latest(jobs.ANALYSES)


def last_run(workspace: Workspace, scenario_id: str, *, robust: bool) -> Run | None:
    """The scenario's running stress test or robust search, or else its latest, if that was recent."""
    return _runs.get((workspace.path, scenario_id, robust))


def start_stress_test(workspace: Workspace, scenario_id: str, scenario: Scenario, plan: Plan, asked: Request) -> Run:
    def work() -> None:
        report, days = check(scenario, plan), RandomDays(scenario, asked, asked.days)
        finding = stress_finding(scenario, report, days, stress_test(scenario, report, days))
        run.store(lambda: keep_finding(workspace, scenario_id, scenario, finding))

    run = Run(scenario=scenario)
    return _runs.start((workspace.path, scenario_id, False), run, work)


def start_robust_search(workspace: Workspace, scenario_id: str, scenario: Scenario, plan: Plan, asked: Request) -> Run:
    def note(done: int) -> None:
        run.rounds_done = done

    def work() -> None:
        if not jobs.wait_for_compiler(run.cancel):
            return
        result = plan_robustly(
            scenario,
            plan,
            asked,
            seconds=asked.seconds,
            test_days=asked.days,
            miss_cost=asked.miss_cost,
            on_round=note,
            cancel=run.cancel,
        )
        finding, offer = robust_finding(scenario, result), result.plan if result.is_new else None
        run.store(lambda: keep_finding(workspace, scenario_id, scenario, finding, offer))

    run = Run(scenario=scenario, rounds_done=0)
    return _runs.start((workspace.path, scenario_id, True), run, work)
