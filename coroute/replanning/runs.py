"""Replans in the background. Each stores its scenario and plan as one step that can be undone, and its changes."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from coroute import jobs
from coroute.errors import InputError
from coroute.replanning.changes import Version
from coroute.replanning.closeness import Prices
from coroute.replanning.events import Events
from coroute.store import Document, Workspace
from coroute.store.findings import keep_finding

if TYPE_CHECKING:
    from coroute.replanning.running import Replanned

_runs: jobs.Latest[jobs.Job] = jobs.Latest(jobs.SEARCHES)


def last_run(scenario_id: str) -> jobs.Job | None:
    return _runs.get(scenario_id)


def start_replan(
    workspace: Workspace, document: Document, events: Events, prices: Prices | None, seconds: float
) -> None:
    """Edits since the plan was made hold from now on: an order that was added is new, and a deleted one cancelled."""
    plan, made_for = document.plan, document.solved_for
    if plan is None or made_for is None:
        raise InputError("There is no plan to go on from. Solve the scenario first.")

    def search() -> "Replanned":
        from coroute.replanning.running import replan  # numba takes a moment, which the page should not wait for

        if document.out_of_date:
            return replan(made_for, plan, events, prices, edited=document.scenario, seconds=seconds)
        return replan(document.scenario, plan, events, prices, seconds=seconds)

    _start(workspace, document, "Replan", search)


def start_following(workspace: Workspace, document: Document, earlier: Version, prices: Prices, seconds: float) -> None:
    def search() -> "Replanned":
        from coroute.replanning.running import follow

        return follow(document.scenario, earlier, prices, seconds=seconds)

    _start(workspace, document, "Stay close to a plan", search)


def _start(workspace: Workspace, document: Document, label: str, search: Callable[[], "Replanned"]) -> None:
    def work() -> None:
        if not jobs.wait_for_compiler(job.cancel):
            return
        scenario, plan, changes = search()
        job.store(lambda: workspace.save(document.id, document.version, scenario=scenario, plan=plan, label=label))
        job.store(lambda: keep_finding(workspace, document.id, scenario, changes))

    job = jobs.Job()
    _runs.start(document.id, job, work)
