"""Runs each solver on each case of a contest, and passes every plan through the checker."""

from collections.abc import Callable, Iterator
from concurrent.futures import as_completed
from dataclasses import replace
from functools import partial

from benchmarks.cases import Case, Settings, gap_percent
from benchmarks.contests.record import COROUTE, CRASHED, Record, Run
from benchmarks.contests.sets import Contest
from benchmarks.peers import PEERS
from benchmarks.peers.translation import plan_of, problem_of
from benchmarks.running import checked, run_case, workers

Task = Callable[[], list[Run]]


def limits_of(contest: Contest, settings: Settings) -> list[float]:
    """In seconds as they are run, rising to the contest's own."""
    limits = {contest.seconds, *(limit for limit in settings.limits if limit < contest.seconds)}
    return sorted(round(limit * settings.scale, 6) for limit in limits)


def run_contest(contest: Contest, cases: list[Case], settings: Settings, record: Record) -> Iterator[Run]:
    """Adds the runs that the record lacks, and yields each as it ends."""
    tasks = [task for case in cases for task in _tasks(contest, case, settings, record)]
    for runs in _ended(tasks, cases[0], settings.jobs) if tasks else ():
        record.add(runs)
        yield from runs


def _ended(tasks: list[Task], sample: Case, jobs: int) -> Iterator[list[Run]]:
    if jobs == 1:
        yield from (task() for task in tasks)
        return
    with workers(jobs, sample) as pool:
        yield from (future.result() for future in as_completed([pool.submit(task) for task in tasks]))


def _tasks(contest: Contest, case: Case, settings: Settings, record: Record) -> list[Task]:
    """A case's solvers follow one another, so that a drift in the machine's speed meets them all."""

    def lacking(solver: str) -> list[float]:
        limits = limits_of(contest, settings)
        return [each for each in limits if (contest.title, case.name, solver, settings.seed, each) not in record.runs]

    tasks: list[Task] = [
        partial(_run_peer, contest.title, case, name, limits, settings.seed)
        for name in settings.peers
        if PEERS[name].version and (limits := lacking(PEERS[name].name))
    ]
    # Our search cools according to its limit, so each limit needs a run.
    return tasks + [partial(_run_ours, contest.title, case, limit, settings) for limit in reversed(lacking(COROUTE))]


def _run_ours(instances: str, case: Case, limit: float, settings: Settings) -> list[Run]:
    result = run_case(replace(case, seconds=limit), replace(settings, scale=1), threads=1)
    fault = "below a proved optimum" if result.beats_optimum else result.fault
    run = _run(instances, case, COROUTE, settings.seed, limit, result.wall_s, result.value, fault)
    peak_mib = result.peak_mib and round(result.peak_mib, 1)
    return [run.model_copy(update={"iterations": result.iterations, "peak_mib": peak_mib})]


def _run_peer(instances: str, case: Case, name: str, limits: list[float], seed: int) -> list[Run]:
    peer, scenario = PEERS[name], case.read()
    problem = problem_of(scenario)
    if not peer.expresses(problem):
        return []
    runs = []
    for limit, answer in zip(limits, peer.solve(problem, limits, seed), strict=True):
        value, fault = 0.0, f"{CRASHED}: {answer.crash}" if answer.crash else "no feasible plan"
        if answer.tours is not None:
            plan, fault = checked(scenario, plan_of(scenario, answer.tours))
            value = case.value(plan)
        runs.append(_run(instances, case, peer.name, seed, limit, answer.seconds, value, fault))
    return runs


def _run(
    instances: str, case: Case, solver: str, seed: int, limit: float, took: float, value: float, fault: str
) -> Run:
    run = Run(instances=instances, case=case.name, solver=solver, seed=seed, limit_s=limit, took_s=round(took, 2))
    if fault:
        return run.model_copy(update={"note": fault})
    gap = gap_percent(value, case.reference)
    return run.model_copy(update={"value": round(value, 3), "gap_percent": gap and round(gap, 5)})
