"""From a scenario to the arrays of the engine, and from its routes to a checked plan."""

import math
import os
import threading
from collections.abc import Callable
from functools import partial

from coroute import cities, limits, travel
from coroute.errors import InputError
from coroute.formats.sizes import require_modest
from coroute.formats.validation import require_consistent
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario
from coroute.solving.day import Day
from coroute.solving.encoding import encode
from coroute.solving.memory import affordable_threads
from coroute.solving.progress import Progress, Reporter
from coroute.solving.rest.day import RestOfDay
from engine.running.search import Job, is_compiled, search

__all__ = ["Progress", "solve"]

DEFAULT_SECONDS = 5.0


def solve(
    scenario: Scenario,
    *,
    seconds: float | None = None,
    iterations: int | None = None,
    seed: int = 1,
    threads: int | None = None,
    baseline: bool = True,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
) -> Plan:
    """Plan the day. The plan has passed the checker, and lists whom it leaves out and why.

    Search for `seconds` (5 by default) or for `iterations` on each of `threads` (all cores by default). The seed,
    iterations and threads stored in the plan give the same plan again. With `baseline`, part of the time goes to the
    door-to-door plan, which the result is never worse than. `start` is an earlier plan to go on from; it need not fit
    the scenario any more. Setting `cancel` ends the search with the best plan so far.
    A day that has begun has no baseline.
    """
    if cancel is not None and seconds is not None and math.isfinite(seconds):
        seconds = min(seconds, limits.SECONDS.most)  # a huge figure means "until cancelled"
    if seconds is not None and iterations is not None:
        raise InputError("Give either seconds or iterations, not both.")
    limits.require_budget(seconds, iterations, seed, threads)
    require_modest(scenario, scenario.name)
    require_consistent(scenario)
    reporter = Reporter(on_progress, cancel)
    reporter.announce("preparing" if is_compiled() and travel.is_compiled(scenario) else "compiling")
    if scenario.map.kind == "streets":
        cities.download(scenario.map, cancel=cancel)
    day = Day(scenario, start) if scenario.so_far is None else RestOfDay(scenario, scenario.so_far, start)
    is_open, threads = threads is None, threads or min(_cores(), limits.THREADS.most)
    if day.translation is not None:
        threads = affordable_threads(day.translation.widest, threads, may_lower=is_open)
    record = {"seed": seed, "iterations": iterations or 0, "threads": threads}
    seconds = seconds or (DEFAULT_SECONDS if iterations is None else None)
    job_for = partial(
        Job, objective=scenario.objective, seconds=seconds, iterations=iterations, seed=seed, threads=threads
    )
    if isinstance(day, RestOfDay):
        plan, done = _solve_rest(day, job_for, reporter)
        return plan.model_copy(update={**record, "iterations": done})
    if day.translation is None:
        return day.fixed.model_copy(update={**record, "baseline": day.fixed.kpis if baseline else None})

    problem, handing = day.translation.problem, day.translation.handing
    door_to_door = day.door_to_door(day.translation) if baseline else None
    as_steps = partial(encode, day.translation, ground=day.ground)
    job = job_for(
        problem,
        door_to_door=door_to_door,
        start=as_steps(problem, routes=start.routes) if start else {},
        baseline_start=as_steps(door_to_door, routes=start.baseline_routes or start.routes)
        if start and door_to_door
        else {},
        handing=handing,
        handing_start=as_steps(handing, routes=start.routes) if start and handing else {},
    )
    result = search(job, partial(reporter.watch, day))
    plan = day.plan(result.best.routes)
    alone = day.plan(result.baseline.routes) if result.baseline else plan
    comparison = {
        "baseline": alone.kpis if baseline else None,
        "baseline_routes": alone.routes if baseline and alone.routes != plan.routes else None,
        "without_hand_overs": day.plan(result.without_hand_overs.routes).kpis if result.without_hand_overs else None,
    }
    return plan.model_copy(update={**record, **comparison, "iterations": result.iterations})


def _solve_rest(day: RestOfDay, job_for: Callable[..., Job], reporter: Reporter) -> tuple[Plan, int]:
    """The plan, and the iterations that it took."""
    if day.translation is None:
        return day.plan({}), 0
    problem = day.translation.problem
    job = job_for(problem, start=encode(day.translation, problem, day.ground, day.start_routes))
    result = search(job, partial(reporter.watch, day))
    return day.plan(result.best.routes), result.iterations


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
