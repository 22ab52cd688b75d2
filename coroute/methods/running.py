"""What a method is asked for, and how it tells its progress."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

if TYPE_CHECKING:
    from coroute.solving import Progress

Phase = Literal["compiling", "preparing", "baseline", "search", "proving", "updating", "evolving"]

MOST_IN_WINDOW = 4
_SECONDS_BETWEEN_REPORTS = 0.1


class Status(NamedTuple):
    """The figures are those of the best plan so far. Its cost includes the prizes that it loses."""

    phase: Phase
    fraction: float
    seconds: float
    cost: float | None = None
    unserved: int = 0  # of the orders that must be served
    bound: float | None = None


@dataclass(frozen=True)
class Run:
    """`iterations` are the search's steps, or the genetic algorithm's generations."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 1
    threads: int | None = None
    baseline: bool = True
    start: Plan | None = None  # a plan of this scenario, which an exact model takes in place of searching first
    window: int = 1  # how many customers the local update moves at once
    mps: Path | None = None  # where an exact model is written
    on_progress: Callable[[Status], None] | None = None
    cancel: threading.Event = field(default_factory=threading.Event)


def cost_of(plan: Plan) -> float:
    return plan.kpis.cost_with_lost_prizes


def missing_in(scenario: Scenario, plan: Plan) -> int:
    return len({order.id for order in scenario.orders if order.must_be_served} & {each.id for each in plan.unserved})


class Watch:
    """A run's clock, which stands still while the run compiles and measures the map."""

    def __init__(self, run: Run, usual_seconds: float) -> None:
        self._run, self.seconds = run, run.seconds or usual_seconds
        self._began, self._last = time.monotonic(), -math.inf
        self._paused_at: float | None = self._began
        self.status = Status("preparing", 0.0, 0.0)

    @property
    def elapsed(self) -> float:
        return (self._paused_at or time.monotonic()) - self._began

    @property
    def deadline(self) -> float:
        return time.monotonic() + self.seconds - self.elapsed

    @property
    def is_due(self) -> bool:
        """Whether it is time for another report."""
        return time.monotonic() - self._last >= _SECONDS_BETWEEN_REPORTS

    def is_over(self, share: float = 1.0) -> bool:
        """Whether the run is cancelled, or has spent this share of its time. A run by iterations has no time limit."""
        return self._run.cancel.is_set() or (self._run.iterations is None and self.elapsed >= share * self.seconds)

    def enter(self, phase: Phase) -> None:
        elapsed, now = self.elapsed, time.monotonic()
        self._began, self._paused_at = now - elapsed, now if phase in ("compiling", "preparing") else None
        self.status = self.status._replace(phase=phase)
        self.report()

    def found(self, scenario: Scenario, plan: Plan) -> None:
        self.status = self.status._replace(cost=cost_of(plan), unserved=missing_in(scenario, plan))
        self.report()

    def report(self) -> None:
        self._last, elapsed = time.monotonic(), self.elapsed
        self.status = self.status._replace(fraction=min(1.0, elapsed / self.seconds), seconds=elapsed)
        if self._run.on_progress is not None:
            self._run.on_progress(self.status)


def search(scenario: Scenario, run: Run, watch: Watch, seconds: float) -> Plan:
    """Coroute's own search, for these seconds unless the run counts iterations."""
    from coroute.solving import solve  # importing numba takes a moment, which a refusal should not wait for

    has_prizes, seen = any(order.prize is not None for order in scenario.orders), set()

    def pass_on(progress: Progress) -> None:
        if progress.phase != watch.status.phase:
            watch.enter(progress.phase)
        if not has_prizes:
            watch.status = watch.status._replace(cost=progress.cost, unserved=progress.unserved)
        elif progress.best is not None and progress.cost not in seen:  # the search's figure lacks the lost prizes
            seen.add(progress.cost)
            watch.found(scenario, progress.best())
        watch.report()

    plan = solve(
        scenario,
        seconds=seconds if run.iterations is None else None,
        iterations=run.iterations,
        seed=run.seed,
        threads=run.threads,
        baseline=run.baseline,
        on_progress=pass_on,
        cancel=run.cancel,
    )
    watch.found(scenario, plan)
    return plan
