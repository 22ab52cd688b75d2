"""Tell the caller how a solve is going."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from coroute.model.plan import Plan
from coroute.solving.day import Day
from coroute.solving.rest.day import RestOfDay
from engine.running.threads import Solution

Phase = Literal["compiling", "preparing", "baseline", "search"]

_SECONDS_BETWEEN_REPORTS = 0.1


@dataclass(frozen=True)
class Progress:
    """The state of a solve. The figures are those of the best plan so far, and are None until there is one."""

    phase: Phase
    fraction: float  # of the search, from 0 to 1
    seconds: float  # since the solve began
    cost: float | None = None
    finish: float | None = None  # only when it is the objective
    unserved: int = 0
    best: Callable[[], Plan] | None = None  # builds and checks that plan; any thread may call it at any time


class Reporter:
    """Passes progress on, a few times a second, and tells the search when it is cancelled."""

    def __init__(self, on_progress: Callable[[Progress], None] | None, cancel: threading.Event | None) -> None:
        self._on_progress, self._cancel = on_progress, cancel
        self._began, self._last = time.perf_counter(), -math.inf

    def announce(self, phase: Phase) -> None:
        if self._on_progress is not None:
            self._on_progress(Progress(phase, 0.0, time.perf_counter() - self._began))

    def watch(self, day: Day | RestOfDay, phase: Phase, fraction: float, fetch_best: Callable[[], Solution]) -> bool:
        now = time.perf_counter()
        if self._on_progress is not None and (now - self._last >= _SECONDS_BETWEEN_REPORTS or fraction == 1):
            self._last, best = now, fetch_best()
            locked_cost = day.settled_cost if isinstance(day, RestOfDay) else _locked_cost(day)
            unserved, carrier_cost = day.left_out(best.routes)
            progress = Progress(
                phase,
                fraction,
                now - self._began,
                cost=best.cost + locked_cost + carrier_cost,
                finish=best.finish or None,
                unserved=unserved,
                best=lambda: day.plan(best.routes),
            )
            self._on_progress(progress)
        return self._cancel is not None and self._cancel.is_set()


def _locked_cost(day: Day) -> float:
    locked = {(route.vehicle, route.unit) for route in day.scenario.locks.routes}
    return sum(route.cost for route in day.fixed.routes if (route.vehicle, route.unit) in locked)
