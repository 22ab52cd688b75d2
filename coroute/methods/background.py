"""Proofs and comparisons in the background. Like solves, they belong to the process and survive a page refresh."""

import atexit
from collections.abc import Sequence
from dataclasses import dataclass, field

from coroute import jobs
from coroute.errors import InputError
from coroute.methods import Run, Status, solve_by
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.store import Document, Workspace


@dataclass(eq=False)
class Attempt:
    """One method at work."""

    method: str
    history: list[Status] = field(default_factory=list)
    plan: Plan | None = None
    refusal: str | None = None


@dataclass(eq=False, kw_only=True)
class Trial(jobs.Job):
    """Methods that run one after another, so that each has the machine to itself."""

    scenario: Scenario
    seconds: float  # for each
    attempts: list[Attempt]

    @property
    def current(self) -> Attempt:
        return next((each for each in self.attempts if not (each.plan or each.refusal)), self.attempts[-1])

    def attempt_all(self, start: Plan | None = None) -> None:
        jobs.wait_for_compiler(self.cancel)
        for attempt in self.attempts:
            if self.cancel.is_set():
                return
            run = Run(self.seconds, threads=1, start=start, on_progress=attempt.history.append, cancel=self.cancel)
            try:
                attempt.plan = solve_by(attempt.method, self.scenario, run)
            except InputError as error:
                attempt.refusal = str(error)


_proofs: jobs.Latest[Trial] = jobs.Latest(jobs.ANALYSES)
_comparisons: jobs.Latest[Trial] = jobs.Latest(jobs.ANALYSES)
atexit.register(jobs.stop_all)  # HiGHS must not be at work while the interpreter shuts down


def start_proof(workspace: Workspace, document: Document, *, seconds: float) -> None:
    """Prove the scenario's plan, and store the result, unless the planner has made another plan meanwhile."""
    attempt = Attempt("exact")
    trial = Trial(scenario=document.scenario, seconds=seconds, attempts=[attempt])

    def work() -> None:
        trial.attempt_all(document.plan)
        trial.error = attempt.refusal
        trial.store(save)

    def save() -> None:
        if attempt.plan is not None and workspace.open(document.id).plan_id == document.plan_id:
            workspace.save_solved(document.id, document.scenario, attempt.plan)

    _proofs.start(document.id, trial, work)


def start_comparison(document: Document, methods: Sequence[str], *, seconds: float) -> None:
    trial = Trial(scenario=document.scenario, seconds=seconds, attempts=[Attempt(method) for method in methods])
    _comparisons.start(document.id, trial, trial.attempt_all)


def last_proof(document: Document) -> Trial | None:
    return _of(_proofs, document)


def last_comparison(document: Document) -> Trial | None:
    return _of(_comparisons, document)


def _of(trials: jobs.Latest[Trial], document: Document) -> Trial | None:
    """One that has ended is of no interest once the scenario has changed."""
    trial = trials.get(document.id)
    return trial if trial and (trial.running or trial.scenario == document.scenario) else None
