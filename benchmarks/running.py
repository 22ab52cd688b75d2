"""Solves cases, one after another or in several processes, and passes every plan through the checker."""

import multiprocessing
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import coroute
from benchmarks import peak_memory
from benchmarks.cases import Case, Result, Settings
from coroute.methods import Run, solve_by
from coroute.model.plan import Plan
from coroute.model.scenario import Scenario

_warmed: set[object] = set()


def run_cases(cases: list[Case], settings: Settings) -> Iterator[Result]:
    """Results in the order of the cases. Cases that measure the machine always run alone."""
    if settings.jobs == 1 or any(case.own_process for case in cases):
        yield from (run_case(case, settings, settings.threads) for case in cases)
        return
    with workers(settings.jobs, cases[0]) as pool:
        yield from pool.map(partial(run_case, settings=settings, threads=1), cases)


@contextmanager
def workers(count: int, sample: Case) -> Iterator[ProcessPoolExecutor]:
    _warm_up(sample.read())  # or each process would compile for itself
    pool = ProcessPoolExecutor(count, mp_context=multiprocessing.get_context("spawn"))
    try:
        yield pool
    finally:
        pool.shutdown(cancel_futures=True)


def run_case(case: Case, settings: Settings, threads: int | None) -> Result:
    scenario = case.read()
    seconds = case.seconds * settings.scale
    _warm_up(scenario)
    began = time.perf_counter()
    peak_mib = None
    if case.own_process:
        plan, peak_mib = _solve_in_own_process(scenario, seconds, settings.seed, threads, case.baseline)
    elif case.method != "search":
        run = Run(seconds, seed=settings.seed, threads=threads, baseline=case.baseline)
        plan = solve_by(case.method, scenario, run)
    else:
        plan = coroute.solve(scenario, seconds=seconds, seed=settings.seed, threads=threads, baseline=case.baseline)
    wall_s = time.perf_counter() - began
    plan, fault = checked(scenario, plan)
    iterations = plan.iterations if case.method == "search" else 0
    figures = (case.value(plan), plan.kpis.vehicles_used, wall_s, seconds, iterations or 0)
    return Result(case, *figures, fault, peak_mib, case.passes_once and revisits(plan), plan.proof)


def revisits(plan: Plan) -> bool:
    """Whether a vehicle stops at a place twice, apart from ending where it started."""
    return any(len({stop.spot for stop in route.stops[1:]}) < len(route.stops) - 1 for route in plan.routes)


def checked(scenario: Scenario, plan: Plan) -> tuple[Plan, str]:
    """The plan with the checker's figures, and why it does not count, if it does not."""
    report = coroute.check(scenario, plan)
    required = {order.id for order in scenario.orders if order.must_be_served}
    left_out = required.intersection(entry.id for entry in report.plan.unserved)
    if report.violations:
        return report.plan, report.violations[0].message
    return report.plan, f"{len(left_out)} unserved" if left_out else ""


def _warm_up(scenario: Scenario) -> None:
    """Compile or load the kernels and the city once in each process, outside any timing."""
    needs = (scenario.map.kind, scenario.map.city, bool(scenario.helpers))
    if needs not in _warmed:
        coroute.solve(scenario, iterations=1, threads=1)
        _warmed.add(needs)


def _solve_in_own_process(
    scenario: Scenario, seconds: float, seed: int, threads: int | None, baseline: bool
) -> tuple[Plan, float]:
    with tempfile.TemporaryDirectory() as folder:
        scenario_file, plan_file = Path(folder, "scenario.json"), Path(folder, "plan.json")
        coroute.save(scenario, scenario_file)
        command = [sys.executable, "-m", "coroute", "solve", str(scenario_file), f"--out={plan_file}"]
        command += [f"--seconds={seconds}", f"--seed={seed}"]
        command += [f"--threads={threads}"] * (threads is not None) + ["--no-baseline"] * (not baseline)
        measured = subprocess.run([sys.executable, peak_memory.__file__, *command], capture_output=True, text=True)
        if measured.returncode:
            raise RuntimeError(f"coroute solve failed:\n{measured.stderr}")
        return coroute.load_plan(plan_file), float(measured.stdout)
